// Several primitives on short flat arrays of one shape, with no array for any result but the last.
//
// Choosing kernels costs more than running them, so an expression keeps a recipe for each
// combination of its leaves' types that it meets. A step that overflows is widened for good.

package arith

import (
	"math/bits"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// maxExpressionBytes bounds a leaf, counting a bit as a byte. Past it, separate calls gain by working in place.
	maxExpressionBytes = 4096
	// maxRecipes is how many an expression keeps.
	maxRecipes = 12
)

// Expression is a tree of primitives. Instances may share it once its steps have been added.
type Expression struct {
	terms   []term
	nudges  bool
	recipes atomic.Pointer[recipe]
}

// term is a step. An operand k is leaf k, Left, or else the result of term ^k, which is used once.
type term struct {
	f    *Function // nil for a nudge
	w, x int8
	back bool // a nudge is «
}

// Left is the operand that stands for a monadic step's 𝕨.
const Left = -128

// Add appends a step and returns the operand for its result. It reports false if an expression cannot have that step.
func (q *Expression) Add(glyph rune, w, x int8) (result int8, ok bool) {
	t := term{f: Dyadic(glyph), w: w, x: x}
	switch {
	case w == Left && (glyph == '»' || glyph == '«'):
		t.back, q.nudges, ok = glyph == '«', true, true
	case w == Left:
		if t.f = Monadic(glyph); x < 0 {
			q.terms[^x].f = q.terms[^x].f.Before(t.f)
		}
	case glyph == '¬':
		q.terms = append(q.terms, term{f: &difference, w: w, x: x})
		t = term{f: &successor, w: Left, x: int8(-len(q.terms))}
	}
	q.terms = append(q.terms, t)
	return int8(-len(q.terms)), ok || t.f != nil
}

// SuitsExpression reports whether a can be an Expression's leaf.
func SuitsExpression(a *core.Array) bool {
	return a.Type() != core.Boxed && uint(a.Count()-1) < maxExpressionBytes && a.Count()*a.Type().Width() <= maxExpressionBytes
}

// expressionRoom is an instance's buffers.
type expressionRoom struct {
	words   []uint64
	numbers [maxBuffers]float64 // for results that are atoms
}

// frame has where a recipe's arrays are in one run: the buffers, of which the first is the result, and then the leaves.
type frame [maxBuffers + maxArrays]elem.Address

// Run returns the last step's result, folded by fold unless that is nil, and consumes the leaves.
// If they do not suit, or a step might fail, it reports false and leaves them as they were.
func (q *Expression) Run(in *core.Instance, leaves []core.Value, fold *Function) (core.Value, bool) {
	var at frame
	r := q.recipes.Load()
search:
	for ; r != nil; r = r.next {
		for i, g := range r.arrays {
			v := leaves[g.leaf]
			if !v.IsArray() || v.Array().Type() != g.typ {
				continue search
			}
			at[maxBuffers+uint(i)%maxArrays] = v.Array().Flat().Address()
		}
		for i := range r.atoms {
			if g := &r.atoms[i]; !leaves[g.leaf].Same(g.first) && !g.holds(leaves[g.leaf]) {
				continue search
			}
		}
		break
	}
	if r == nil {
		return q.runRevised(in, leaves, fold, nil, nil)
	}
	like := leaves[r.arrays[0].leaf].Array()
	n := like.Count()
	if uint(n-1) >= r.most || like.Rank() != 1 && (fold != nil || q.nudges) || fold != nil && !r.result.IsNum() {
		return core.Value{}, false
	}
	for _, g := range r.arrays[1:] {
		if !core.SharesShape(leaves[g.leaf].Array(), like) {
			return core.Value{}, false
		}
	}
	for _, p := range r.pins {
		if leaves[p.leaf].Num() != p.value {
			return core.Value{}, false
		}
	}
	room, stride := core.State[expressionRoom](in), (n+3)&^3
	if len(room.words) < maxBuffers*stride {
		room.words = make([]uint64, maxBuffers<<bits.Len(uint(stride-1)))
	}
	for i := range r.buffers {
		at[i%maxBuffers] = elem.Of(room.words).Address().Skip(i * uint(stride))
	}
	var out *core.Array
	if fold == nil {
		out = in.NewFlat(r.result, n, (n*r.resultBits+7)>>3)
		out.SetShapeOf(like)
		at[0] = out.Flat().Address()
	}
	if s, retry := at.run(room, leaves, r.first, n); s != nil {
		if out != nil {
			in.DropArray(out)
		}
		if !retry {
			return core.Value{}, false
		}
		return q.runRevised(in, leaves, fold, r, s)
	}
	for _, g := range r.arrays {
		in.DropArray(leaves[g.leaf].Array())
	}
	switch {
	case fold != nil:
		result := at[0].As(elem.Type(r.result))
		folded, ok := elem.FoldShort(fold.Op, result, n)
		if !ok {
			folded = fold.foldAll(result, n)
		}
		return core.Num(folded), true
	case r.squeezes:
		out = in.Squeeze(out)
	case r.rounds && n > shortCall:
		out = AsBooleans(in, out)
	}
	return out.Value(), true
}

// runRevised is Run with a new recipe, if q can have one.
func (q *Expression) runRevised(in *core.Instance, leaves []core.Value, fold *Function, old *recipe, stopped *step) (core.Value, bool) {
	if !q.revise(leaves, old, stopped) {
		return core.Value{}, false
	}
	return q.Run(in, leaves, fold)
}

// run does the steps from s on. It returns nil, or else one that it could not do, and whether a wider type would help.
func (at *frame) run(room *expressionRoom, leaves []core.Value, s *step, n int) (stopped *step, retry bool) {
	const size = uint8(len(at))
	for ; s != nil; s = s.next {
		atom := s.atom
		if k := s.scalar.leaf; uint(k) < uint(len(leaves)) {
			atom = leaves[k].Num()
		}
		if s.routine == 0 || s.routine.At(at[s.dst%size], at[s.w%size], at[s.x%size], atom, n) < n {
			if done, retry := at.carefully(room, leaves, s, n); !done {
				return s, retry
			}
		}
	}
	return nil, false
}

// carefully does a step that has no routine, or whose routine has stopped short.
func (at *frame) carefully(room *expressionRoom, leaves []core.Value, s *step, n int) (done, retry bool) {
	number := func(p place) float64 {
		switch {
		case p.leaf >= 0:
			return leaves[p.leaf].Num()
		case p.buffer == 0:
			return s.atom
		}
		return room.numbers[p.buffer]
	}
	dst, w, x, atom := at[s.dst], at[s.w], at[s.x], number(s.scalar)
	switch s.action {
	case nudging, nudgingBack:
		nudged(dst.As(s.xAs), x.As(s.xAs), n, s.action == nudgingBack)
		return true, false
	case shifting:
		return false, false
	case onAtoms:
		r := s.op.Of(atom, number(s.other))
		room.numbers[s.dst] = r
		return core.NumType(r) <= core.Type(s.to), true
	case pinned:
		if atom != s.pin {
			return false, false
		}
		atom = s.atom
	}
	if s.kernel != 0 && s.routine == 0 && s.kernel.At(dst, w, x, atom, n) == n {
		return true, false
	}
	as := func(a elem.Address, t elem.Type) elem.Data {
		if t == elem.Scalar {
			return elem.Num(atom)
		}
		return a.As(t)
	}
	return run(s.op, dst.As(s.to), as(w, s.wAs), as(x, s.xAs), n) == n, true
}

// nudged stores »x or «x, of n elements.
func nudged(dst, x elem.Data, n int, back bool) {
	if x.Type == elem.Bit {
		switch {
		case n > 64:
			move.NudgeBits(dst.Words(n), x.Words(n), n, 0, back)
		case back:
			dst.SetWord(x.Word() << (-n & 63) >> (-n & 63) >> 1)
		default:
			dst.SetWord(x.Word() << 1)
		}
		return
	}
	to, from, size := dst.Bytes(n), x.Bytes(n), x.Type.Size()
	var gap []byte
	if back {
		gap = to[copy(to, from[size:]):]
	} else {
		gap = to[:size]
		copy(to[size:], from)
	}
	fill := byte(0)
	if core.Type(x.Type).IsChar() {
		fill = ' '
	}
	for i := range gap {
		gap[i], fill = fill, 0
	}
}
