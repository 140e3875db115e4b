// The kernels for an Expression's steps, on leaves of certain types.

package arith

import (
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// maxBuffers is how many results can wait at once, with one for the last and one to spare.
	maxBuffers = 8
	// maxArrays is how many leaves can be arrays.
	maxArrays = 8
)

// recipe never changes once an expression has it.
type recipe struct {
	arrays []arrayGuard // at least one
	atoms  []atomGuard
	next   *recipe

	most       uint // elements, or 0 if separate calls have to do the work
	pins       []pin
	first      *step
	buffers    uint
	result     core.Type
	resultBits int
	// squeezes means that integers have once outgrown their types, and rounds that the results may be booleans.
	squeezes, rounds bool
	// least has the narrowest type to try for each term.
	least []core.Type
}

type arrayGuard struct {
	leaf int
	typ  core.Type
}

// pin is an atom among the leaves whose very value has chosen a kernel.
type pin struct {
	leaf  int
	value float64
}

type atomGuard struct {
	arrayGuard
	first core.Value // the value that it first had, unless that was an object
}

// holds reports whether v is an atom that g's type suits. An integer is not used as a double.
func (g *atomGuard) holds(v core.Value) bool {
	t := core.TypeOf(v)
	return !v.IsArray() && (t == g.typ || t < g.typ && g.typ.IsInt())
}

// place is a leaf, unless that is negative, or else an index in a frame.
type place struct {
	leaf   int
	buffer uint8
}

var nowhere = place{-1, 0}

// step has either a routine, which needs no more than its operands, or an action.
type step struct {
	routine   elem.Routine
	dst, w, x uint8 // in a frame
	scalar    place // the atom, unless there is none or it is the constant
	atom      float64
	next      *step

	action       action
	op           elem.Op
	to, wAs, xAs elem.Type
	kernel       elem.Routine // for op, if there is one
	term         int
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

// revise gives q a new recipe for the leaves, unless it has enough or they are all atoms.
// If old is not nil, it replaces that, with a wider type for the step that stopped.
func (q *Expression) revise(leaves []core.Value, old *recipe, stopped *step) bool {
	count := 0
	for other := q.recipes.Load(); other != nil; other = other.next {
		count++
	}
	if old == nil && (count >= maxRecipes || !slices.ContainsFunc(leaves, core.Value.IsArray)) {
		return false
	}
	r := &recipe{least: make([]core.Type, len(q.terms))}
	if old == nil {
		r.guard(leaves)
	} else {
		copy(r.least, old.least)
		r.least[stopped.term] = wider(stopped.op, core.Type(stopped.to))
		r.arrays, r.atoms, r.squeezes = old.arrays, old.atoms, old.squeezes || r.least[stopped.term] == core.F64
	}
	if len(r.arrays) <= maxArrays && r.plan(q.terms, leaves) {
		r.most = maxExpressionBytes
		for _, g := range r.arrays {
			r.most = min(r.most, uint(maxExpressionBytes/max(1, g.typ.Width())))
		}
	}
	tail := r
	for other := q.recipes.Load(); other != nil; other = other.next {
		if &other.arrays[0] != &r.arrays[0] {
			kept := *other
			kept.next, tail.next, tail = nil, &kept, &kept
		}
	}
	q.recipes.Store(r)
	return true
}

func (r *recipe) guard(leaves []core.Value) {
	for i, v := range leaves {
		switch {
		case v.IsArray():
			r.arrays = append(r.arrays, arrayGuard{i, v.Array().Type()})
		case v.IsObject():
			r.atoms = append(r.atoms, atomGuard{arrayGuard{i, core.Boxed}, core.Nothing})
		default:
			r.atoms = append(r.atoms, atomGuard{arrayGuard{i, core.TypeOf(v)}, v})
		}
	}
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
	given := make([]known, len(leaves))
	for i, g := range r.arrays {
		given[g.leaf] = known{place{-1, uint8(maxBuffers + i)}, operandKind(g.typ), 0}
	}
	for _, g := range r.atoms {
		given[g.leaf] = known{place{g.leaf, 0}, atomKinds + operandKind(g.typ), leaves[g.leaf].Num()}
	}
	results, busy, link := make([]known, len(terms)), uint(1), &r.first
	for i, t := range terms {
		take := func(k int8) known {
			switch {
			case k >= 0:
				return given[k]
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
		s := &step{scalar: nowhere, term: i}
		if !last {
			s.dst = uint8(bits.TrailingZeros(^busy))
		}
		busy = (busy|1<<s.dst)&^(1<<w.buffer|1<<x.buffer) | 1
		result, ok := s.plan(t, w, x, r.least[i])
		if !ok || s.dst >= maxBuffers || last && result.kind >= atomKinds {
			return false
		}
		if s.action == pinned && s.scalar.leaf >= 0 { // better to know before any step
			r.pins = append(r.pins, pin{s.scalar.leaf, s.pin})
			s.action, s.scalar, s.routine = applying, nowhere, s.kernel
		}
		results[i], *link, link, r.buffers = result, s, &s.next, max(r.buffers, uint(s.dst)+1)
		r.result, r.rounds = core.Type(s.to), t.f != nil && (t.f.Op.Rounds() || t.f.Op == elem.Or)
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
		if p.Op == f.Op || p.Op == elem.Mul {                                                     // the other kernels that a plan can choose never stop
			p.Type = max(p.Type, least)
		}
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
	array := func(d elem.Data) uint8 {
		switch {
		case d.Type == elem.Scalar:
			s.atom = d.Num
			return 0
		case d == left:
			return w.buffer
		}
		return x.buffer
	}
	s.w, s.x = array(p.W), array(p.X)
}
