package bit

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// format is how elements are laid out in bits.
type format struct {
	width int
	// quality is 'u', 'i', 'c' or 'f'. If it is 0, an argument may be numbers or characters.
	quality rune
}

// numberType returns the primary type of a width.
func numberType(name string, width int) core.Type {
	if width == 1 {
		return core.Bit
	}
	if width >= 8 && width <= 64 && width&(width-1) == 0 {
		return core.Type(bits.TrailingZeros(uint(width)) - 2)
	}
	panic(core.Errorf("%s: an element's width must be 1, 8, 16, 32 or 64, got %d", name, width))
}

// isUnsigned reports whether f is an unsigned integer wider than a bit, which no array stores.
func (f format) isUnsigned() bool { return f.quality == 'u' && f.width > 1 }

// storage returns the type that has f's bits. That of an unsigned integer is a character type.
func (f format) storage(name string, characters bool) core.Type {
	t := numberType(name, f.width)
	if t != core.Bit && t != core.F64 && (f.quality == 'c' || f.quality == 'u' || f.quality == 0 && characters) {
		return t - core.I8 + core.C8
	}
	return t
}

// encode consumes a and returns it stored in format f.
func encode(in *core.Instance, name string, f format, a *core.Array) *core.Array {
	has := a.Type()
	if f.quality == 0 && f.width == 1<<has.LogBits() && has != core.Boxed {
		return a
	}
	t := f.storage(name, has.IsChar())
	if f.isUnsigned() {
		return encodeUnsigned(in, name, f, t, a)
	}
	if core.Common(has, t) != t && a.Count() > 0 {
		has = a.Narrowest()
		if t = f.storage(name, has.IsChar()); core.Common(has, t) != t {
			for i := range a.Count() {
				if core.Common(core.TypeOf(a.At(i)), t) != t && (has != core.Boxed || !sameKind(a.At(i), a.At(0))) {
					panic(misfit(name, f, a.At(i)))
				}
			}
			panic(misfit(name, f, a.At(0)))
		}
	}
	return in.Widen(a, t)
}

func sameKind(v, u core.Value) bool { return v.IsNum() && u.IsNum() || v.IsChar() && u.IsChar() }

func misfit(name string, f format, v core.Value) *core.Error {
	return core.Errorf("%s: the element %s does not fit the argument's type, of width %d", name, v, f.width)
}

func encodeUnsigned(in *core.Instance, name string, f format, t core.Type, a *core.Array) *core.Array {
	out := in.NewLike(t, a)
	for i := range a.Count() {
		v, ok := a.At(i).Int()
		if !ok || v < 0 || int64(v)>>f.width != 0 {
			panic(misfit(name, f, a.At(i)))
		}
		out.Init(i, core.Int(int(int32(v))))
	}
	in.DropArray(a)
	return out
}

// decodeUnsigned consumes a, which has a character type, and returns its bits as numbers.
func decodeUnsigned(in *core.Instance, a *core.Array) *core.Array {
	out := in.NewLike(a.Type()-core.C8+core.I16, a)
	if a.Type() == core.C32 {
		for i, v := range a.Uint32s() {
			out.Float64s()[i] = float64(v)
		}
	} else if a.Count() > 0 {
		elem.Apply(elem.Copy, out.Flat(), elem.None, a.Flat(), a.Count())
	}
	in.DropArray(a)
	return out
}
