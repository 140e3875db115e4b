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

// route is an elem.Routine in its low 16 bits, then flags, and the result's type in its top byte.
type route uint32

const (
	found route = 1 << (16 + iota)
	hasKernel
	onWords // the operands are booleans, so one word needs no kernel
	leftAtom
	rightAtom
)

func (r route) result() core.Type { return core.Type(r >> 24) }

// routes is shared by every instance. An entry only ever gets one value.
type routes [kindCount * kindCount]atomic.Uint32

func (f *Function) route(w, x operandKind) route {
	if kernel.CPU == kernel.Portable {
		return 0
	}
	return route(f.routes[w*kindCount+x].Load())
}

func (f *Function) findRoute(w, x operandKind) {
	if f.route(w, x) == 0 && kernel.CPU != kernel.Portable {
		f.routes[w*kindCount+x].Store(uint32(found | f.newRoute(w, x)))
	}
}

func (f *Function) newRoute(w, x operandKind) (r route) {
	wt, xt := w.holder(), x.holder()
	t := max(wt, xt, f.least)
	to := t
	switch {
	case f.Op.IsComparison():
		// A kernel takes a scalar only of the array's own type.
		if to = core.Bit; t == core.Boxed || wt.IsNum() != xt.IsNum() || w >= atomKinds && xt != t || x >= atomKinds && wt != t {
			return 0
		}
	case t > core.F64 || f.planned.has(t):
		return 0
	}
	k := elem.Lookup(f.Op, elem.Type(to), w.stored(), x.stored())
	if k == 0 {
		return 0
	}
	if t == core.Bit && f.logical {
		r |= onWords
	}
	if w >= atomKinds {
		r |= leftAtom
	} else if x >= atomKinds {
		r |= rightAtom
	}
	return r | hasKernel | route(k) | route(to)<<24
}
