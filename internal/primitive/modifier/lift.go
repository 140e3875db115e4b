// Lifting: the many calls of a tacit operand as one pass of whole-array operations.
//
// Each, Table, Cells and Rank turn their arguments into batches, and take the operand apart:
//
//	combinators, trains   route batches as they do values
//	primitives            see lift_primitive.go, and lift_spans.go and lift_lengths.go for lists of unequal lengths
//	F¨ F⌜ F˘ F⎉k          lift F over more calls
//	F´ F˝ F`              arith's forms for cells, or lift F a column at a time
//
// The operand has no effects, so lifting may stop at any point, for lack of a form or
// on an error. The modifier then calls it in the ordinary way, which gives the right error.

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// minLifted is the number of calls from which lifting is tried, and minLiftedAtoms
	// the same for a compound operand on atoms, whose calls allocate little.
	minLifted, minLiftedAtoms = 8, 16
	// maxLiftedDepth bounds how deep an operand may be.
	maxLiftedDepth = 24
)

// liftable reports whether f is made of constants and of primitives that may have a form for batches.
func liftable(f core.Value, dyadic bool, depth int) bool {
	if glyph := f.Glyph(); glyph != 0 {
		return hasLiftedForm(glyph, dyadic)
	}
	if depth--; depth < 0 {
		return false
	}
	switch glyph, left, middle, right := combinator(f); glyph {
	case '˙':
		return true
	case '˜', '´', '˝', '`':
		return liftable(left, true, depth)
	case '¨', '⌜', '˘':
		return liftable(left, dyadic, depth)
	case '⊘':
		if dyadic {
			left = right
		}
		return liftable(left, dyadic, depth)
	case '⎉', '⍟':
		return right.IsNum() && liftable(left, dyadic, depth)
	case '∘':
		return liftable(right, dyadic, depth) && liftable(left, false, depth)
	case '○':
		return liftable(right, false, depth) && liftable(left, dyadic, depth)
	case '⊸':
		return liftable(right, true, depth) && liftable(left, false, depth)
	case '⟜':
		return liftable(left, true, depth) && liftable(right, false, depth)
	case fork:
		return liftable(middle, true, depth) && liftable(left, dyadic, depth) && liftable(right, dyadic, depth)
	}
	return !f.IsCallable()
}

// lifter stands for n calls.
type lifter struct {
	in *core.Instance
	n  int
}

// lift returns the results of n calls of a liftable f.
func lift(in *core.Instance, f core.Value, n int, w, x batch) (out batch) {
	const cost = 2 * maxLiftedDepth * core.FrameCost
	out.form = refused
	if in.StackLeft() > 2*cost {
		in.Enter(cost)
		in.Try(func() { out = lifter{in, n}.start(f, w, x) })
		in.Leave(cost)
	}
	return out
}

// start is call, with a second try if one argument is spans.
func (l lifter) start(f core.Value, w, x batch) batch {
	if (w.form == spans) == (x.form == spans) || max(w.form, x.form) > spans || l.n < minPerLength {
		return l.call(f, w, x)
	}
	out := l.call(f, w.hold(), x.hold())
	if out.form == refused {
		out = l.byLength(f, w, x)
	}
	l.in.Done2(out.Value, w.Unhold(), x.Unhold())
	return out
}

// refuse consumes w and x.
func (l lifter) refuse(w, x batch) batch {
	l.in.Done2(core.Nothing, w.Value, x.Value)
	return batch{core.Nothing, refused}
}

// call is w F x.
func (l lifter) call(f core.Value, w, x batch) batch {
	in := l.in
	if k, ok := constant(f); ok && w.form != refused && x.form != refused {
		return batch{in.Done2(k, w.Value, x.Value), same}
	}
	switch {
	case w.form > spans || x.form > spans:
		return l.refuse(w, x)
	case f.Glyph() == '!':
		return l.assert(w, x)
	case w.form == same && x.form == same:
		return batch{in.Call(f, w.Value, x.Value), same}
	case f.Glyph() != 0:
		return l.primitive(f, w, x)
	}
	first := w // 𝕨⊣𝕩
	if w.IsNothing() {
		first = x
	}
	glyph, left, middle, right := combinator(f)
	switch glyph {
	case '˜':
		return l.call(left, x, first)
	case '⊘':
		if w.IsNothing() {
			right = left
		}
		return l.call(right, w, x)
	case '∘':
		return l.call(left, noBatch, l.call(right, w, x))
	case '○':
		if w.IsNothing() {
			return l.call(left, w, l.call(right, w, x))
		}
		x = l.beside(w, right, x)
		return l.call(left, l.beside(x, right, w), x)
	case '⊸':
		return l.call(right, l.beside(x, left, first), x)
	case '⟜':
		return l.call(left, first, l.beside(first, right, x))
	case fork:
		r := l.call(right, w.hold(), x.hold())
		if r.form > spans {
			l.refuse(noBatch, r)
			return l.refuse(w.unhold(), x.unhold())
		}
		r.hold()
		return l.call(middle, l.call(left, w.unhold(), x.unhold()), r.unhold())
	case '⍟':
		return l.repeat(left, right, w, x)
	case '´', '˝', '`':
		return l.reduce(glyph, left, w, x)
	}
	if x.form == spans || w.form == spans || x.flatType() == core.Boxed || !w.IsNothing() && w.flatType() == core.Boxed {
		return l.refuse(w, x)
	}
	if glyph == '⌜' && !w.IsNothing() {
		return l.table(left, w, x)
	}
	k := 0
	if glyph == '˘' {
		k = -1
	} else if glyph == '⎉' {
		k = level(glyph, right)
	}
	return l.inner(left, k, glyph == '¨' || glyph == '⌜', w, x)
}

// assert is w!x. It refuses without an error, which would be slow and would leave arrays held.
func (l lifter) assert(w, x batch) batch {
	passes := x.IsNum() && x.Num() == 1
	if x.form == atoms && x.flatType().IsNum() {
		all, _ := arith.Fold(l.in, '∧', core.Nothing, arith.Equal(l.in, core.Num(1), x.Hold()))
		passes = all.Num() == 1
		x.Unhold()
	}
	if l.refuse(w, x); !passes {
		return batch{core.Nothing, refused}
	}
	return batch{core.Num(1), same}
}

// beside is F x, with another batch kept safe.
func (l lifter) beside(other batch, f core.Value, x batch) batch {
	other.hold()
	x = l.call(f, noBatch, x)
	other.unhold()
	return x
}

func (l lifter) repeat(f, count core.Value, w, x batch) batch {
	n, ok := count.Int()
	if !ok || n < 0 || n > maxGrowth {
		return l.refuse(w, x)
	}
	w.hold()
	for range n {
		x = l.call(f, w, x)
	}
	l.in.Done1(x.Value, w.Unhold())
	return x
}

// inner is F⎉k on flat batches, or F¨ if each.
func (l lifter) inner(f core.Value, k int, each bool, w, x batch) batch {
	in := l.in
	left, right := innerFrame(w, k), innerFrame(x, k)
	if len(left) > 0 && len(right) > 0 && !slices.Equal(left, right) || x.size() == 0 || w.size() == 0 {
		return l.refuse(w, x)
	}
	var room [4]int
	frame := append(append(room[:0], l.n), right...)
	if len(right) == 0 {
		frame = append(frame, left...)
	}
	if w.form == same && w.size() > maxGrowth && len(left) > 0 || x.form == same && x.size() > maxGrowth && len(right) > 0 {
		return l.refuse(w, x)
	}
	count, wAxes, xAxes := core.Product(frame[1:]), len(left), len(right)
	w.hold()
	x = l.split(x, xAxes, count, each).hold()
	w = l.split(w.unhold(), wAxes, count, each)
	return l.joined(lifter{in, l.n * count}.call(f, w, x.unhold()), frame, each)
}

// innerFrame returns the frame that cells of rank k leave in each of b's values.
func innerFrame(b batch, k int) []int {
	cell := b.framed().cell()
	if k < 0 {
		return cell[:min(len(cell), -k)]
	}
	return cell[:max(0, len(cell)-k)]
}

// split consumes b and returns count calls for each of its own: one for each
// cell below a frame of this many axes, or for each element if each.
func (l lifter) split(b batch, axes, count int, each bool) batch {
	if b.form == same && axes == 0 {
		if each && b.IsArray() {
			b.Value = l.in.Done1(b.Array().At(0), b.Value)
		}
		return b
	}
	if axes == 0 {
		b = b.stretch(l.in, count)
	} else {
		b = cellsOf(l.in, framed{b.flatten(l.in, l.n).Value, 1 + axes})
	}
	if each {
		b.form = atoms
	}
	return b
}

// joined consumes the results of an inner modifier's calls, and returns them as one array for each outer call.
func (l lifter) joined(b batch, frame []int, each bool) batch {
	if b.form > rows || b.flatType() == core.Boxed || each && !b.isAtoms() || b.size() == 0 || b.form == same && b.size() > maxGrowth {
		return l.refuse(noBatch, b)
	}
	out, _ := b.merged(l.in, frame)
	return batch{out, rows}
}

// table is F⌜ on two flat batches.
func (l lifter) table(f core.Value, w, x batch) batch {
	in, m, n := l.in, w.size(), x.size()
	if m*n == 0 || m > maxGrowth || n > maxGrowth || m*n > 2*maxGrowth {
		return l.refuse(w, x)
	}
	var room [6]int
	frame := append(append(append(room[:0], l.n), w.framed().cell()...), x.framed().cell()...)
	w.hold()
	x = batch{structure.Deshape(in, x.flatten(in, l.n).stretch(in, m).Value), atoms}.hold()
	w = batch{structure.Deshape(in, w.unhold().flatten(in, l.n).Value), atoms}.stretch(in, n)
	return l.joined(lifter{in, l.n * m * n}.call(f, w, x.unhold()), frame, true)
}

// reduce is G´, G˝ or G`.
func (l lifter) reduce(glyph rune, g core.Value, w, x batch) batch {
	switch {
	case x.form == spans && glyph == '´' && w.IsNothing():
		return l.foldSpans(g, x)
	case x.form != rows || x.rank() == 0 || glyph != '˝' && x.rank() > 1 && (glyph == '´' || !w.IsNothing()):
		return l.refuse(w, x)
	case w.IsNothing():
		if out, ok := reduceCells(l.in, glyph, g, x.framed()); ok && glyph == '´' {
			return l.flat(out, atoms)
		} else if ok {
			return l.flat(out, rows)
		}
	}
	length := x.Array().Shape()[1]
	if length > maxGrowth || 4*length > l.n || glyph == '`' && (!w.IsNothing() || x.rank() > 1) {
		return l.refuse(w, x)
	}
	x.hold()
	if glyph == '`' {
		w = l.scanColumns(g, x, length)
	} else {
		w = l.foldColumns(g, glyph == '´', w, x, length)
	}
	l.in.Done1(w.Value, x.Unhold())
	return w
}

// column returns major cell i of each of the held x's values, or element i.
func (l lifter) column(x batch, i int, element bool) batch {
	cell, ok := structure.Cells(l.in, '⊏', core.Int(i), x.Value, 1)
	switch {
	case !ok:
		return batch{core.Nothing, refused}
	case element:
		return batch{cell, atoms}
	}
	return batch{cell, rows}
}

func (l lifter) foldColumns(f core.Value, elements bool, w, x batch, length int) batch {
	if w.IsNothing() {
		length--
		w = l.column(x, length, elements)
	}
	for i := length - 1; i >= 0 && w.form != refused; i-- {
		w.hold()
		column := l.column(x, i, elements)
		if w = l.call(f, column, w.unhold()); w.form == rows && w.size() > maxGrowth {
			return l.refuse(noBatch, w)
		}
	}
	return w
}

func (l lifter) scanColumns(f core.Value, x batch, length int) batch {
	in := l.in
	columns, last := in.New(core.Boxed, length), l.column(x, 0, true)
	for i := range length {
		if i > 0 {
			last = l.call(f, last, l.column(x, i, true))
		}
		if last.form != atoms || last.flatType().IsNum() != x.flatType().IsNum() {
			return l.refuse(batch{columns.Value(), values}, last)
		}
		columns.Init(i, last.Value)
	}
	return batch{structure.Transpose(in, structure.Merge(in, columns.Value())), rows}
}
