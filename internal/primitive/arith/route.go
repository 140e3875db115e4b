// The table of kernels that Call consults, which is filled in as it is used.

package arith

import (
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// operandKind is an array's type, or atomKinds plus the narrowest type for an atom.
type operandKind uint

const (
	atomKinds = operandKind(core.Boxed) + 1
	kindCount = 2 * atomKinds
)

func numberKind(f float64) operandKind { return atomKinds + operandKind(core.NumType(f)) }

// otherKind is for an atom that is not a number.
func otherKind(v core.Value) operandKind {
	if v.IsChar() {
		return atomKinds + operandKind(core.CharType(v.Char()))
	}
	return atomKinds + operandKind(core.Boxed)
}

func (k operandKind) holder() core.Type {
	if k >= atomKinds {
		k -= atomKinds
	}
	return core.Type(k)
}

func (k operandKind) stored() elem.Type {
	if k >= atomKinds {
		return elem.Scalar
	}
	return elem.Type(k)
}

// route is an elem.Routine in its low 16 bits, then flags, the result's type, and in its top byte a limit.
type route uint32

const (
	found     route = 1 << (16 + iota)
	onWords         // the operands are booleans, so one word needs no kernel
	onText          // the kernel takes characters, and must not overwrite them in case it stops
	unchanged       // the result is 𝕩

	resultShift = 20
	limitShift  = 24
	// shortCall is the count up to which choosing a narrow type for a result costs more than it saves.
	shortCall = 64
)

func (r route) result() core.Type { return core.Type(r >> resultShift & 15) }

// limit returns the greatest count for which Call runs the kernel itself.
func (r route) limit() uint { return uint(r>>limitShift) * shortCall }

// routes is shared by every instance. An entry only ever gets one value.
type routes [kindCount * kindCount]atomic.Uint32

func (f *Function) route(w, x operandKind) route {
	if kernel.CPU == kernel.Portable {
		return 0
	}
	return route(f.routes[w*kindCount+x].Load())
}

func (f *Function) findRoute(w, x operandKind) {
	if kernel.CPU != kernel.Portable {
		f.routes[w*kindCount+x].Store(uint32(found | f.newRoute(w, x)))
	}
}

func (f *Function) newRoute(w, x operandKind) (r route) {
	wt, xt := w.holder(), x.holder()
	t := max(wt, xt, f.least)
	to, limit := t, route(longFrom/shortCall)
	switch {
	case t == core.Boxed:
		return 0
	case f.Op.IsComparison():
		// A kernel takes a scalar only of the array's own type.
		if to = core.Bit; wt.IsNum() != xt.IsNum() || w >= atomKinds && xt != t || x >= atomKinds && wt != t {
			return 0
		}
	case t.IsChar():
		if t > core.C8 || !f.shifts(wt == t, xt == t) || wt != xt && min(wt, xt) > core.I8 {
			return 0
		}
		if r, limit = onText, 0; wt == xt {
			to = core.I8
		}
	case f.leavesAlone(t):
		return unchanged
	case f.Op == elem.Div:
		if x >= atomKinds && (wt == core.Bit || f.floors && wt.IsInt() && xt <= wt) {
			limit = 1
		}
	case f.planned.has(t):
		if to, limit = f.shortType(w, t), 1; to == core.Boxed {
			return 0
		}
	}
	k := elem.Lookup(f.Op, elem.Type(to), w.stored(), x.stored())
	if k == 0 {
		return 0
	}
	if t == core.Bit && f.logical {
		r |= onWords
	}
	return r | route(k) | route(to)<<resultShift | limit<<limitShift
}

// leavesAlone reports whether f is monadic and changes no number of type t.
func (f *Function) leavesAlone(t core.Type) bool {
	switch f.Op {
	case elem.Floor, elem.Ceil:
		return t.IsInt()
	case elem.Abs, elem.Sign:
		return t == core.Bit
	}
	return f.Op == elem.Copy
}

// shortType returns the type for a short result of a planned function, or Boxed if the arguments' values must be seen.
func (f *Function) shortType(w operandKind, t core.Type) core.Type {
	switch {
	case f.Op == elem.Sign:
		return core.I8
	case f.Op == elem.Floor || f.Op == elem.Ceil:
		return core.I32
	case f.Op == elem.Or || f.Op == elem.Pow && t == core.F64 || f.Op == elem.Mod && w < atomKinds && t.IsInt():
		return t
	}
	return core.Boxed
}
