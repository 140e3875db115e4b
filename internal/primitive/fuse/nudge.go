// Nudges of a leaf, which a block reads at an offset in place of a shifted copy.

package fuse

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// monadic applies a monadic step to a whole value.
func monadic(in *core.Instance, glyph rune, x core.Value) core.Value {
	if f := arith.Monadic(glyph); f != nil {
		return f.Call1(in, x)
	}
	switch glyph {
	case '»':
		return structure.Nudge(in, x)
	case '«':
		return structure.NudgeBack(in, x)
	}
	return modifier.Cells1(in, core.Primitive(catalog.NudgeOf(glyph)), x)
}

// nudge moves the elements of each period by an offset, and fills the gap.
type nudge struct {
	array          *core.Array
	period, offset int // a result is the element offset places later
}

// minPeriod is the shortest cell for which a copy for each one beats the primitive.
const minPeriod = 64

// addNudge returns the result of a nudge, if its operand is a leaf that suits.
func (p *program) addNudge(glyph rune, x input, leaf core.Value) (input, bool) {
	axis := 0
	if catalog.NudgeOf(glyph) != glyph {
		axis = 1
	}
	if !leaf.IsArray() || p.like.Rank() <= axis {
		return input{}, false
	}
	shape := p.like.Shape()
	s := nudge{leaf.Array(), core.Product(shape[axis:]), core.Product(shape[axis+1:])}
	if catalog.NudgeOf(glyph) == '»' {
		s.offset = -s.offset
	}
	p.nudges = true
	result := p.push(node{nudge: s, w: number(0), x: x})
	result.Holder = x.Holder
	return result, s.period >= minPeriod
}

// block returns n results from index from, which are put in buffer unless the leaf has them in a row.
func (s *nudge) block(buffer []uint64, from, n int) elem.Data {
	source := s.array.Flat()
	dst, isBits := elem.Bits(buffer).As(source.Type), source.Type == elem.Bit
	fill, _ := s.array.FillLike()
	if isBits {
		clear(buffer[:(n+63)/64])
	}
	for end, start := from+n, from/s.period*s.period; start < end; start += s.period {
		// This period covers lo to hi of the block, and has elements for first to last.
		lo, hi := max(from, start), min(end, start+s.period)
		first := min(hi, max(lo, start-s.offset))
		last := max(first, min(hi, start+s.period-s.offset))
		switch {
		case first == last:
		case isBits:
			move.CopyBits(buffer, first-from, s.array.Words(), first+s.offset, last-first)
		case last-first == n:
			return source.From(from + s.offset)
		default:
			elem.Apply(elem.Copy, dst.From(first-from), elem.None, source.From(first+s.offset), last-first)
		}
		for _, gap := range [...][2]int{{lo, first}, {last, hi}} {
			if gap[0] < gap[1] && !isBits {
				elem.Apply(elem.Copy, dst.From(gap[0]-from), elem.None, elem.Num(fill.Num()), gap[1]-gap[0])
			}
		}
	}
	return dst
}
