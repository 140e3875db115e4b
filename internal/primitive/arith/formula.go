// Several primitives on short flat arrays of one shape, with no array for any result but the last.

package arith

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// maxFormulaBytes bounds a leaf, counting a bit as a byte. Past it, separate calls gain by working in place.
	maxFormulaBytes = 4096
	// formulaSlots is how many results can wait at once. Each slot has two buffers, so that a step can be done again.
	formulaSlots = 4
)

// Formula is a tree of primitives. An operand k is leaf k, or if negative a result, which is used once.
type Formula struct {
	terms  []term
	busy   uint8 // the slots whose results are yet to be used
	nudges bool
}

// term is a step, whose negative operands are the complements of slots.
type term struct {
	f        *Function // nil for a nudge
	w, x     int8
	slot     uint8
	back     bool // a nudge is «
	leftKind operandKind
}

// Left is the operand that stands for a monadic step's 𝕨.
const Left = -128

// Add appends a step and returns its result. It reports false if the formula cannot have that step, and is then useless.
func (q *Formula) Add(glyph rune, w, x int8) (result int8, ok bool) {
	t := term{f: Dyadic(glyph), w: w, x: x}
	switch {
	case w == Left && (glyph == '»' || glyph == '«'):
		t.back, q.nudges = glyph == '«', true
		return q.push(t)
	case w == Left:
		t.f = Monadic(glyph)
	case glyph == '¬':
		t.f = &difference
		if x, ok = q.push(t); !ok {
			return 0, false
		}
		t = term{f: &successor, w: Left, x: x}
	}
	if t.f == nil {
		return 0, false
	}
	if last := len(q.terms) - 1; last >= 0 && x == ^int8(q.terms[last].slot) {
		q.terms[last].f = q.terms[last].f.Before(t.f)
	}
	t.leftKind = numberKind(t.f.Left)
	return q.push(t)
}

// push gives t the slot of an operand, so that no other slot's buffers are in use, or else a free one.
func (q *Formula) push(t term) (int8, bool) {
	slot := bits.TrailingZeros8(^q.busy)
	for _, k := range [...]int8{t.w, t.x} {
		if k < 0 && k != Left {
			slot = int(^k)
			q.busy &^= 1 << slot
		}
	}
	q.busy |= 1 << slot
	t.slot = uint8(slot)
	q.terms = append(q.terms, t)
	return ^int8(slot), slot < formulaSlots
}

// SuitsFormula reports whether a can be a Formula's leaf.
func SuitsFormula(a *core.Array) bool {
	return a.Type() != core.Boxed && uint(a.Count()-1) < maxFormulaBytes && (a.Count() <= maxFormulaBytes/8 || a.Count()*a.Type().Width() <= maxFormulaBytes)
}

// formulaRoom is an instance's buffers.
type formulaRoom struct{ words []uint64 }

// value is an operand of a term.
type value struct {
	elem.Data
	kind operandKind
}

func leafValue(v core.Value) value {
	switch {
	case v.IsArray():
		return value{v.Array().Flat(), operandKind(v.Array().Type())}
	case v.IsNum():
		return value{elem.Num(v.Num()), numberKind(v.Num())}
	}
	return value{elem.Num(v.Num()), otherKind(v)}
}

// Run returns the last step's result, folded by fold unless that is nil, and consumes the leaves.
// If they do not suit, or a step might fail, it reports false and leaves them as they were.
func (q *Formula) Run(in *core.Instance, leaves []core.Value, fold *Function) (core.Value, bool) {
	var like *core.Array
	for _, leaf := range leaves {
		switch a := leaf.Array(); {
		case !leaf.IsArray():
		case !SuitsFormula(a) || like != nil && !core.SharesShape(a, like):
			return core.Value{}, false
		default:
			like = a
		}
	}
	if like == nil || like.Rank() != 1 && (fold != nil || q.nudges) {
		return core.Value{}, false
	}
	n, room := like.Count(), core.State[formulaRoom](in)
	stride := (n + 3) &^ 3
	if len(room.words) < 2*formulaSlots*stride {
		room.words = make([]uint64, 2*formulaSlots<<bits.Len(uint(stride-1)))
	}
	base := elem.Of(room.words)
	var slots [formulaSlots]value
	var out *core.Array
	flips := 0 // a bit for each slot, which says which of its buffers is free
	for i := range q.terms {
		t := &q.terms[i]
		var w, x value
		switch v := leaves[max(t.x, 0)]; {
		case t.x < 0:
			x = slots[^t.x&(formulaSlots-1)]
		case v.IsArray():
			x = value{v.Array().Flat(), operandKind(v.Array().Type())}
		case v.IsNum():
			x = value{elem.Num(v.Num()), numberKind(v.Num())}
		default:
			x = leafValue(v)
		}
		flips ^= 1 << (t.slot & (formulaSlots - 1))
		dst := base.From((2*int(t.slot) + flips>>(t.slot&(formulaSlots-1))&1) * stride)
		result := &slots[t.slot&(formulaSlots-1)]
		if t.f == nil {
			if x.kind >= atomKinds {
				return core.Value{}, false
			}
			*result = value{nudged(dst, x.Data, n, t.back), x.kind}
			continue
		}
		switch v := leaves[max(t.w, 0)]; {
		case t.w == Left:
			w = value{elem.Num(t.f.Left), t.leftKind}
		case t.w < 0:
			w = slots[^t.w&(formulaSlots-1)]
		case v.IsArray():
			w = value{v.Array().Flat(), operandKind(v.Array().Type())}
		case v.IsNum():
			w = value{elem.Num(v.Num()), numberKind(v.Num())}
		default:
			w = leafValue(v)
		}
		r := t.f.route(w.kind, x.kind)
		if r&unchanged != 0 {
			flips ^= 1 << (t.slot & (formulaSlots - 1))
			*result = x
			continue
		}
		if uint(n-1) < r.limit() || r&onText != 0 {
			if i == len(q.terms)-1 && fold == nil {
				out = in.NewFlat(r.result(), n, byteSize(r.result(), n))
				dst = out.Flat()
			}
			*result = value{dst.As(elem.Type(r.result())), operandKind(r.result())}
			if r&onWords != 0 && n <= 64 {
				dst.SetWord(t.f.Op.OnWords(w.Word(), x.Word()))
				continue
			}
			if elem.Routine(uint16(r)).Call(dst, w.Data, x.Data, n) == n {
				continue
			}
			if out != nil {
				in.DropArray(out)
				out, dst = nil, base.From((2*int(t.slot)+flips>>(t.slot&(formulaSlots-1))&1)*stride)
			}
		}
		if !t.f.carefully(result, r, dst, w, x, n) {
			return core.Value{}, false
		}
	}
	last := &q.terms[len(q.terms)-1]
	result := &slots[last.slot&(formulaSlots-1)]
	var r core.Value
	if fold != nil {
		if result.kind > operandKind(core.F64) {
			return core.Value{}, false
		}
		folded, ok := elem.FoldShort(fold.Op, result.Data, n)
		if !ok {
			folded = fold.foldAll(result.Data, n)
		}
		r = core.Num(folded)
	} else {
		if out == nil {
			out = last.stored(in, result, n)
		}
		out.SetShapeOf(like)
		r = out.Value()
	}
	for _, leaf := range leaves {
		if leaf.IsArray() {
			in.DropArray(leaf.Array())
		}
	}
	return r, true
}

// stored returns t's n results as a new list.
func (t *term) stored(in *core.Instance, v *value, n int) *core.Array {
	out := in.New(core.Type(v.kind), n)
	copy(out.Bytes(), v.Bytes(n))
	if n > shortCall && t.f != nil && (t.f.Op.Rounds() || t.f.Op == elem.Or) {
		return AsBooleans(in, out)
	}
	return out
}

// carefully is a step that has no route, or whose route r has stopped short.
// It reports false if the step might fail, or is better left to Call.
func (f *Function) carefully(result *value, r route, dst elem.Data, w, x value, n int) bool {
	left, right := Operand{w.Data, w.kind.holder()}, Operand{x.Data, x.kind.holder()}
	numbers := left.Holder.IsNum() && right.Holder.IsNum()
	if w.kind >= atomKinds && x.kind >= atomKinds {
		if numbers {
			*result = leafValue(core.Num(f.Op.Of(w.Num, x.Num)))
		}
		return numbers
	}
	if r == 0 {
		f.findRoute(w.kind, x.kind)
	}
	if !numbers && !(f.Op.IsComparison() && left.Holder.IsChar() && right.Holder.IsChar()) {
		return false
	}
	var p Plan
	if f.Plan(&p, &left, &right); p.Op.IsCostly() && (w.kind <= operandKind(core.I32) || x.kind <= operandKind(core.I32)) {
		return false
	}
	if uint(n-1) < r.limit() {
		p.Type = wider(p.Op, r.result())
	}
	for p.Run(dst.As(elem.Type(p.Type)), n) < n {
		p.Type = wider(p.Op, p.Type)
	}
	*result = value{dst.As(elem.Type(p.Type)), operandKind(p.Type)}
	return true
}

// nudged returns »x or «x, of n elements, which it stores in dst.
func nudged(dst, x elem.Data, n int, back bool) elem.Data {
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
		return dst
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
	return dst
}
