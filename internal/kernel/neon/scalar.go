// General registers, arguments and control flow, in the syntax of Go's assembler.

package neon

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

// Asm is a function being written.
type Asm struct {
	file      *File
	signature *gotypes.Signature
	lines     []string
	labels    int
	general   int // registers in use
	vectors
}

// Operand is one of a scalar instruction's.
type Operand interface{ String() string }

type (
	// R is a general register.
	R int
	// Imm is an immediate.
	Imm int64
	// Label is a place to jump to.
	Label string
	// Symbol is the address of a function or table.
	Symbol string
	// Text is any other operand, such as a condition.
	Text string
)

// ZR reads as zero.
const ZR R = 31

// scratch holds the address of constants, and values on their way to a vector.
const scratch R = 26

func (r R) String() string {
	if r == ZR {
		return "ZR"
	}
	return fmt.Sprint("R", int(r))
}

func (i Imm) String() string    { return fmt.Sprint("$", int64(i)) }
func (l Label) String() string  { return string(l) }
func (s Symbol) String() string { return "$" + string(s) + "(SB)" }
func (t Text) String() string   { return string(t) }

// Up is r shifted left, as an operand.
func (r R) Up(by int) Text { return Text(fmt.Sprint(r, "<<", by)) }

// Down is r shifted right, as an operand.
func (r R) Down(by int) Text { return Text(fmt.Sprint(r, ">>", by)) }

// Pair is the operand of LDP and STP.
func Pair(first, second R) Text { return Text(fmt.Sprintf("(%v, %v)", first, second)) }

// Log returns the base-2 logarithm of a power of two.
func Log(n int) int { return bits.TrailingZeros(uint(n)) }

// Emit writes a scalar instruction. Its result is the last operand.
func (a *Asm) Emit(opcode string, operands ...Operand) {
	texts := make([]string, len(operands))
	for i, o := range operands {
		texts[i] = o.String()
	}
	a.lines = append(a.lines, strings.TrimRight("\t"+opcode+" "+strings.Join(texts, ", "), " "))
}

// Reg returns a general register, which is free again at the end of the [Asm.Scope].
func (a *Asm) Reg() R {
	const platform = 18 // reserved by macOS and Windows
	r := R(a.general)
	if a.general++; r >= platform {
		r++
	}
	if r >= scratch {
		panic("out of general registers")
	}
	return r
}

// New is Emit with its result in a new register.
func (a *Asm) New(opcode string, operands ...Operand) R {
	r := a.Reg()
	a.Emit(opcode, append(operands, r)...)
	return r
}

// Copy returns a new register that holds o.
func (a *Asm) Copy(o Operand) R { return a.New("MOVD", o) }

// Table returns a register that points to a [File.Table].
func (a *Asm) Table(size, n int, lane func(i int) uint64) R {
	return a.Copy(a.file.Table(size, n, lane))
}

var (
	loads  = map[int]string{1: "MOVBU", 2: "MOVHU", 4: "MOVWU", 8: "MOVD"}
	stores = map[int]string{1: "MOVB", 2: "MOVH", 4: "MOVW", 8: "MOVD"}
)

func place(c gotypes.Component) (at Text, size int) {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return Text(basic.Addr.Asm()), int(gotypes.Sizes.Sizeof(basic.Type))
}

func (a *Asm) argument(c gotypes.Component) R {
	at, size := place(c)
	return a.New(loads[size], at)
}

// Arg loads an argument that is a number or a pointer.
func (a *Asm) Arg(name string) R { return a.argument(a.signature.Params().Lookup(name)) }

// Base loads the start of a slice argument.
func (a *Asm) Base(name string) R { return a.argument(a.signature.Params().Lookup(name).Base()) }

// Len loads the length of a slice argument.
func (a *Asm) Len(name string) R { return a.argument(a.signature.Params().Lookup(name).Len()) }

// DoubleArg loads an argument into the first lane of v.
func (a *Asm) DoubleArg(name string, v V) {
	at, _ := place(a.signature.Params().Lookup(name))
	a.Emit("FMOVD", at, Text(fmt.Sprint("F", v.regs[0])))
}

// Return leaves the function with these results.
func (a *Asm) Return(results ...R) {
	for i, r := range results {
		at, size := place(a.signature.Results().At(i))
		a.Emit(stores[size], r, at)
	}
	a.Emit("RET")
}

// Mem is an address, and how its register moves after an access.
type Mem struct {
	base, other R
	mode        mode
	number      int
}

type mode int

const (
	offset   mode = iota // number bytes from base
	indexed              // other times number bytes from base
	next                 // base, which moves past what is accessed
	stepping             // base, which moves by other
)

// At is the address some bytes from r.
func (r R) At(bytes int) Mem { return Mem{base: r, mode: offset, number: bytes} }

// Index is the address of element i from r. Its scale is 1, or the size of the access.
func (r R) Index(i R, scale int) Mem { return Mem{r, i, indexed, scale} }

// Next is the address in r, which then moves past what is accessed.
func (r R) Next() Mem { return Mem{base: r, mode: next} }

// Step is the address in r, which then moves by another register. Only vectors take it.
func (r R) Step(by R) Mem { return Mem{base: r, other: by, mode: stepping} }

// scalar returns the suffix of an instruction that accesses size bytes, and its operand.
func (m Mem) scalar(size int) (string, Text) {
	switch {
	case m.mode == next:
		return ".P", Text(fmt.Sprintf("%d(%v)", size, m.base))
	case m.mode == offset:
		return "", Text(fmt.Sprintf("%d(%v)", m.number, m.base))
	case m.mode == indexed && m.number == 1:
		return "", Text(fmt.Sprintf("(%v)(%v)", m.base, m.other))
	case m.mode == indexed && m.number == size:
		return "", Text(fmt.Sprintf("(%v)(%v)", m.base, m.other.Up(Log(size))))
	}
	panic("no such scalar address")
}

// Get loads an unsigned number of size bytes into a new register.
func (a *Asm) Get(size int, from Mem) R {
	r := a.Reg()
	a.GetInto(r, size, from)
	return r
}

// GetInto is Get with a given register.
func (a *Asm) GetInto(r R, size int, from Mem) {
	suffix, at := from.scalar(size)
	a.Emit(loads[size]+suffix, at, r)
}

// Put stores the low size bytes of r.
func (a *Asm) Put(size int, r R, to Mem) {
	suffix, at := to.scalar(size)
	a.Emit(stores[size]+suffix, r, at)
}

var pairSuffixes = map[int]string{4: "W", 8: ""}

// GetEach loads n numbers, an even count, and moves p past them.
func (a *Asm) GetEach(size, n int, p R) []R {
	var all []R
	for range n / 2 {
		if size < 4 {
			all = append(all, a.Get(size, p.Next()), a.Get(size, p.Next()))
			continue
		}
		first, second := a.Reg(), a.Reg()
		suffix, at := p.Next().scalar(2 * size)
		a.Emit("LDP"+pairSuffixes[size]+suffix, at, Pair(first, second))
		all = append(all, first, second)
	}
	return all
}

// PutEach undoes GetEach.
func (a *Asm) PutEach(size int, all []R, p R) {
	for ; len(all) > 0; all = all[2:] {
		if size < 4 {
			a.Put(size, all[0], p.Next())
			a.Put(size, all[1], p.Next())
			continue
		}
		suffix, at := p.Next().scalar(2 * size)
		a.Emit("STP"+pairSuffixes[size]+suffix, Pair(all[0], all[1]), at)
	}
}

// Label returns a new label, which is yet to be placed.
func (a *Asm) Label(name string) Label {
	a.labels++
	return Label(fmt.Sprint(name, a.labels))
}

// Place puts a label before the next instruction.
func (a *Asm) Place(l Label) { a.lines = append(a.lines, string(l)+":") }

// Loop takes step from n and runs body, for as long as n was at least step. That leaves n
// too low by step, so its bits below a step that is a power of two are what remains.
func (a *Asm) Loop(n R, step int, body func()) {
	top, done := a.Label("loop"), a.Label("done")
	a.Emit("SUBS", Imm(step), n)
	a.Emit("BLT", done)
	a.Place(top)
	a.Scope(body)
	a.Emit("SUBS", Imm(step), n)
	a.Emit("BGE", top)
	a.Place(done)
}

// Sweep covers n units with calls of body for step of them, then for each smaller
// power of two that is left, down to least.
func (a *Asm) Sweep(n R, step, least int, body func(count int)) {
	a.Loop(n, step, func() { body(step) })
	for count := step / 2; count >= least; count /= 2 {
		skip := a.Label("skip")
		a.Emit("TBZ", Imm(Log(count)), n, skip)
		a.Scope(func() { body(count) })
		a.Place(skip)
	}
}

// Choose runs the body made for the value that r holds.
func (a *Asm) Choose(r R, values []int, body func(value int)) {
	done, reached := a.Label("chosen"), false
	for i, v := range values {
		last, other := i == len(values)-1, a.Label("other")
		if !last {
			a.Emit("CMP", Imm(v), r)
			a.Emit("BNE", other)
		}
		a.Hoist(func() { body(v) })
		if last {
			break
		}
		if a.Reachable() {
			a.Emit("B", done)
			reached = true
		}
		a.Place(other)
	}
	if reached {
		a.Place(done)
	}
}

// Reachable reports whether the next instruction can follow from the last.
func (a *Asm) Reachable() bool {
	last := a.lines[len(a.lines)-1]
	return last != "\tRET" && !strings.HasPrefix(last, "\tB ")
}
