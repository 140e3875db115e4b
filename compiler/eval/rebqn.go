package eval

import (
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/compiler/internal/resolve"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// reBQN makes •ReBQN. locals are the variables of c's own text that its scope option can offer.
// Lowering supplies them, by a call whose 𝕨 is the file and whose 𝕩 lists namespaces of them.
func (c context) reBQN(locals []variable) core.Value {
	configure := func(in *core.Instance, _, options core.Value) core.Value {
		if !options.IsNamespace() {
			panic(native.Expected("•ReBQN: 𝕩", "a namespace of options", options))
		}
		option := func(name string) (core.Value, bool) {
			field := core.Intern(name)
			if options.Variable(field) == nil {
				return core.Value{}, false
			}
			return options.Field(field), true
		}
		d := *c.dialect
		e := &evaluator{dialect: &d}
		if v, ok := option("repl"); ok {
			e.memory = [...]resolve.Redefinition{resolve.Shadow, resolve.Refuse, resolve.Replace}[choice("repl", v, "none", "strict", "loose")]
		}
		if v, ok := option("primitives"); ok {
			d.setPrimitives(in, v)
		}
		if v, ok := option("system"); ok {
			d.setSystem(in, v)
		}
		if v, ok := option("scope"); ok {
			e.variables = offer(slices.Concat(c.variables, locals), v)
		}
		return e.function("•ReBQN")
	}
	return core.NewFunction("•ReBQN", configure, func(in *core.Instance, self, w, x core.Value) core.Value {
		if !w.Same(c.file.Value(0)) {
			return core.RefusesLeft(in, self, w, x)
		}
		var found []variable
		for i := range x.Array().Count() {
			ns := x.Array().At(i)
			for _, field := range ns.Op().Layout.Fields {
				found = append(found, variable{Outer: resolve.Outer{Key: field.Name.String()}, address: ns.Variable(field.Name)})
			}
		}
		return c.reBQN(found)
	})
}

// choice returns the index among choices of the string v.
func choice(option string, v core.Value, choices ...string) int {
	text, _ := v.Text()
	i := slices.Index(choices, text)
	if i < 0 {
		panic(core.Errorf("•ReBQN: %s must be one of %q, not %s", option, choices, v))
	}
	return i
}

// isWord reports whether v is a string that is not empty, and so not a list of settings.
func isWord(v core.Value) bool {
	text, ok := v.Text()
	return ok && text != ""
}

func elements(option string, v core.Value) []core.Value {
	list := native.List("•ReBQN: "+option, v)
	all := make([]core.Value, list.Count())
	for i := range all {
		all[i] = list.At(i)
	}
	return all
}

func pair(option, of string, v core.Value) (first, second core.Value) {
	if !native.IsList(v) || v.Array().Count() != 2 {
		panic(native.Expected("•ReBQN: an element of "+option, "a pair of "+of, v))
	}
	return v.Array().At(0), v.Array().At(1)
}

func nameIn(option string, v core.Value) string {
	return core.Normalize(strings.TrimPrefix(native.String("•ReBQN: a name in "+option, v), "•"))
}

// renumber marks d as differing from the dialect that it was copied from.
func (d *dialect) renumber(in *core.Instance) {
	s := core.State[shared](in)
	s.dialects++
	d.number = s.dialects
}

func (d *dialect) setPrimitives(in *core.Instance, list core.Value) {
	d.renumber(in)
	d.glyphs, d.primitives = map[rune]lower.Glyph{}, nil
	for _, element := range elements("primitives", list) {
		char, value := pair("primitives", "a character and an operation", element)
		glyph, class := char.Char(), value.Class()
		switch _, twice := d.glyphs[glyph]; {
		case !char.IsChar():
			panic(native.Expected("•ReBQN: the glyph of a primitive", "a character", char))
		case class < core.ClassFunction || class > core.ClassModifier2:
			panic(native.Expected("•ReBQN: the primitive "+char.String(), "a function or modifier", value))
		case syntax.Reserved(glyph) || utf16.IsSurrogate(glyph):
			panic(core.Errorf("•ReBQN: %s is part of BQN's syntax, so it cannot be a primitive", char))
		case twice:
			panic(core.Errorf("•ReBQN: the primitive %s is given twice", char))
		}
		d.glyphs[glyph] = lower.Glyph{Role: syntax.Function + syntax.Role(class-core.ClassFunction), Standard: value.Glyph()}
		d.primitives = append(d.primitives, definition{string(glyph), value})
	}
}

// setSystem narrows the system values that d has, or adds ones that are given as name‿value.
func (d *dialect) setSystem(in *core.Instance, setting core.Value) {
	var chosen []definition
	available := d.systemValues()
	if isWord(setting) {
		switch choice("system", setting, "all", "none", "safe") {
		case 0:
			return
		case 2:
			chosen = slices.DeleteFunc(slices.Clone(available), func(v definition) bool {
				entry, _ := stdlib.Lookup(v.key)
				return !entry.Safe || !v.value.IsNothing()
			})
		}
	} else {
		for _, element := range elements("system", setting) {
			v := systemChoice(available, element)
			if find(chosen, v.key) >= 0 {
				panic(core.Errorf("•ReBQN: the system value •%s is given twice", v.key))
			}
			chosen = append(chosen, v)
		}
	}
	d.renumber(in)
	d.restricted, d.values = true, chosen
}

func systemChoice(available []definition, element core.Value) definition {
	if !isWord(element) {
		name, value := pair("system", "a name and a value, or a name alone", element)
		return definition{nameIn("system", name), value.Hold()}
	}
	key := nameIn("system", element)
	i := find(available, key)
	if i < 0 {
		panic(core.Errorf("•ReBQN: there is no system value •%s here to pass on", key))
	}
	return available[i]
}

// offer returns those of the visible variables that the scope option lets evaluated code use.
func offer(visible []variable, setting core.Value) (offered []variable) {
	const none, read = 0, 1
	allow := func(v variable, access int) {
		if access != none {
			offered = append(offered, variable{Outer: resolve.Outer{Key: v.Key, ReadOnly: v.ReadOnly || access == read}, address: v.address})
		}
	}
	accessOf := func(v core.Value) int { return choice("scope", v, "none", "read", "modify") }
	if isWord(setting) {
		access := accessOf(setting)
		for _, v := range visible {
			allow(v, access)
		}
		return offered
	}
	slices.Reverse(visible)
	for _, element := range elements("scope", setting) {
		name, access := pair("scope", "a name and a setting", element)
		key := nameIn("scope", name)
		i := slices.IndexFunc(visible, func(v variable) bool { return v.Key == key })
		if i < 0 {
			panic(core.Errorf("•ReBQN: scope names %s, but no such variable is in sight", name))
		}
		offered = slices.DeleteFunc(offered, func(v variable) bool { return v.Key == key })
		allow(visible[i], accessOf(access))
	}
	return offered
}
