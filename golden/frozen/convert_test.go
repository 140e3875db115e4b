package frozen

import (
	"fmt"

	"github.com/bqnc/bqnc/rt"
)

func Example_convert1() {
	fmt.Println(Atoms(3, 1.5, true, 'a', "été!", 254))
	fmt.Println(Lists([]int{1, 2}, []float64{0.5, 1}, []bool{true, false}, []rune("ab"), [2]string{"x", "yz"}))
	fmt.Println(Grid(2, 3))
	fmt.Println(Rows(2, "abcdef"))
	fmt.Println(Parts([]int{0, 2, 0, 2, 2}, []float64{1, 2, 3, 4, 4.5}))
	fmt.Println(Corners(4))
	fmt.Println(Move(map[string]float64{"x": 1, "y": 2}, &Point{3, 4}))
	fmt.Println(Move(nil, nil))
	fmt.Println(Places("b", "a", "b"))
	fmt.Println(Sum(func(i, j int) (int, error) { return i * j, nil }, 4))
	flipped, err := Flip(rt.String("ab"))
	fmt.Println(flipped, err)
	lines, err := Packages()
	fmt.Printf("%q %v\n", lines, err)
	_, _, _, _, _, _, err = Atoms(0, 0, false, 'a', "", 255)
	fmt.Println(err != nil)
	// Output:
	// -3 0.75 false 98 !été 255 <nil>
	// [2 1] [1 0.5] [false true] [98 97] [yz x] <nil>
	// [[0 0] [0 1] [0 2] [1 0] [1 1] [1 2]] <nil>
	// [ab cd ef] <nil>
	// [[1 3] [] [2 4 4.5]] <nil>
	// [0 0] [0 3] [3 0] [3 3] <nil>
	// &{4 6} <nil>
	// <nil> <nil>
	// map[a:[1] b:[0 2]] <nil>
	// 36 <nil>
	// ⟨"aa","bb"⟩ <nil>
	// ["ab[[0 0] [0 1] [1 0] [1 1]] [cd ef]" "3‿3" "he-l-lo" "bcd" "line" "314" "1" "no channels" "5‿6"] <nil>
	// true
}

func Example_instance1() {
	instance, err := NewConvert1Instance()
	fmt.Println(err)
	fmt.Println(instance.Rows(1, "ab"))
	_, err = instance.Exports()
	fmt.Println(err)
	// Output:
	// <nil>
	// [a b] <nil>
	// <nil>
}

func Example_system1() {
	fmt.Println(SystemTypes())
	fmt.Println(Carried())
	fmt.Println(Evaluate(`•Repr¨ ⟨+´↕4, •Type ⊑⟨•FFI⟩⟩`))
	fmt.Println(Spin())
	// Output:
	// [3 3 0 3 5 3 0 0 0 0 0 3 6 3 3 3 3 3 3 6 3 3 3 3 3 3 3 6 0 3 3 3 3 6 6 3 3 3 3 3 3 4 5 6 6 3 6 6] <nil>
	// [a line of data] <nil>
	// [6 3] <nil>
	// stopped <nil>
}
