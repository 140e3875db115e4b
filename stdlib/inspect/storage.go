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
		core.NewFunction("•internal.Squeeze", squeeze, nil),
		native.Monad("•internal.DeepSqueeze", deepSqueeze),
		native.Monad("•internal.GC", collect),
		native.Monad("•internal.Keep", func(_ *core.Instance, x core.Value) core.Value { return x }),
	)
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
