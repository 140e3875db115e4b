// Package inspect has the system values that look into other values: their
// type, the parts of operations, the fields of namespaces, and how arrays are stored.
package inspect

import (
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Type makes •Type.
func Type(*core.Instance, *core.File) core.Value {
	return native.WithEach("•Type", typeOf, typeOfEach)
}

func typeOfEach(in *core.Instance, x *core.Array) *core.Array {
	out := in.NewLike(core.I8, x)
	if x.Type() != core.Boxed {
		core.Repeat(out, 0, core.Int(int(x.At(0).Class())), x.Count())
		return out
	}
	classes := out.Int8s()
	for i, v := range x.Values() {
		classes[i] = int8(v.Class())
	}
	return out
}

func typeOf(in *core.Instance, _, x core.Value) core.Value {
	class := x.Class()
	in.Drop(x)
	return core.Int(int(class))
}

// Glyph makes •Glyph.
func Glyph(*core.Instance, *core.File) core.Value {
	return native.Monad("•Glyph", func(_ *core.Instance, x core.Value) core.Value {
		if x.Op().Form != core.FormPrimitive {
			panic(native.Expected("•Glyph: 𝕩", "a primitive", x))
		}
		return core.Char(x.Glyph())
	})
}

// Source makes •Source.
func Source(*core.Instance, *core.File) core.Value {
	return native.Monad("•Source", func(in *core.Instance, x core.Value) core.Value {
		if x.Op().Form != core.FormBlock {
			panic(native.Expected("•Source: 𝕩", "a block", x))
		}
		return in.Text(x.Op().Span.Text())
	})
}

// Decompose makes •Decompose.
func Decompose(*core.Instance, *core.File) core.Value { return native.Monad("•Decompose", decompose) }

var decomposeCodes = [...]float64{
	core.FormData: -1, core.FormPrimitive: 0, core.FormSystem: 1, core.FormBlock: 1,
	core.FormTrain2: 2, core.FormTrain3: 3, core.FormDerived1: 4, core.FormDerived2: 5,
}

func decompose(in *core.Instance, x core.Value) core.Value {
	code := core.Num(decomposeCodes[x.Op().Form])
	if x.Compound() == nil {
		return in.List(code, x)
	}
	return in.List(append([]core.Value{code}, x.Parts()...)...)
}

// NS makes •ns.
func NS(*core.Instance, *core.File) core.Value {
	return native.Namespace(native.Monad("•ns.Keys", keys), native.Dyad("•ns.Get", get), native.Dyad("•ns.Has", has))
}

func layout(what string, v core.Value) *core.Layout {
	if !v.IsNamespace() {
		panic(native.Expected(what, "a namespace", v))
	}
	return v.Op().Layout
}

func keys(in *core.Instance, x core.Value) core.Value {
	fields := layout("•ns.Keys: 𝕩", x).Fields
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name.String()
	}
	return in.Texts(names)
}

// fieldName returns the name that x spells, if the namespace w has it, or 0.
func fieldName(whatW, whatX string, w, x core.Value) core.Name {
	layout(whatW, w)
	name := core.FindName(core.Normalize(native.String(whatX, x)))
	if name == 0 || w.Variable(name) == nil {
		return 0
	}
	return name
}

func has(_ *core.Instance, w, x core.Value) core.Value {
	return core.Bool(fieldName("•ns.Has: 𝕨", "•ns.Has: 𝕩", w, x) != 0)
}

func get(_ *core.Instance, w, x core.Value) core.Value {
	name := fieldName("•ns.Get: 𝕨", "•ns.Get: 𝕩", w, x)
	if name == 0 {
		panic(core.Errorf("•ns.Get: the namespace %s has no field %s", w, x))
	}
	return w.Field(name)
}
