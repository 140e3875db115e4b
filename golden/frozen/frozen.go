// Package frozen keeps a file generated for each version of the runtime's
// interface. They are never generated again: if one stops compiling or passing
// its test, so will the files that users have checked in.
package frozen

// A Point is a struct for the generated files to convert.
type Point struct{ X, Y float64 }
