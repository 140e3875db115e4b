// Package core defines BQN's values and the instance that owns them.
//
// A [Value] is two words, passed in registers. Numbers and characters need no
// allocation. An [Array] stores its elements in one of nine types, which no
// program can observe, and a Boxed one may be packed: see packed.go. Everything
// else is an [Object], whose behaviour is an [Op].
//
// All state belongs to an [Instance], which runs on one goroutine at a time.
// Errors are panics with an [*Error], caught by [Instance.Try] and [Instance.Run].
//
// # Ownership
//
// On top of Go's collector, each array keeps an upper bound on the references
// stored to it: in variables, elements, operands, views and fills. An array with
// none is unheld. It belongs to whoever has it in hand, who may overwrite it or
// return it to the free list. A missed decrement costs one copy, so error paths
// clean nothing up. A missed increment is a wrong answer.
//
//  1. A call consumes its arguments: if one is unheld, it is gone afterwards.
//     To use a value again after passing it on, Hold it first and Release it after.
//     The function called, and a modifier's operands, are only borrowed.
//  2. A result may be unheld, or held by someone else. Either way it is safe only
//     until the next call, Release or Drop: Hold it across those, and Unhold it to
//     pass it on.
//  3. Storing a value holds it. [Array.Init], [Copy] and [Builder] do so for elements.
//  4. A primitive computes its result and ends with [Instance.Done1] or
//     [Instance.Done2], which drop the arguments unless the result is one or
//     contains one. It drops nothing earlier, because 𝕨 may be 𝕩, or inside it.
//  5. It may instead overwrite an argument that is [Array.Writable], if it minds
//     that the other argument may be the same array or one of its elements.
//  6. Code that calls an operand holds its own arguments meanwhile, since the
//     operand may overwrite the variables that they came from.
//
// The build tag bqnpoison scribbles on new and freed storage, and bqnnoreuse
// turns freeing and overwriting off. Results must be the same under both.
package core
