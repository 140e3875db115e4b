package inspect

import (
	"runtime"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Internal makes •internal.
func Internal(*core.Instance, *core.File) core.Value {
	return native.Namespace(
		native.Monad("•internal.Type", storageName),
		native.Monad("•internal.ElType", elementType),
		native.Monad("•internal.ListVariations", listVariations),
		native.Dyad("•internal.Variation", variation),
		native.Dyad("•internal.EEqual", func(in *core.Instance, w, x core.Value) core.Value { return core.Bool(in.Indistinguishable(w, x)) }),
		core.NewFunction("•internal.Squeeze", squeeze, nil),
		native.Monad("•internal.DeepSqueeze", deepSqueeze),
		native.Monad("•internal.GC", collect),
		native.Monad("•internal.Keep", identity),
		native.Monad("•internal.PureKeep", identity),
		native.Monad("•internal.Unshare", identity), // no program can see that an array is shared
		native.Monad("•internal.ClearRefs", func(*core.Instance, core.Value) core.Value { return core.Num(0) }),
	)
}

func identity(_ *core.Instance, x core.Value) core.Value { return x }

// storageTypes has the types in the order of CBQN's numbers for them, with their letters in a variation.
var storageTypes = [...]struct {
	core.Type
	code string
}{
	{core.Bit, "b"}, {core.I8, "i8"}, {core.I16, "i16"}, {core.I32, "i32"}, {core.F64, "f64"},
	{core.C8, "c8"}, {core.C16, "c16"}, {core.C32, "c32"}, {core.Boxed, "h"}, {core.Boxed, "f"},
}

func elementType(_ *core.Instance, x core.Value) core.Value {
	t := core.TypeOf(x)
	if x.IsArray() {
		t = x.Array().Type()
	}
	i := 0
	for storageTypes[i].Type != t {
		i++
	}
	return core.Int(i)
}

// variations visits the name of each way to store x. A name starts with A for an array or S for
// a slice, and ends with Inc if it is to be shared. Here only the type between makes a difference.
func variations(what string, x core.Value, visit func(name string, t core.Type)) {
	if !x.IsArray() {
		panic(native.Expected(what+": 𝕩", "an array", x))
	}
	narrowest := x.Array().Narrowest()
	for _, s := range storageTypes {
		if x.Array().Count() > 0 && core.Common(s.Type, narrowest) != s.Type {
			continue
		}
		for _, shared := range []string{"", "Inc"} {
			if visit("A"+s.code+shared, s.Type); s.Type != core.Bit {
				visit("S"+s.code+shared, s.Type)
			}
		}
	}
}

func listVariations(in *core.Instance, x core.Value) core.Value {
	var names []string
	variations("•internal.ListVariations", x, func(name string, _ core.Type) { names = append(names, name) })
	return in.Texts(names)
}

func variation(in *core.Instance, w, x core.Value) core.Value {
	wanted := native.String("•internal.Variation: 𝕨", w)
	var out *core.Array
	variations("•internal.Variation", x, func(name string, t core.Type) {
		if name == wanted {
			out = in.Converted(x.Array(), t)
		}
	})
	if out == nil {
		panic(core.Errorf("•internal.Variation: %s cannot be stored as %s; •internal.ListVariations gives the choices", x, w))
	}
	return out.Value()
}

// storageName uses CBQN's names for the types that both have.
func storageName(in *core.Instance, x core.Value) core.Value {
	switch {
	case x.IsNum():
		return in.Text("tagged f64")
	case x.IsChar():
		return in.Text("tagged c32")
	case !x.IsArray():
		return in.Text(x.Class().String())
	case x.Array().Type() == core.Boxed:
		return in.Text("harr")
	}
	return in.Text(x.Array().Type().String() + "arr")
}

func squeeze(in *core.Instance, _, x core.Value) core.Value {
	if !x.IsArray() {
		return x
	}
	return in.Squeeze(x.Array()).Value()
}

func deepSqueeze(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return x
	}
	a := x.Array()
	if t := a.Narrowest(); t != core.Boxed {
		return in.Converted(a, t).Value()
	}
	in.Enter(core.FrameCost)
	out := in.NewLike(core.Boxed, a)
	out.CopyFill(a)
	for i, element := range a.Values() {
		out.Init(i, deepSqueeze(in, element))
	}
	in.Leave(core.FrameCost)
	return out.Value()
}

func collect(in *core.Instance, _ core.Value) core.Value {
	in.EmptyFreeLists()
	runtime.GC()
	return core.Num(1)
}
