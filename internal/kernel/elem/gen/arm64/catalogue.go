// Package arm64 writes the NEON kernels of package elem.
//
// Which kernels there are, and which other operands each serves for, is described
// once, by the command above. This package chooses the instructions for each
// from its operation and types, and leaves out any that it has none for.
package arm64

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

const signature = "(routine uint32, dst, w, x *byte, wNum, xNum float64, n int) int"

// Kernel is an entry in the catalogue.
type Kernel struct {
	Name      string
	Op        elem.Op
	Dst, W, X elem.Type
}

// Write makes the assembly and its table. Kernels are numbered from 1, and
// routines has the elem.Routine in each slot.
func Write(catalogue []Kernel, routines map[int]int) error {
	var f neon.File
	symbols := make([]neon.Symbol, 1+len(catalogue))
	for i, k := range catalogue {
		if body := describe(k); body != nil {
			symbols[i+1] = f.Local(k.Name, signature, func(a *neon.Asm) { newEmitter(a, k).run(body) })
		}
	}
	entries := f.Addresses("entries", symbols)
	f.Implement("enter", signature, func(a *neon.Asm) { enter(a, entries) })

	var table strings.Builder
	written := 0
	for _, slot := range slices.Sorted(maps.Keys(routines)) {
		if symbols[routines[slot]>>2] == "" {
			continue
		}
		if written++; written%8 == 1 {
			table.WriteByte('\n')
		}
		fmt.Fprintf(&table, "%d: %d, ", slot, routines[slot])
	}
	f.Declare("var routines = [slotCount]uint16{" + table.String() + "\n}")
	return f.Write("elem")
}

// describe returns the body of a kernel, or nil.
func describe(k Kernel) func(*emitter) {
	switch {
	case k.Dst == elem.Bit && k.W%elem.Scalar == elem.Bit && k.X%elem.Scalar == elem.Bit:
		return logic
	case k.Op.IsComparison() || k.Op == elem.Odd:
		return comparison
	case others[k.Op] != nil:
		return others[k.Op]
	}
	if m := mappingFor(k); m.apply != nil {
		return m.emit
	}
	return nil
}

var others = map[elem.Op]func(*emitter){
	elem.Div: quotient, elem.Mod: modulus,
	elem.SumOf: sum, elem.XorOf: exclusiveOr, elem.FractionsOf: fractions,
	elem.LeastOf: extremes, elem.GreatestOf: extremes, elem.BoundsOf: extremes,
	elem.ScanAdd: scanSums, elem.ScanMin: scanExtremes(elem.Min), elem.ScanMax: scanExtremes(elem.Max), elem.ScanXor: scanParity,
	elem.RowsAdd: downColumns(elem.Add), elem.RowsMin: downColumns(elem.Min), elem.RowsMax: downColumns(elem.Max),
	elem.Tile: tile,
}

// emitter has the registers in which a kernel finds its arguments. The pointers move as it goes.
type emitter struct {
	*neon.Asm
	Kernel
	dst, w, x, n neon.R
	total, start neon.R // n and dst, as they were
	scalars      [2]neon.V
	stopped      neon.Label
}

func newEmitter(a *neon.Asm, k Kernel) *emitter {
	return &emitter{
		Asm: a, Kernel: k, dst: a.Reg(), w: a.Reg(), x: a.Reg(), n: a.Reg(), total: a.Reg(), start: a.Reg(),
		scalars: [2]neon.V{a.Fresh(8, 0), a.Fresh(8, 0)},
	}
}

// enter loads the arguments, and jumps to a kernel.
func enter(a *neon.Asm, entries neon.Symbol) {
	dst, w, x, n := a.Arg("dst"), a.Arg("w"), a.Arg("x"), a.Arg("n") // as in newEmitter
	a.Copy(n)
	a.Copy(dst)
	scalars := [2]neon.V{a.Fresh(8, 0), a.Fresh(8, 0)}
	routine, ordered := a.Arg("routine"), a.Label("ordered")
	a.DoubleArg("wNum", scalars[0])
	a.DoubleArg("xNum", scalars[1])
	a.Emit("TBZ", neon.Imm(0), routine, ordered)
	left := a.Copy(w)
	a.Emit("MOVD", x, w)
	a.Emit("MOVD", left, x)
	a.DoubleArg("xNum", scalars[0])
	a.DoubleArg("wNum", scalars[1])
	a.Place(ordered)
	kernel := a.Get(8, a.Copy(entries).Index(a.New("LSR", neon.Imm(2), routine), 8))
	a.Emit("B", neon.Text(fmt.Sprintf("(%v)", kernel)))
}

// run returns n at the end of body, and the number of results stored if it stops.
func (e *emitter) run(body func(*emitter)) {
	e.Scope(func() { body(e) })
	if e.Reachable() {
		e.Return(e.total)
	}
	if e.stopped != "" {
		e.Place(e.stopped)
		e.Return(e.New("LSR", neon.Imm(neon.Log(e.Dst.Size())), e.New("SUB", e.start, e.dst)))
	}
}

// stop returns the label for leaving early.
func (e *emitter) stop() neon.Label {
	if e.stopped == "" {
		e.stopped = e.Label("stopped")
	}
	return e.stopped
}
