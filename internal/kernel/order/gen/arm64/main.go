// Command arm64 writes the NEON kernels of package order. Each has the name and
// the contract of its AVX2 form, so that their bindings are shared.
package main

import (
	"fmt"
	"log"

	"github.com/bqnc/bqnc/internal/kernel/neon"
)

type (
	asm = neon.Asm
	imm = neon.Imm
)

var file neon.File

func main() {
	for _, size := range []int{1, 2, 4, 8} {
		keep(size)
		exceeds(size)
		if size > 1 {
			find(size)
			count(size)
			scatter(size)
		}
	}
	for _, size := range []int{4, 8} {
		narrow(size / 2)
		direct(size / 2)
		translate(size / 4)
		insert(size)
		lookup(size)
		locate(size)
		pack(size)
		start(size)
		advance(size)
	}
	below()
	few()
	ranks()
	rows()
	members()
	unpack()
	doubleKeys()
	interpolate()
	if err := file.Write("order"); err != nil {
		log.Fatal(err)
	}
}

// kernel writes the function name for keys of a size.
func kernel(name string, size int, signature, doc string, body func(a *asm)) {
	file.Func(fmt.Sprint(name, 8*size), signature, doc, body)
}

// spread returns an argument in every lane.
func spread(a *asm, size int, name string) neon.V { return a.Spread(size, a.Arg(name)) }
