package main

func Example() {
	main()
	// Output:
	// [6 9 16]
	// {Count:5 Min:3 Median:9 Max:30}
	// stats.bqn:3:33: the mean of no values
}
