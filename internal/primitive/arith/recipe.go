// The kernels for a Formula's steps, on leaves of certain types.

package arith

import (
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maxBuffers is how many results can wait at once, with one to spare.
const maxBuffers = 8

// recipe never changes once a formula has it.
type recipe struct {
	guards []guard
	next   *recipe
	// refused means that separate calls have to do the work.
	refused bool

	steps      []step
	like       int   // the first leaf that is an array
	others     []int // the rest of those
	most       uint  // elements
	buffers    int
	result     core.Type
	resultBits int
	// squeezes means that integers have once outgrown their types, and rounds that the results may be booleans.
	squeezes, rounds bool
	// least has the narrowest type to try for each term.
	least []core.Type
}

// guard is a leaf's kind, and if it is an atom, the value that it first had.
type guard struct {
	kind operandKind
	atom core.Value
}

// holds reports whether v is an atom that can be used as one of kind k. An integer is not used as a double.
func (k operandKind) holds(v core.Value) bool {
	t := core.TypeOf(v)
	return !v.IsArray() && (t == k.holder() || t < k.holder() && k.holder().IsInt())
}

// place is a leaf, unless that is negative, or else a buffer. Buffer 0 is only for the last result.
type place struct{ leaf, buffer int }

var nowhere = place{-1, 0}

// step has either a routine, which needs no more than its operands, or an action.
type step struct {
	routine elem.Routine
	w, x    place // the arrays
	scalar  place // the atom, if there is one and it is not the constant
	atom    float64
	dst     int

	action       action
	op           elem.Op
	to, wAs, xAs elem.Type
	term         int
	kernel       elem.Routine // for applying, if there is one
	pin          float64
	other        place // the x of onAtoms
}

type action uint8

const (
	applying action = iota // op, with the scalar's value
	pinned                 // op, with the constant, as long as the scalar is pin
	shifting               // characters, which fails unless the routine does it
	onAtoms                // op on scalar and other
	nudging
	nudgingBack
)

// carefully does a step that has no routine, or whose routine has stopped short. numbers has the buffers that are atoms.
func (s *step) carefully(leaves []core.Value, numbers *[maxBuffers]float64, dst, w, x elem.Data, n int) (done, retry bool) {
	number := func(p place) float64 {
		if p.leaf >= 0 {
			return leaves[p.leaf].Num()
		} else if p.buffer == 0 {
			return s.atom
		}
		return numbers[p.buffer&(maxBuffers-1)]
	}
	atom := number(s.scalar)
	switch s.action {
	case nudging, nudgingBack:
		nudged(dst, x.As(s.xAs), n, s.action == nudgingBack)
		return true, false
	case shifting:
		return false, false
	case onAtoms:
		r := s.op.Of(atom, number(s.other))
		numbers[s.dst&(maxBuffers-1)] = r
		return s.to == elem.F64 || core.NumType(r) <= core.Type(s.to), true
	case pinned:
		if atom != s.pin {
			return false, false
		}
		atom = s.atom
	}
	if s.kernel != 0 && s.routine == 0 && s.kernel.Run(dst, w, x, atom, n) == n {
		return true, false
	}
	as := func(d elem.Data, t elem.Type) elem.Data {
		if t == elem.Scalar {
			return elem.Num(atom)
		}
		return d.As(t)
	}
	return run(s.op, dst.As(s.to), as(w, s.wAs), as(x, s.xAs), n) == n, true
}

// revise returns a new recipe for the leaves, which it adds to q's, or nil if q has enough or they are all atoms.
// If old is not nil, it replaces that, with a wider type for the step that stopped.
func (q *Formula) revise(leaves []core.Value, old *recipe, stopped int) *recipe {
	count := 0
	for other := q.recipes.Load(); other != nil; other = other.next {
		count++
	}
	if old == nil && (count >= maxRecipes || !slices.ContainsFunc(leaves, core.Value.IsArray)) {
		return nil
	}
	r := &recipe{least: make([]core.Type, len(q.terms)), like: -1, most: maxFormulaBytes}
	if old != nil {
		s := &old.steps[stopped]
		copy(r.least, old.least)
		r.least[s.term] = wider(s.op, core.Type(s.to))
		r.guards, r.squeezes = old.guards, old.squeezes || r.least[s.term] == core.F64
	} else {
		for _, v := range leaves {
			r.guards = append(r.guards, guardFor(v))
		}
	}
	for i, g := range r.guards {
		switch {
		case g.kind >= atomKinds:
			continue
		case r.like < 0:
			r.like = i
		default:
			r.others = append(r.others, i)
		}
		r.most = min(r.most, uint(maxFormulaBytes/max(1, core.Type(g.kind).Width())))
	}
	r.refused = !r.plan(q.terms, leaves)
	tail := r
	for other := q.recipes.Load(); other != nil; other = other.next {
		if other != old && !slices.Equal(other.guards, r.guards) {
			kept := *other
			kept.next, tail.next, tail = nil, &kept, &kept
		}
	}
	q.recipes.Store(r)
	return r
}

// guardFor keeps no object, which could be another instance's.
func guardFor(v core.Value) guard {
	switch {
	case v.IsArray():
		return guard{kind: operandKind(v.Array().Type())}
	case v.IsNum():
		return guard{numberKind(v.Num()), v}
	case v.IsChar():
		return guard{otherKind(v), v}
	}
	return guard{otherKind(v), core.Nothing}
}

// known is what planning knows of an operand.
type known struct {
	place
	kind operandKind
	atom float64 // its value this time
}

// operand gives an array one element, a zero, which makes a plan start from the narrowest type.
func (k known) operand(element *[1]uint64) Operand {
	if k.kind >= atomKinds {
		return Operand{elem.Num(k.atom), k.kind.holder()}
	}
	return Operand{elem.Of(element[:]).As(k.kind.stored()), k.kind.holder()}
}

// plan makes r's steps, and reports whether they are sure not to fail, and worth taking together.
func (r *recipe) plan(terms []term, leaves []core.Value) bool {
	results, busy := make([]known, len(terms)), uint(1)
	for i, t := range terms {
		take := func(k int8) known {
			switch {
			case k >= 0:
				return known{place{int(k), 0}, r.guards[k].kind, leaves[k].Num()}
			case k != Left:
				return results[^k]
			case t.f != nil:
				return known{nowhere, numberKind(t.f.Left), t.f.Left}
			}
			return known{nowhere, numberKind(0), 0}
		}
		w, x := take(t.w), take(t.x)
		if w.kind.holder() == core.Boxed || x.kind.holder() == core.Boxed {
			return false
		}
		last := i == len(terms)-1
		if t.f != nil && !last && x.kind.holder().IsNum() && t.f.leavesAlone(x.kind.holder()) {
			results[i] = x
			continue
		}
		s := step{w: nowhere, x: nowhere, scalar: nowhere, term: i}
		if !last {
			s.dst = bits.TrailingZeros(^busy)
		}
		busy = (busy|1<<s.dst)&^(1<<w.buffer|1<<x.buffer) | 1
		result, ok := s.plan(t, w, x, r.least[i])
		if !ok || s.dst >= maxBuffers || last && result.kind >= atomKinds {
			return false
		}
		results[i], r.steps, r.buffers = result, append(r.steps, s), max(r.buffers, s.dst+1)
		r.result, r.rounds = core.Type(s.to), s.action == applying && (s.op.Rounds() || s.op == elem.Or)
	}
	r.resultBits, r.squeezes = 1<<r.result.LogBits(), r.squeezes && r.result == core.F64
	return true
}

// plan sets s to do t, with a result of at least some type.
func (s *step) plan(t term, w, x known, least core.Type) (result known, ok bool) {
	f, wt, xt := t.f, w.kind.holder(), x.kind.holder()
	numbers := wt.IsNum() && xt.IsNum()
	var elements [2][1]uint64
	left, right := w.operand(&elements[0]), x.operand(&elements[1])
	p := Plan{W: left.Data, X: right.Data}
	switch {
	case f == nil:
		if s.action, p.Type = nudging, xt; t.back {
			s.action = nudgingBack
		}
		ok = x.kind < atomKinds
	case w.kind >= atomKinds && x.kind >= atomKinds:
		value := f.Op.Of(w.atom, x.atom)
		to := max(least, core.NumType(value))
		s.action, s.op, s.to, s.scalar, s.other, s.atom = onAtoms, f.Op, elem.Type(to), w.place, x.place, w.atom
		return known{place{-1, s.dst}, atomKinds + operandKind(to), value}, numbers
	case numbers || f.Op.IsComparison() && wt.IsChar() && xt.IsChar():
		f.Plan(&p, &left, &right)
		ok = !p.Op.IsCostly() || w.kind > operandKind(core.I32) && x.kind > operandKind(core.I32) // Call looks for repeats
		p.Type = max(p.Type, least)
	default:
		route := f.newRoute(w.kind, x.kind)
		s.action, s.kernel, p.Op, p.Type = shifting, elem.Routine(uint16(route)), f.Op, route.result()
		ok = route&onText != 0
	}
	s.op, s.to, s.wAs, s.xAs = p.Op, elem.Type(p.Type), p.W.Type, p.X.Type
	s.bind(p, left.Data, w, x)
	scalar := w
	if w.kind < atomKinds {
		scalar = x
	}
	switch {
	case f == nil:
	case s.action == shifting:
		s.routine, ok = s.kernel, ok && s.scalar.buffer == 0
	case p.Op.IsComparison() && scalar.kind >= atomKinds && scalar.kind.holder() > min(wt, xt) || p.Op == elem.Lt && f.Op == elem.Mod:
		// A kernel takes a scalar only of the array's own type.
	default:
		s.kernel = elem.Lookup(s.op, s.to, s.wAs, s.xAs)
	}
	if f != nil && p.Op != f.Op && scalar.kind >= atomKinds && scalar.place != nowhere {
		s.action, s.pin = pinned, scalar.atom
	} else if s.action == applying && s.scalar.buffer == 0 {
		s.routine = s.kernel
	}
	return known{place{-1, s.dst}, operandKind(p.Type), 0}, ok
}

// bind finds the operands of p, which may have been exchanged or replaced, among w and x. left stands for w.
func (s *step) bind(p Plan, left elem.Data, w, x known) {
	for _, k := range [...]known{w, x} {
		if k.kind >= atomKinds {
			s.scalar = k.place
		}
	}
	array := func(d elem.Data) place {
		switch {
		case d.Type == elem.Scalar:
			s.atom = d.Num
			return nowhere
		case d == left:
			return w.place
		}
		return x.place
	}
	s.w, s.x = array(p.W), array(p.X)
}
