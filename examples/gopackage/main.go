// Gopackage is a Go program that calls BQN through a generated package.
package main

import (
	"fmt"
	"log"

	"github.com/bqnc/bqnc/examples/gopackage/stats"
)

func main() {
	readings := []float64{3, 9, 6, 12, 30}
	smooth, err := stats.Smooth(3, readings)
	if err != nil {
		log.Fatal(err)
	}
	summary, err := stats.Summarize(readings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v\n%+v\n", smooth, summary)

	// A BQN error is a Go error, with its place.
	_, err = stats.Mean(nil)
	fmt.Println(err)
}
