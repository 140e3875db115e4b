// Package structure implements the primitives that rearrange arrays without
// looking at their elements, with their inverses, the writing halves of
// structural Under, and whole-array forms of them for Cells.
//
// Each primitive tries the list case first, and allocates nothing from Go on it.
// Everything else is reduced to a few moves that work on any type: selecting
// cells (select.go) and copying rows or strided blocks (block.go). Those choose
// a kernel from package move, and treat a row of whole bytes as one element. On
// a few elements they take a list of positions instead (short.go).
//
// A move borrows an array, ignores its shape, and returns a new list. Given a
// packed array, it makes the same move on the slots, and packs the result.
//
// Functions consume their arguments as package core describes, unless they take
// a *core.Array, which they only borrow. JoinTo, Take, Drop and the Put functions
// fail only before they change or drop an argument, so a variable's value can be
// lent to them and updated in place.
package structure
