package frozen

import (
	"context"
	"fmt"
	"time"

	"github.com/bqnc/bqnc/rt"
)

func Example_version1() {
	fmt.Println(Fib(10))
	fmt.Println(Tally([]string{"b", "a", "b"}))
	fmt.Println(Scale(2, Point{1, 1.5}))
	add, _ := Counter(10)
	add(1)
	fmt.Println(add(2))
	fmt.Println(Primes(20))
	fmt.Println(Norm([]float64{3, 4}))
	fmt.Println(Shout("é"))
	fmt.Println(Steps(6))
	_, _, err := Primes(-1)
	fmt.Println(err.Error()[:len("version1.bqn:15:13")])
	// Output:
	// 55 <nil>
	// map[a:1 b:2] <nil>
	// {2 3} <nil>
	// 13 <nil>
	// 8 [2 3 5 7 11 13 17 19] <nil>
	// 5 <nil>
	// É <nil>
	// 10‿5‿16‿8‿4‿2‿0‿3 <nil>
	// version1.bqn:15:13
}

func Example_version2() {
	fmt.Println(Grown(context.Background(), []int{1, 3}))
	line := make([][]int, 10)
	for i := range line {
		line[i] = []int{i, -i}
	}
	fmt.Println(Spread(line))
	fmt.Println(Walk("NNEESWW"))
	fmt.Println(RowSums(rt.Matrix[float64]{Shape: []int{2, 2}, Data: []float64{1, 2, 3, 4}}))
	fmt.Println(Leftmost([]Point{{2, 1}, {-1, 5}, {0, 0}}))
	fmt.Println(Between(time.Unix(10, 5), time.Unix(70, 0)))
	fmt.Println(Censor("ae", "a secret"))
	Next()
	fmt.Println(Next())
	fmt.Println(CloseVersion2())
	fmt.Println(Next())
	// Output:
	// [9 81] <nil>
	// 660 <nil>
	// 0 1 <nil>
	// [5 25] <nil>
	// {-1 5} <nil>
	// 59.999999995s <nil>
	// * s*cr*t <nil>
	// 2 <nil>
	// <nil>
	// 1 <nil>
}
