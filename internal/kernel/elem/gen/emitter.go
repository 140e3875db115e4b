package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// On entry these hold the arguments, with a scalar w in X0 and a scalar x in X1.
// The index starts at zero, and is the result if a kernel stops short.
var (
	dstPointer, wPointer, xPointer = reg.RDI, reg.RSI, reg.RDX
	count, index                   = reg.RCX, reg.RAX
	limit                          = reg.RBX
	scratch                        = reg.R8
	// tailMask selects the elements of an AVX-512 kernel's last piece.
	tailMask = reg.K1
)

type op = operand.Op

// vec is the number of a vector register.
type vec int

// emitter writes one kernel.
type emitter struct {
	key
	wide   bool // AVX-512
	bytes  int  // in a vector
	used   uint32
	labels int
	stops  bool
	paired bool // whole vectors are taken two at a time, and then at most one
}

// emit adds an instruction, with Go's order of operands: the destination is last.
func emit(opcode string, operands ...op) {
	parts := strings.Split(opcode, ".")
	build.Instruction(&ir.Instruction{Opcode: parts[0], Suffixes: parts[1:], Operands: operands})
}

func jump(opcode, label string) {
	build.Instruction(&ir.Instruction{
		Opcode: opcode, Operands: []op{operand.LabelRef(label)}, IsBranch: true, IsConditional: opcode != "JMP",
	})
}

func imm(n int) op {
	if n < 0 {
		return operand.I32(n)
	}
	return operand.Imm(uint64(n))
}

func (e *emitter) label(name string) string {
	e.labels++
	return fmt.Sprintf("%s%d", name, e.labels)
}

func (e *emitter) finish() {
	emit("MOVQ", count, index)
	if e.stops {
		build.Label("stop")
	}
	build.Store(index, build.ReturnIndex(0))
	emit("VZEROUPPER")
	build.RET()
}

// stop leaves the kernel on a condition, with the index as its result.
func (e *emitter) stop(opcode string) {
	e.stops = true
	jump(opcode, "stop")
}

// fresh returns an unused register.
func (e *emitter) fresh() vec {
	for v := range vec(16) {
		if e.used>>v&1 == 0 {
			e.used |= 1 << v
			return v
		}
	}
	panic("out of registers")
}

// scope runs body, and frees the registers that it takes and does not return.
func (e *emitter) scope(body func() []vec) []vec {
	before := e.used
	kept := body()
	e.used = before
	for _, v := range kept {
		e.used |= 1 << v
	}
	return kept
}

// sized returns the narrowest part of v that has this many bytes.
func (v vec) sized(bytes int) op {
	spec := reg.S128
	switch {
	case bytes > 32:
		spec = reg.S512
	case bytes > 16:
		spec = reg.S256
	}
	return reg.Vector.Lookup(reg.Index(v), spec)
}

func (v vec) low() op { return v.sized(16) }

func (e *emitter) full(v vec) op { return v.sized(e.bytes) }

// source is an operand of a whole-vector instruction.
type source interface{ in(e *emitter) op }

func (v vec) in(e *emitter) op { return e.full(v) }

// fixed is a memory or immediate operand.
type fixed struct{ op }

func (f fixed) in(*emitter) op { return f.op }

func by(n int) source { return fixed{imm(n)} }

// into sets dst to an instruction's result. The sources are in Intel's order: a-b is VPSUBD a, b.
func (e *emitter) into(dst vec, opcode string, sources ...source) vec {
	if e.wide {
		switch opcode {
		case "VPAND", "VPANDN", "VPOR", "VPXOR":
			opcode += "Q"
		case "VMOVDQU":
			opcode += "64"
		case "VROUNDPD":
			opcode = "VRNDSCALEPD"
		}
	}
	operands := []op{e.full(dst)}
	for _, s := range sources {
		operands = append([]op{s.in(e)}, operands...)
	}
	emit(opcode, operands...)
	return dst
}

// do is into with a fresh register.
func (e *emitter) do(opcode string, sources ...source) vec {
	return e.into(e.fresh(), opcode, sources...)
}

// set is into with v as the destination and first source.
func (e *emitter) set(v vec, opcode string, others ...source) vec {
	return e.into(v, opcode, append([]source{v}, others...)...)
}

func (e *emitter) zero() vec {
	v := e.fresh()
	emit("VPXOR", v.low(), v.low(), v.low())
	return v
}

// suffix is the letter for integer lanes of a size.
func suffix(size int) string { return map[int]string{1: "B", 2: "W", 4: "D", 8: "Q"}[size] }

// typed returns the instruction for ADD, SUB, MIN or MAX on a type.
func typed(name string, t elem.Type) string {
	switch {
	case t == elem.F64:
		return "V" + name + "PD"
	case name == "ADD" || name == "SUB":
		return "VP" + name + suffix(t.Size())
	case t >= elem.U8:
		return "VP" + name + "U" + suffix(t.Size())
	}
	return "VP" + name + "S" + suffix(t.Size())
}

// spread broadcasts the low lane of v.
func (e *emitter) spread(v vec, size int) vec {
	emit("VPBROADCAST"+suffix(size), v.low(), e.full(v))
	return v
}

// spreadRegister broadcasts a general register into v.
func (e *emitter) spreadRegister(v vec, from reg.Register, size int) vec {
	emit("VMOVQ", from, v.low())
	return e.spread(v, size)
}

// scalar broadcasts the scalar in register v as type t. It comes before any other use of registers.
func (e *emitter) scalar(v vec, t elem.Type) vec {
	e.used |= 1 << v
	if t != elem.F64 {
		emit("VCVTTPD2DQX", v.low(), v.low())
	}
	return e.spread(v, t.Size())
}

// pool is the read-only data, in aligned units of 64 bytes.
var pool []byte

const poolName = "constants"

func data(content []byte) operand.Mem {
	at := 0
	for at < len(pool) && !strings.HasPrefix(string(pool[at:]), string(content)) {
		at += 64
	}
	if at == len(pool) {
		pool = append(pool, content...)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(poolName), at)
}

func emitConstants() {
	build.GLOBL(poolName, attr.RODATA|attr.NOPTR)
	for at := 0; at < len(pool); at += 8 {
		build.DATA(at, operand.U64(binary.LittleEndian.Uint64(pool[at:])))
	}
}

// lanes returns a constant vector.
func lanes(size int, lane func(i int) uint64) source {
	var content []byte
	for i := range 64 / size {
		content = append(content, binary.LittleEndian.AppendUint64(nil, lane(i))[:size]...)
	}
	return fixed{data(content)}
}

func all(size int, value uint64) source { return lanes(size, func(int) uint64 { return value }) }

func double(f float64) source { return all(8, math.Float64bits(f)) }

func signBits(size int) source { return all(size, 1<<(8*size-1)) }
