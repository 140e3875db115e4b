// Command gen writes the AVX2 kernels of package order. Each is described by
// its portable twin there. Keys of any width are passed as bytes.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("amd64")
	keep(1)
	exceeds(1)
	for _, w := range []width{2, 4, 8} {
		find(w)
		keep(w)
		exceeds(w)
		count(w)
		scatter(w)
	}
	for _, w := range []width{4, 8} {
		narrow(w / 2)
		direct(w / 2)
		translate(w / 4)
		insert(w)
		lookup(w)
		locate(w)
		pack(w)
		start(w)
		advance(w)
	}
	below()
	few()
	ranks()
	rows()
	members()
	collect()
	shortLists()
	unpack()
	doubleKeys()
	interpolate()
	build.Generate()
}

// width is the size of a key in bytes.
type width int

// text starts the function name for keys of this width.
func (w width) text(name, signature string) {
	build.TEXT(fmt.Sprint(name, 8*w), build.NOSPLIT, "func"+signature)
	build.Pragma("noescape")
}

// pick returns the choice for 1, 2, 4 or 8 bytes.
func pick[T any](w width, choices ...T) T { return choices[map[width]int{1: 0, 2: 1, 4: 2, 8: 3}[w]] }

// part returns the low w bytes of r.
func (w width) part(r reg.GPVirtual) reg.Register {
	return pick(w, r.As8(), r.As16(), r.As32(), r.As64())
}

// load reads a key, extended with zeros.
func (w width) load(m operand.Mem) reg.GPVirtual {
	r := build.GP64()
	if w == 8 {
		build.MOVQ(m, r)
	} else {
		pick(w, build.MOVBLZX, build.MOVWLZX, build.MOVL)(m, r.As32())
	}
	return r
}

// subtract takes lo from the key in r, with wrap-around.
func (w width) subtract(lo, r reg.GPVirtual) {
	if w == 8 {
		build.SUBQ(lo, r)
		return
	}
	build.SUBL(lo.As32(), r.As32())
	if w == 2 {
		build.MOVWLZX(r.As16(), r.As32())
	}
}

// spread copies the key in r to every lane of a vector.
func (w width) spread(r reg.GPVirtual) reg.VecVirtual {
	v := build.YMM()
	build.VMOVQ(r, v.AsX())
	switch w {
	case 1:
		build.VPBROADCASTB(v.AsX(), v)
	case 2:
		build.VPBROADCASTW(v.AsX(), v)
	case 4:
		build.VPBROADCASTD(v.AsX(), v)
	default:
		build.VPBROADCASTQ(v.AsX(), v)
	}
	return v
}

// equal compares the keys in m with those in v.
func (w width) equal(m operand.Op, v reg.VecVirtual) reg.VecVirtual {
	r := build.YMM()
	switch w {
	case 1:
		build.VPCMPEQB(m, v, r)
	case 2:
		build.VPCMPEQW(m, v, r)
	case 4:
		build.VPCMPEQD(m, v, r)
	default:
		build.VPCMPEQQ(m, v, r)
	}
	return r
}

func constant(v uint64) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(operand.U64(v), r)
	return r
}

func clone(r reg.GPVirtual) reg.GPVirtual {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func scalar(name string) reg.GPVirtual {
	r := build.GP64()
	build.Load(build.Param(name), r)
	return r
}

func scalar32(name string) reg.GPVirtual {
	r := build.GP64()
	build.Load(build.Param(name), r.As32())
	return r
}

func base(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
}

func length(name string) reg.GPVirtual {
	r := build.GP64()
	build.Load(build.Param(name).Len(), r)
	return r
}

// loop runs body with an index that rises from 0 to n, a multiple of step.
func loop(name string, n reg.GPVirtual, step int, body func(i reg.GPVirtual)) {
	i := build.GP64()
	build.XORL(i.As32(), i.As32())
	build.JMP(operand.LabelRef(name + "_test"))
	build.Label(name)
	body(i)
	build.ADDQ(operand.U32(step), i)
	build.Label(name + "_test")
	build.CMPQ(i, n)
	build.JLT(operand.LabelRef(name))
}

func leaveVectors() {
	build.VZEROUPPER()
	build.RET()
}
