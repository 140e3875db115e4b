//go:build !wasm

package core

// maxStack leaves a margin below the 512 MiB that a goroutine may have by default.
const maxStack = 400 << 20
