package rt

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// Number returns the number f.
func Number(f float64) Value { return Value(host.NewRef(nil, core.Num(f))) }

// Char returns the character r, or U+FFFD if r is not a code point.
func Char(r rune) Value {
	if r < 0 || r > core.MaxChar {
		r = utf8.RuneError
	}
	return Value(host.NewRef(nil, core.Char(r)))
}

// String returns the characters of s. As in a range loop, a byte that is not UTF-8 gives U+FFFD.
func String(s string) Value {
	return allocated(build(nil, func(in *core.Instance, _ []core.Value) core.Value { return in.Text(s) }))
}

// Numbers returns a copy of x as a list.
func Numbers(x ...float64) Value {
	return allocated(build(nil, func(in *core.Instance, _ []core.Value) core.Value {
		list := in.New(core.F64, len(x))
		copy(list.Float64s(), x)
		return list.Value()
	}))
}

// List returns a list of elements. It fails if they have operations or namespaces of different instances.
func List(elements ...Value) (Value, error) {
	return build(elements, func(in *core.Instance, parts []core.Value) core.Value { return in.List(parts...) })
}

// Reshape returns an array with v's elements and the given shape, which must call for just as many.
func (v Value) Reshape(shape ...int) (Value, error) {
	return build([]Value{v}, func(in *core.Instance, parts []core.Value) core.Value {
		a := in.ToArray(parts[0])
		if len(shape) > 0 && slices.Min(shape) < 0 || core.Product(shape) != a.Count() {
			panic(core.Errorf("%d elements cannot have the shape %s", a.Count(), core.ShapeText(shape)))
		}
		a = in.Own(a, a.Type())
		in.SetShape(a, shape...)
		return a.Value()
	})
}

func build(parts []Value, f func(*core.Instance, []core.Value) core.Value) (Value, error) {
	refs := make([]host.Ref, len(parts))
	for i, part := range parts {
		refs[i] = host.Ref(part)
	}
	ref, err := host.Make(refs, f)
	if failure, ok := errors.AsType[*core.Failure](err); ok {
		err = errorf("%s", failure.Cause)
	}
	return Value(ref), err
}

// allocated is for builds that fail only when memory has run out, which Go treats as fatal too.
func allocated(v Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return v
}
