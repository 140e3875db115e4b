package frozen

import "fmt"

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
