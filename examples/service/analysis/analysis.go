// Package analysis does the service's work. Its functions are written in BQN.
package analysis

import "time"

//go:generate go tool bqnc gen analysis.bqn

// A Reading is one measurement.
type Reading struct {
	Sensor string    `json:"sensor"`
	At     time.Time `json:"at" bqn:"time"`
	Value  float64   `json:"value"`
}

// A Summary describes the readings of one sensor.
type Summary struct {
	Sensor string        `json:"sensor"`
	Mean   float64       `json:"mean"`
	Last   time.Time     `json:"last"`
	Span   time.Duration `json:"span"`
	// Change is the last value less the first, or nil if there is only one.
	Change *float64 `json:"change,omitempty"`
}
