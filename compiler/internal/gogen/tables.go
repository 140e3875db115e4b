package gogen

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// tables is the data that the functions have asked for.
type tables struct {
	constants  []*constant
	constantOf map[string]*constant
	// common has the types and variables that any package of the program may declare for itself, and commonNames their order.
	common      map[string]jen.Code
	commonNames []string
	// declared has the name of each such variable, by its key.
	declared map[string]string
	// sources has the variable for each unit's text, and setup the statements that make the constants.
	sources               []string
	setup                 []jen.Code
	evaluates, hasLayouts bool
}

func (t *tables) addCommon(name string, code jen.Code) {
	if t.common == nil {
		t.common, t.declared = map[string]jen.Code{}, map[string]string{}
	}
	t.common[name], t.commonNames = code, append(t.commonNames, name)
}

func (g *generator) qualified(pkg, name string) jen.Code {
	g.aliases[pkg] = "sys_" + path.Base(pkg)
	if evaluator, _ := stdlib.Lookup("bqn"); pkg == evaluator.Package {
		g.evaluates = true
	}
	return jen.Qual(pkg, name)
}

// shared returns the name of a package-level variable with this value, declaring it if key is new.
func (g *generator) shared(key, hint string, value jen.Code) string {
	if g.declared[key] == "" {
		hints := []string{hint}
		if g.isSplit() { // a number would change with the rest of the program
			hints = append(hints, strconv.FormatUint(hash(key)>>32, 36))
		}
		name := g.global(hints...)
		g.addCommon(name, jen.Var().Id(name).Op("=").Add(value))
		g.declared[key] = name
	}
	return g.declared[key]
}

func (g *generator) fieldName(name string) jen.Code {
	return jen.Id(g.shared("."+name, camel("field", name), abi("Intern", jen.Lit(name))))
}

func keyed(key string, value jen.Code) jen.Code { return jen.Id(key).Op(":").Add(value) }

// lines returns a composite literal's braces with an element on each line.
func lines(elements ...jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, elements...)
}

func (g *generator) chain(c *ir.Chain) string {
	key := fmt.Sprint(c.End, c.EndGlyph)
	var steps []jen.Code
	var words []string
	for _, s := range c.Steps {
		var left jen.Code = abiName("None")
		if len(s.Operands) == 2 {
			left = jen.Lit(s.Operands[0])
		}
		key += fmt.Sprint(s.Glyph, s.Operands)
		words = append(words, glyphName(s.Glyph, len(s.Operands)))
		steps = append(steps, jen.Values(keyed("Glyph", jen.LitRune(s.Glyph)), keyed("W", left), keyed("X", jen.Lit(s.Operands[len(s.Operands)-1]))))
	}
	fields := []jen.Code{keyed("Steps", jen.Index().Add(abiName("Step")).Add(lines(steps...))), keyed("End", abiName("End"+c.End.String()))}
	if c.EndGlyph != 0 {
		fields = append(fields, keyed("EndGlyph", jen.LitRune(c.EndGlyph)))
	}
	if c.End != ir.EndArray {
		words = append(words, c.End.String())
	}
	isNew := g.declared[key] == ""
	name := g.shared(key, camel(words[max(0, len(words)-maxWords):]...), abiName("Chain").Add(lines(fields...)))
	if isNew && g.options.readable() {
		g.common[name] = jen.Line().Commentf("%s is %s, where a is Run's first value.", name, quote(formula(c))).Line().Add(g.common[name]).Line()
	}
	return name
}

// formula returns a chain in BQN, with a letter for each leaf.
func formula(c *ir.Chain) string {
	var texts []string
	operand := func(k int) string {
		if k < 0 {
			return texts[-k-1]
		}
		return strings.Repeat(string(rune('a'+k%26)), 1+k/26)
	}
	for _, s := range c.Steps {
		text := string(cmp.Or(catalog.NudgeOf(s.Glyph), s.Glyph))
		if text != string(s.Glyph) {
			text += "˘"
		}
		if left := s.Operands[0]; len(s.Operands) == 2 && left < 0 {
			text = "(" + operand(left) + ")" + text
		} else if len(s.Operands) == 2 {
			text = operand(left) + text
		}
		texts = append(texts, text+operand(s.Operands[len(s.Operands)-1]))
	}
	switch text := texts[len(texts)-1]; c.End {
	case ir.EndFold:
		return string(c.EndGlyph) + "´" + text
	case ir.EndScan:
		return string(c.EndGlyph) + "`" + text
	case ir.EndFilter:
		return "(" + text + ")/ its last value"
	case ir.EndIndices:
		return "/" + text
	default:
		return text
	}
}

// declare adds the types, once the functions are written.
func (g *generator) declare() {
	for _, u := range g.Units {
		g.sources = append(g.sources, g.global("source", baseName(u)))
	}
	for _, in := range g.objects {
		for _, f := range in.Fields {
			g.fieldName(f.Name)
		}
	}
	if g.evaluates && g.linksFFI() {
		g.constructor("ffi")
	}
	var constants []jen.Code
	if g.options.readable() {
		constants, g.setup = g.spellConstants()
	} else {
		constants, g.setup = g.encodeConstants()
	}
	g.declareFrames(constants)
}

// describe returns the declarations that only the runtime reads. places has the fields of the program that locate its errors.
func (g *generator) describe(places ...jen.Code) []jen.Code {
	decls := slices.Concat(g.declareOps(), g.declareProgram(places))
	for i, u := range g.Units {
		decls = append(decls, jen.Var().Id(g.sources[i]).Op("=").Add(abiName("Source")).
			Values(keyed("Name", jen.Lit(u.Source.Name)), keyed("Text", g.longText(u.Source.Text))))
	}
	return decls
}

// longText returns a string that people can read as it is, if Go has a way to write that.
func (g *generator) longText(text string) jen.Code {
	if !g.options.readable() || strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && r != '\t' && !unicode.IsPrint(r) }) ||
		strings.Count(text, "`") > 1000 || strings.Contains(text, "//") {
		return jen.Lit(text)
	}
	return jen.Id("`" + strings.ReplaceAll(text, "`", "`+\"`\"+`") + "`")
}

func fieldsOf(s *scope) (fields []jen.Code) {
	for _, a := range s.arrays {
		fields = append(fields, jen.Id(a.name).Index(jen.Lit(a.size)).Add(a.rep.goType()))
	}
	for _, h := range s.fields {
		if s.arrays == nil {
			fields = append(fields, jen.Id(h.field).Add(h.rep.goType()))
		}
	}
	return fields
}

func (g *generator) declareFrames(constants []jen.Code) {
	object, globals := jen.Id("Object").Add(abiName("Object")), g.fixed("globals")
	if constants != nil {
		constants = slices.Insert(constants, 0, jen.Code(jen.Empty()))
	}
	g.addCommon(globals, jen.Comment(globals+" is an instance, the variables of the files that run once, and the constants.").Line().
		Type().Id(globals).Struct(slices.Concat([]jen.Code{jen.Id("Instance").Add(abiName("Instance")), object}, fieldsOf(g.statics), constants)...))
	for _, s := range g.frames {
		fields := []jen.Code{object}
		if up := s.up(); up != nil {
			fields = append(fields, jen.Id("up").Op("*").Id(up.typeName))
		}
		g.addCommon(s.typeName, jen.Comment(s.typeName+" has variables that outlive a call, or that other functions use.").Line().
			Type().Id(s.typeName).Struct(append(fields, fieldsOf(s)...)...))
	}
}

// declareOps writes the behaviour of each block and namespace. Go fills in the
// blocks' when it compiles, and the namespaces' when the program starts.
func (g *generator) declareOps() (decls []jen.Code) {
	var ops, derived, layouts []jen.Code
	for _, in := range g.objects {
		i := g.opIndex[in]
		if in.Op == ir.Namespace {
			layouts = append(layouts, jen.Id(g.fixed("ops")).Index(jen.Lit(i)).Op("=").Add(g.namespaceOp(in)))
			continue
		}
		f := in.Func
		span := keyed("Span", abiName("Span").Values(keyed("Source", jen.Op("&").Id(g.sources[g.places.units[f.Span.Source]])),
			keyed("Start", jen.Lit(int(f.Span.Start))), keyed("End", jen.Lit(int(f.Span.End)))))
		kind := int(f.Class - core.ClassFunction)
		op := []jen.Code{keyed("Class", abiName([...]string{"Function", "Modifier1", "Modifier2"}[kind])), keyed("Form", abiName("Block"))}
		if kind > 0 {
			op = append(op, keyed("Call1", abiName("CallModifier1")), keyed("Call2", abiName("CallModifier2")))
		}
		switch {
		case !f.Call.Escapes:
		case kind == 0:
			op = append(op, g.entryPoints(f)...)
		case f.Immediate:
			op = append(op, keyed("Apply", jen.Id(g.entries[f.Call].name)))
		default:
			op = append(op, keyed("Derived", jen.Op("&").Id(g.fixed("derived")).Index(jen.Lit(len(derived)))))
			made := []jen.Code{keyed("Class", abiName("Function")), keyed("Form", abiName("Derived"+strconv.Itoa(kind))), span}
			derived = append(derived, jen.Values(append(made, g.entryPoints(f)...)...))
		}
		ops = append(ops, jen.Lit(i).Op(":").Values(append(op, jen.Line().Add(span))...))
	}
	decls = append(decls, jen.Comment(g.fixed("ops")+" is the behaviour of each block and namespace.").Line().
		Var().Id(g.fixed("ops")).Op("=").Index(jen.Lit(g.opCount)).Add(abiName("Op")).Add(lines(ops...)))
	if derived != nil {
		decls = append(decls, jen.Var().Id(g.fixed("derived")).Op("=").Index(jen.Op("...")).Add(abiName("Op")).Add(lines(derived...)))
	}
	if layouts != nil {
		// A variable, and not init, so that it comes before any package variable that runs the program.
		decls = append(decls, jen.Var().Id(g.fixed("layouts")).Op("=").Func().Params().Bool().Block(append(layouts, jen.Return(jen.True()))...).Call())
		g.hasLayouts = true
	}
	return decls
}

func (g *generator) entryPoints(f *ir.Func) []jen.Code {
	name := func(e *ir.Entry) jen.Code { return jen.Id(g.entries[e].name) }
	var monadic, dyadic jen.Code = abiName("CallWithNothing"), name(f.Call)
	if f.Monadic != nil {
		monadic = name(f.Monadic)
	} else if f.Call.W == nil {
		monadic, dyadic = dyadic, abiName("IgnoreLeft")
	}
	points := []jen.Code{keyed("Call1", monadic), keyed("Call2", dyadic)}
	if f.Undo != nil {
		points = append(points, keyed("Undo1", abiName("UndoWithNothing")), keyed("Undo2", name(f.Undo)))
	}
	if f.SwapUndo != nil {
		points = append(points, keyed("SwapUndo", name(f.SwapUndo)))
	}
	return points
}

func (g *generator) namespaceOp(in *ir.Instr) jen.Code {
	var fields []jen.Code
	for _, f := range in.Fields {
		h := g.homes[f.Var]
		offset := func(typeName, field string) *jen.Statement {
			field, index, isElement := strings.Cut(strings.TrimSuffix(field, "]"), "[")
			at := jen.Qual("unsafe", "Offsetof").Call(jen.Id(typeName).Values().Dot(field))
			if isElement {
				at.Op("+").Id(index).Op("*").Qual("unsafe", "Sizeof").Call(abiName("Value").Values())
			}
			return at
		}
		at := offset(h.scope.typeName, h.field)
		if h.scope.static {
			at = offset(g.fixed("globals"), h.field).Op("-").Add(offset(g.fixed("globals"), "Object"))
		}
		fields = append(fields, jen.Line().Add(abiName("Field")).Values(keyed("Name", g.fieldName(f.Name)), keyed("Offset", jen.Uint32().Call(at))))
	}
	return abi("Namespace", fields...)
}

func (g *generator) declareProgram(places []jen.Code) (decls []jen.Code) {
	globals := jen.Id("g")
	setup := []jen.Code{
		jen.Add(globals).Op(":=").Add(g.globalsOf()),
		jen.Add(globals).Dot("Object").Op("=").Add(abi("NewObject", jen.Op("&").Id(g.fixed("ops")).Index(jen.Lit(0)))),
	}
	setup = slices.Concat([]jen.Code{g.definePrimitives()}, setup, g.setup)
	if g.hasLayouts {
		setup = append(setup, jen.Id("_").Op("=").Id(g.fixed("layouts")))
	}
	if g.evaluates && g.linksFFI() {
		evaluator, _ := stdlib.Lookup("bqn")
		setup = append(setup, jen.Qual(evaluator.Package, "UseFFI").Call(instance, g.constructor("ffi")))
	}
	decls = append(decls, jen.Comment(g.fixed("setup")+" makes an instance's constants.").Line().
		Func().Id(g.fixed("setup")).Params(jen.Id("in").Op("*").Add(abiName("Instance"))).Block(setup...))

	var units, files []jen.Code
	for i, u := range g.Units {
		fields := []jen.Code{keyed("Path", jen.Lit(u.Path)), keyed("Source", jen.Op("&").Id(g.sources[i])),
			keyed("Run", jen.Id(g.entries[u.Main].name)), keyed("Once", jen.Lit(u.Once))}
		if u.Checked {
			fields = append(fields, keyed("Checked", jen.True()))
		}
		units = append(units, jen.Values(fields...))
	}
	for _, name := range slices.Sorted(maps.Keys(g.Files)) {
		files = append(files, jen.Lit(name).Op(":").Lit(g.Files[name]))
	}
	fields := []jen.Code{
		keyed("Units", jen.Index().Add(abiName("Unit")).Add(lines(units...))),
		keyed("New", jen.Func().Params().Op("*").Add(abiName("Instance")).Block(jen.Return(jen.Op("&").New(jen.Id(g.fixed("globals"))).Dot("Instance")))),
		keyed("Setup", jen.Id(g.fixed("setup"))),
	}
	fields = append(fields, places...)
	if files != nil {
		fields = append(fields, keyed("Files", jen.Map(jen.String()).String().Add(lines(files...))))
	}
	program := g.options.Prefix + "Program"
	decls = append(decls, jen.Comment(program+" describes the compiled program to the runtime.").Line().
		Var().Id(program).Op("=").Add(abiName("Program")).Add(lines(fields...)))
	if g.options.Package == "main" && !g.Library {
		decls = append(decls, jen.Func().Id("main").Params().Block(abi("Main", jen.Op("&").Id(program))))
	}
	return decls
}

// definePrimitives returns the call that makes the program's primitives available
// as values. Naming them one by one lets the linker drop the rest of the runtime.
func (g *generator) definePrimitives() jen.Code {
	asValue, undoes := map[rune]bool{}, false
	var note func(c *ir.Const)
	note = func(c *ir.Const) {
		if c.Kind == ir.ConstPrimitive {
			asValue[c.Rune], undoes = true, undoes || strings.ContainsRune(undoers, c.Rune)
		}
		for _, part := range c.Parts {
			note(part)
		}
	}
	for _, c := range g.constants {
		note(c.Const)
	}
	g.Walk(func(in *ir.Instr) {
		undoes = undoes || in.Op == ir.Derived && strings.ContainsRune(undoers, in.Glyph)
		if in.Chain != nil {
			asValue[in.Chain.EndGlyph] = true
			for _, s := range in.Chain.Steps {
				asValue[catalog.NudgeOf(s.Glyph)] = true
			}
		}
	})
	if undoes || g.Library { // libraries share the table, so they may not write it one by one
		return abi("DefinePrimitives")
	}
	var ops []jen.Code
	for _, p := range catalog.All {
		if asValue[p.Glyph] {
			ops = append(ops, jen.Qual(primPath, p.OpName()))
		}
	}
	if ops == nil {
		return jen.Null()
	}
	return abiName("DefineSome").Custom(jen.Options{Open: "(", Close: ")", Separator: ",", Multi: len(ops) > maxWords}, ops...)
}

// undoers are the modifiers that may derive functions from primitives that the program never names.
const undoers = "⁼⌾⍟"

func (g *generator) linksFFI() bool {
	named := g.FFI
	g.Walk(func(in *ir.Instr) { named = named || in.Op == ir.System && in.Text == "ffi" })
	return named
}
