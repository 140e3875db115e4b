package closure

// Calls of a known function. The commonest cases of the commonest primitives are worked out in place.
// The closures capture only their call, since Go saves all that a closure captures before it calls anything.

import (
	"math"
	"strings"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/abi"
)

// constant returns the code of a call of the constant f. Either argument may turn out to be nothing.
func (k *call) constant(f, w *tree) node {
	k.function, k.call1, k.call2, k.glyph = f.value, f.value.Op().Call1, f.value.Op().Call2, f.value.Glyph()
	switch monadic := w.constant && w.nothing; {
	case monadic && strings.ContainsRune("⌊|¬≠⊑", k.glyph):
		return k.quickMonadic()
	case monadic:
		return k.plainMonadic()
	case k.glyph == '+':
		return dyadic[[add]byte](k)
	case k.glyph == '-':
		return dyadic[[subtract]byte](k)
	case k.glyph == '×' || k.glyph == '∧':
		return dyadic[[multiply]byte](k)
	case k.glyph == '⊑':
		return dyadic[[pick]byte](k)
	case strings.ContainsRune("<>≤≥=≠", k.glyph):
		k.outcomes = comparisons[k.glyph]
		return dyadic[[compare]byte](k)
	case strings.ContainsRune("÷⌊⌈|∨", k.glyph):
		return dyadic[[otherArithmetic]byte](k)
	}
	return dyadic[[plain]byte](k)
}

//go:noinline
func (k *call) plainMonadic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		if a.reach(k.at); x.IsNothing() {
			return x
		}
		return k.call1(a.in, k.function, x)
	}
}

//go:noinline
func (k *call) quickMonadic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		switch {
		case x.IsNum():
			switch k.glyph {
			case '⌊':
				return core.Num(math.Floor(x.Num()))
			case '|':
				return core.Num(math.Abs(x.Num()))
			case '¬':
				return core.Num(1 - x.Num())
			}
		case !x.IsArray() || x.Array().Unheld():
		case k.glyph == '≠':
			return core.Int(x.Array().Len())
		case k.glyph == '⊑' && x.Array().Count() > 0:
			return a.in.Element(x.Array(), 0)
		}
		if a.reach(k.at); x.IsNothing() {
			return x
		}
		return k.call1(a.in, k.function, x)
	}
}

// A family is the dyadic functions that share code. Like a source, it is told by its length.
type family interface {
	[add]byte | [subtract]byte | [multiply]byte | [compare]byte | [otherArithmetic]byte | [pick]byte | [plain]byte
}

const (
	add = iota
	subtract
	multiply
	compare
	otherArithmetic
	pick
	plain
)

// outcomes has a bit for each way that a comparison is true: from the lowest, on a NaN and when 𝕨 is less, greater or equal.
type outcomes uint8

var comparisons = map[rune]outcomes{'<': 0b0010, '≤': 0b1010, '=': 0b1000, '>': 0b0100, '≥': 0b1100, '≠': 0b0111}

// of has no branch, since the data would decide it.
func (o outcomes) of(w, x float64) core.Value {
	var way uint8
	if w <= x {
		way = 1
	}
	if w >= x {
		way |= 2
	}
	return core.Int(int(o >> way & 1))
}

func dyadic[F family](k *call) node {
	switch k.x.source() {
	case isInSlot:
		return dyadicOn[F, inSlot](k)
	case isInFrame:
		return dyadicOn[F, inFrame](k)
	case isAtAddress:
		return dyadicOn[F, atAddress](k)
	}
	return dyadicOn[F, computed](k)
}

func dyadicOn[F family, X source](k *call) node {
	switch k.w.source() {
	case isInSlot:
		return dyadicBetween[F, inSlot, X](k)
	case isInFrame:
		return dyadicBetween[F, inFrame, X](k)
	case isAtAddress:
		return dyadicBetween[F, atAddress, X](k)
	}
	return dyadicBetween[F, computed, X](k)
}

//go:noinline
func dyadicBetween[F family, W, X source](k *call) node {
	return func(a *activation) core.Value {
		var (
			family F
			left   W
			right  X
			w, x   core.Value
		)
		if len(right) == isComputed {
			x = k.x.run(a)
		} else if len(right) == isInSlot {
			x = k.x.fromSlot(a)
		} else if x = k.x.stored(a, len(right)); x.IsUnset() {
			return k.x.run(a) // which fails
		}
		if len(left) == isComputed {
			x.Hold()
			w = k.w.run(a)
			x.Unhold()
		} else if len(left) == isInSlot {
			w = k.w.fromSlot(a)
		} else if w = k.w.stored(a, len(left)); w.IsUnset() {
			return k.w.run(a)
		}
		switch {
		case len(family) == plain:
		case len(family) == pick:
			if list := x.Array(); w.IsNum() && abi.InList(x, w.Num()) && !list.Unheld() {
				if list.Type() != core.Boxed {
					return list.At(int(w.Num()))
				}
				return a.in.Element(list, int(w.Num()))
			}
		case w.IsNum() && x.IsNum():
			switch w, x := w.Num(), x.Num(); {
			case len(family) == add:
				return core.Num(w + x)
			case len(family) == subtract:
				return core.Num(w - x)
			case len(family) == multiply:
				return core.Num(w * x)
			case len(family) == compare:
				return k.outcomes.of(w, x)
			case k.glyph == '|':
				return core.Num(arith.ModulusNum(w, x))
			case k.glyph == '∨':
				return core.Num(arith.OrNum(w, x))
			case k.glyph == '÷':
				return core.Num(w / (x + 0))
			case k.glyph == '⌊':
				return core.Num(arith.MinimumNum(w, x))
			default:
				return core.Num(arith.MaximumNum(w, x))
			}
		case len(family) == compare && w.IsChar() && x.IsChar():
			return k.outcomes.of(w.Num(), x.Num())
		}
		switch a.reach(k.at); {
		case w.IsNothing() || x.IsNothing():
			return k.withoutLeft(a, x)
		case len(family) == add:
			return arith.Add(a.in, w, x)
		case len(family) == subtract:
			return arith.Subtract(a.in, w, x)
		case len(family) == pick:
			return structure.Pick(a.in, w, x)
		}
		return k.call2(a.in, k.function, w, x)
	}
}

// withoutLeft finishes a call that lacks an argument.
func (k *call) withoutLeft(a *activation, x core.Value) core.Value {
	if x.IsNothing() {
		return x
	}
	return k.call1(a.in, k.function, x)
}
