// Package rt is what a Go program needs to use a package made by bqnc gen:
// [Value], for BQN values that have no Go type of their own, [Matrix], [Options] and [Error].
//
// A Value never changes, and may be used from any goroutine. Numbers,
// characters and arrays of them can be passed to any instance. A function,
// modifier or namespace belongs to the instance that made it: calling it runs
// there, taking its turn with other calls, and passing it to another is an error.
//
// The packages below this one are for generated code.
package rt
