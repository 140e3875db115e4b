// A loop over cells, which compiled code runs itself.

package modifier

import "github.com/bqnc/bqnc/internal/value/core"

// CellLoop is the state of 𝔽˘ or 𝔽⎉k. Whoever runs it holds the arguments meanwhile.
type CellLoop struct {
	merger
	left, right cells
}

// NewCellLoop starts a loop on cells of rank k, for the modifier of this glyph. w may be Nothing.
func NewCellLoop(modifier rune, k int, w, x core.Value) (l CellLoop) {
	l.start(modifier, k, w, x)
	return l
}

func (l *CellLoop) start(modifier rune, k int, w, x core.Value) {
	left, right := frame(w, k), frame(x, k)
	l.modifier, l.cells, l.left.framed, l.right.framed = modifier, 1, left, right
	if left.axes|right.axes != 0 {
		if l.cells = core.Product(commonFrame(modifier, left, right)); l.cells > 0 {
			l.left.divide(l.cells)
			l.right.divide(l.cells)
		}
	}
}

// Calls returns how many times to call 𝔽.
func (l *CellLoop) Calls() int { return l.cells }

// Left and Right return the arguments of call i.
func (l *CellLoop) Left(in *core.Instance, i int) core.Value  { return l.left.at(in, i) }
func (l *CellLoop) Right(in *core.Instance, i int) core.Value { return l.right.at(in, i) }

// Put consumes the result of call i.
func (l *CellLoop) Put(in *core.Instance, i int, v core.Value) {
	if l.left.axes|l.right.axes == 0 {
		l.first = in.ToArray(v).Hold()
		return
	}
	l.put(in, i, v)
}

// Finish returns the result. With no calls, it is right only for an 𝔽 that has a block in it.
func (l *CellLoop) Finish(in *core.Instance) core.Value {
	if l.left.axes|l.right.axes == 0 {
		return l.first.Unhold().Value()
	}
	if l.cells == 0 {
		l.out = in.New(core.Boxed, 0)
	}
	if l.left.axes > l.right.axes {
		return l.finish(in, l.left.frame())
	}
	return l.finish(in, l.right.frame())
}
