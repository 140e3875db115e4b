package abi

// The pieces of Cells and Rank. They only read w and x.

import "github.com/bqnc/bqnc/internal/primitive/modifier"

// CellLoop is the state of one such loop.
type CellLoop = modifier.CellLoop

// HasElements reports whether neither w, which may be Nothing, nor x is an empty array.
func HasElements(_ *Instance, w, x Value) bool { return hasElements(w) && hasElements(x) }

// NewCellLoop starts a loop on cells of rank k, for the modifier of this glyph.
func NewCellLoop(_ *Instance, glyph rune, k int, w, x Value) CellLoop {
	return modifier.NewCellLoop(glyph, k, w, x)
}

// CellCalls returns how many times to call the operand.
func CellCalls(_ *Instance, l *CellLoop) int { return l.Calls() }

// LeftCell and RightCell return the arguments of call i.
func LeftCell(in *Instance, l *CellLoop, i int) Value  { return l.Left(in, i) }
func RightCell(in *Instance, l *CellLoop, i int) Value { return l.Right(in, i) }

// PutCell takes the result of call i.
func PutCell(in *Instance, l *CellLoop, i int, v Value) { l.Put(in, i, v) }

// FinishCells returns the merged results. Being given w and x keeps them alive until then.
func FinishCells(in *Instance, l *CellLoop, _, _ Value) Value { return l.Finish(in) }
