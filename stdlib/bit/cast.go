package bit

import (
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

const castName = "•bit._cast"

func castModifier() core.Value {
	m := core.NewModifier(castName, core.ClassModifier1, func(in *core.Instance, self, x core.Value) core.Value {
		from, to := formats(self.Compound().F)
		return cast(in, from, to, x)
	}, nil)
	m.Op().Derived.Undo1 = func(in *core.Instance, self, x core.Value) core.Value {
		to, from := formats(self.Compound().F)
		return cast(in, from, to, x)
	}
	return m
}

func formats(f core.Value) (from, to format) {
	if !isPair(f) {
		panic(native.Expected(castName, "an operand of two types, from‿to", f))
	}
	return formatOf(f.Array().At(0)), formatOf(f.Array().At(1))
}

func isPair(v core.Value) bool { return native.IsList(v) && v.Array().Count() == 2 }

func formatOf(v core.Value) format {
	if v.IsNum() {
		return format{width: native.Natural(castName, v)}
	}
	if !isPair(v) || !v.Array().At(1).IsChar() {
		panic(native.Expected(castName, "a width, or a width and a type character", v))
	}
	f := format{native.Natural(castName, v.Array().At(0)), v.Array().At(1).Char()}
	integer := f.width == 8 || f.width == 16 || f.width == 32
	if !(integer && (f.quality == 'u' || f.quality == 'i' || f.quality == 'c') || f == format{1, 'u'} || f == format{64, 'f'}) {
		panic(core.Errorf("%s: there is no type %s; the types are u, i and c of width 8, 16 or 32, u of width 1, and f of width 64", castName, v))
	}
	return f
}

func cast(in *core.Instance, from, to format, x core.Value) core.Value {
	t := to.storage(castName, false)
	a := encode(in, castName, from, withAxis(castName, x))
	row := rowBits(a, from.width)
	out := storageFor(in, castName, t, a, a, row)
	if out != a {
		copy(out.Bytes(), a.Bytes())
	}
	out = finish(in, out, t, a, a, row).Array()
	if to.isUnsigned() {
		return decodeUnsigned(in, out).Value()
	}
	if t == core.C32 {
		for _, c := range out.Uint32s() {
			if c > core.MaxChar {
				panic(core.Errorf("%s: %d is not a code point", castName, c))
			}
		}
	}
	return out.Value()
}
