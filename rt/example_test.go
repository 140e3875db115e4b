package rt_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/bqnc/bqnc/examples/gopackage/stats"
	"github.com/bqnc/bqnc/rt"
)

func ExampleValue_Reshape() {
	matrix, err := rt.Numbers(1, 2, 3, 4, 5, 6).Reshape(2, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix, matrix.Shape())
	fmt.Println(matrix.At(1, 0))
	_, err = matrix.Reshape(4)
	fmt.Println(err)
	// Output:
	// 2‿3⥊⟨1,2,3,4,5,6⟩ [2 3]
	// 4 <nil>
	// 6 elements cannot have the shape ⟨4⟩
}

func ExampleList() {
	list, err := rt.List(rt.Number(1.5), rt.Char('x'), rt.String("text"))
	if err != nil {
		log.Fatal(err)
	}
	for _, element := range list.Elements() {
		fmt.Println(element.Kind(), element)
	}
	// Output:
	// number 1.5
	// character 'x'
	// array "text"
}

// Package stats is generated from a file that has the line Products ⇐ ×⌜.
func ExampleValue_Call() {
	exports, err := stats.StatsExports()
	if err != nil {
		log.Fatal(err)
	}
	products, err := exports.Field("Products")
	if err != nil {
		log.Fatal(err)
	}
	table, err := products.Call(rt.Numbers(1, 10), rt.Numbers(2, 3, 4))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Shape())
	fmt.Println(table.Floats())
	// Output:
	// [2 3]
	// [2 3 4 20 30 40] <nil>
}

func ExampleError() {
	_, err := stats.Mean(nil)
	if e, ok := errors.AsType[*rt.Error](err); ok {
		fmt.Println(e.File, e.Line, e.Message)
	}
	// Output: stats.bqn 3 the mean of no values
}
