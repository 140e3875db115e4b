// Package stats describes samples. Its functions are written in BQN.
package stats

//go:generate go tool bqnc gen stats.bqn

// A Summary is a namespace to BQN.
type Summary struct {
	Count            int
	Min, Median, Max float64
}
