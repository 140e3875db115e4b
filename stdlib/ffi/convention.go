// Where each calling convention puts arguments and results.
//
//	System V on amd64   a struct of up to two words gets a register for each, or else goes on the stack
//	AAPCS64             likewise, but up to four floats of one width get a register each, a larger struct
//	                    goes by reference, and one that does not fit closes its kind of register
//	Apple's arm64       AAPCS64, except that numbers and structs of floats are packed on the stack

package ffi

import "slices"

// The words of a record, from which assembly makes a call. The result comes back in its registers.
const (
	recordTarget = iota
	recordStackCount
	recordIntegers
	recordResultAddress = recordIntegers + 8 // arm64's x8
	recordFloats        = recordResultAddress + 1
	recordStack         = recordFloats + 8
)

// A move pairs bytes of the frame with bytes of the record.
type move struct{ frame, record, size int }

// A plan is how one function's frame becomes a record, and the result comes back.
type plan struct {
	arguments, results []move
	addresses          []move // the record gets the address of these bytes

	integers, floats int // registers taken
	stack            int // bytes taken
}

// A convention plans a function's calls.
type convention func(*function) *plan

func wordsOf(t *cType) int { return roundUp(t.size, wordSize) / wordSize }

// passed returns the type that a parameter travels as.
func (p param) passed() *cType {
	if p.kind == array {
		return &cType{kind: pointer, size: pointerSize, align: pointerSize}
	}
	return p.cType
}

func (p *plan) inInteger(frame int) move {
	p.integers++
	return move{frame, (recordIntegers + p.integers - 1) * wordSize, wordSize}
}

func (p *plan) inFloat(frame, size int) move {
	p.floats++
	return move{frame, (recordFloats + p.floats - 1) * wordSize, size}
}

func (p *plan) onStack(frame, size, align int) move {
	at := roundUp(p.stack, align)
	p.stack = at + size
	return move{frame, recordStack*wordSize + at, size}
}

func systemV(f *function) *plan {
	p := new(plan)
	if f.result != nil {
		var ok bool
		if p.results, ok = new(plan).systemVRegisters(f.result, 0); !ok {
			p.addresses = append(p.addresses, p.inInteger(0))
		}
	}
	for _, param := range f.params {
		t := param.passed()
		moves, ok := p.systemVRegisters(t, param.offset)
		if !ok {
			moves = []move{p.onStack(param.offset, wordsOf(t)*wordSize, wordSize)}
		}
		p.arguments = append(p.arguments, moves...)
	}
	return p
}

// systemVRegisters gives a register to each word of t: a vector register if it
// has only floats. If they do not all fit it takes none.
func (p *plan) systemVRegisters(t *cType, at int) (moves []move, ok bool) {
	if t.size > 2*wordSize {
		return nil, false
	}
	next, leaves := *p, leavesOf(t)
	for i := range wordsOf(t) {
		if slices.ContainsFunc(leaves, func(f field) bool { return f.offset/wordSize == i && f.kind != float }) {
			moves = append(moves, next.inInteger(at+i*wordSize))
		} else {
			moves = append(moves, next.inFloat(at+i*wordSize, wordSize))
		}
	}
	if next.integers > 6 || next.floats > 8 {
		return nil, false
	}
	*p = next
	return moves, true
}

func aapcs64(f *function) *plan { return planArm64(f, false) }

func appleArm64(f *function) *plan { return planArm64(f, true) }

func planArm64(f *function, packs bool) *plan {
	p := new(plan)
	if f.result != nil && byReference(f.result) {
		p.addresses = append(p.addresses, move{record: recordResultAddress * wordSize})
	} else if f.result != nil {
		p.results = new(plan).placeArm64(f.result, 0, packs)
	}
	for _, param := range f.params {
		// The frame is made afresh for each call, so it serves as the copy that the callee may change.
		if t := param.passed(); byReference(t) {
			address := &cType{kind: pointer, size: pointerSize, align: pointerSize}
			p.addresses = append(p.addresses, p.placeArm64(address, param.offset, packs)...)
		} else {
			p.arguments = append(p.arguments, p.placeArm64(t, param.offset, packs)...)
		}
	}
	return p
}

// floatsOf returns the members of a float, or of what AAPCS64 calls a homogeneous aggregate, or nil.
func floatsOf(t *cType) []field {
	leaves := leavesOf(t)
	if len(leaves) > 4 || slices.ContainsFunc(leaves, func(f field) bool { return f.kind != float || f.size != leaves[0].size }) {
		return nil
	}
	return leaves
}

func byReference(t *cType) bool { return t.size > 2*wordSize && floatsOf(t) == nil }

func (p *plan) placeArm64(t *cType, at int, packs bool) (moves []move) {
	const registers = 8 // of each kind
	floats := floatsOf(t)
	switch {
	case floats != nil && p.floats+len(floats) <= registers:
		for _, f := range floats {
			moves = append(moves, p.inFloat(at+f.offset, f.size))
		}
		return moves
	case floats != nil:
		p.floats = registers
	case p.integers+wordsOf(t) <= registers:
		for i := range wordsOf(t) {
			moves = append(moves, p.inInteger(at+i*wordSize))
		}
		return moves
	default:
		p.integers = registers
	}
	if packs && (floats != nil || t.kind != structure) {
		return []move{p.onStack(at, t.size, t.align)}
	}
	return []move{p.onStack(at, wordsOf(t)*wordSize, wordSize)}
}
