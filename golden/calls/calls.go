// Package calls has the benchmarks of calls from Go to a generated package, beside plain Go.
package calls

//go:generate go tool bqnc gen calls.bqn

// A Sale is a record to group.
type Sale struct {
	Region string
	Amount float64
	Units  int
	Order  string
}
