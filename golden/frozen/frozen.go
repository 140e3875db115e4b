// Package frozen keeps files generated for each version of the runtime's
// interface, which is the number in their names. They are never generated again: if
// one stops compiling or passing its test, so will the files that users have checked in.
//
// Between them, those of version 1 use all that its generator can write of rt/abi,
// rt/prim, rt/bind and the system values. The folder standalone has what only a
// package main uses. The file of version 2 has a sample of what that adds.
package frozen

// A Point is a struct for the generated files to convert.
type Point struct{ X, Y float64 }
