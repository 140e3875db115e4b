// Command arm64 writes the NEON forms of package move's kernels named ...Vector.
//
// Each keeps the contract of its AVX2 form, so that their drivers are shared: a
// vector there is 32 bytes, which is two registers here.
package main

import (
	"log"

	"github.com/bqnc/bqnc/internal/kernel/neon"
)

type (
	asm = neon.Asm
	imm = neon.Imm
)

const vector = 32

var (
	file  neon.File
	sizes = []int{1, 2, 4, 8}
)

func main() {
	filterKernels()
	selectKernels()
	copyKernels()
	bitKernels()
	transposeKernels()
	if err := file.Write("move"); err != nil {
		log.Fatal(err)
	}
}

// bySize runs the body made for the argument size.
func bySize(a *asm, body func(size int)) { a.Choose(a.Arg("size"), sizes, body) }
