// Several primitives on short flat arrays of one shape, with no array for any result but the last.
//
// Choosing kernels costs more than running them, so a formula keeps a recipe for each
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
	// maxFormulaBytes bounds a leaf, counting a bit as a byte. Past it, separate calls gain by working in place.
	maxFormulaBytes = 4096
	// maxRecipes is how many a formula keeps.
	maxRecipes = 12
)

// Formula is a tree of primitives. Instances may share it once its steps have been added.
type Formula struct {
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

// Add appends a step and returns the operand for its result. It reports false if a formula cannot have that step.
func (q *Formula) Add(glyph rune, w, x int8) (result int8, ok bool) {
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

// SuitsFormula reports whether a can be a Formula's leaf.
func SuitsFormula(a *core.Array) bool {
	return a.Type() != core.Boxed && uint(a.Count()-1) < maxFormulaBytes && a.Count()*a.Type().Width() <= maxFormulaBytes
}

// formulaRoom is an instance's buffers.
type formulaRoom struct{ words []uint64 }

// Run returns the last step's result, folded by fold unless that is nil, and consumes the leaves.
// If they do not suit, or a step might fail, it reports false and leaves them as they were.
func (q *Formula) Run(in *core.Instance, leaves []core.Value, fold *Function) (core.Value, bool) {
	r := q.recipes.Load()
	for r != nil && !r.admits(leaves) {
		r = r.next
	}
	if r == nil {
		if r = q.revise(leaves, nil, 0); r == nil {
			return core.Value{}, false
		}
	}
	like := leaves[r.like].Array()
	if r.refused || uint(like.Count()-1) >= r.most || like.Rank() != 1 && (fold != nil || q.nudges) {
		return core.Value{}, false
	}
	for _, k := range r.others {
		if !core.SharesShape(leaves[k].Array(), like) {
			return core.Value{}, false
		}
	}
	n, room := like.Count(), core.State[formulaRoom](in)
	if len(room.words) < r.buffers*(n+3) {
		room.words = make([]uint64, r.buffers<<bits.Len(uint(n+3)))
	}
	var out *core.Array
	result := elem.Of(room.words)
	if fold == nil {
		out = in.NewFlat(r.result, n, (n*r.resultBits+7)>>3)
		out.SetShapeOf(like)
		result = out.Flat()
	} else if !r.result.IsNum() {
		return core.Value{}, false
	}
	if stopped, retry := r.run(leaves, elem.Of(room.words), result, n); stopped < len(r.steps) {
		if out != nil {
			in.DropArray(out)
		}
		if !retry || q.revise(leaves, r, stopped) == nil {
			return core.Value{}, false
		}
		return q.Run(in, leaves, fold)
	}
	in.DropArray(like)
	for _, k := range r.others {
		in.DropArray(leaves[k].Array())
	}
	switch {
	case fold != nil:
		result = result.As(elem.Type(r.result))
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

// admits reports whether the leaves have r's types.
func (r *recipe) admits(leaves []core.Value) bool {
	for i, g := range r.guards[:len(leaves)] {
		switch v := leaves[i]; {
		case g.kind < atomKinds:
			if !v.IsArray() || v.Array().Type() != core.Type(g.kind) {
				return false
			}
		case !v.Same(g.atom) && !g.kind.holds(v):
			return false
		}
	}
	return true
}

// run returns the number of steps, or else the one that it could not do, and whether a wider type would help.
// The first buffer is result, which may be the start of room, where the others are.
func (r *recipe) run(leaves []core.Value, room, result elem.Data, n int) (stopped int, retry bool) {
	var numbers [maxBuffers]float64
	stride := (n + 3) &^ 3
	for i := range r.steps {
		s := &r.steps[i]
		w, x, dst, atom := room.Skip(s.w.buffer*stride), room.Skip(s.x.buffer*stride), result, s.atom
		if s.dst > 0 {
			dst = room.Skip(s.dst * stride)
		}
		if s.w.leaf >= 0 {
			w = leaves[s.w.leaf].Array().Flat()
		}
		if s.x.leaf >= 0 {
			x = leaves[s.x.leaf].Array().Flat()
		}
		if s.scalar.leaf >= 0 {
			atom = leaves[s.scalar.leaf].Num()
		}
		if s.routine != 0 && s.routine.Run(dst, w, x, atom, n) == n {
			continue
		}
		if done, retry := s.carefully(leaves, &numbers, dst, w, x, n); !done {
			return i, retry
		}
	}
	return len(r.steps), false
}

// nudged stores »x or «x, of n elements.
func nudged(dst, x elem.Data, n int, back bool) {
	dst = dst.As(x.Type)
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
