//go:build race && (linux || darwin || windows)

package ffi

// goExitsThroughC means that os.Exit calls C's exit, with a lock held under which no Go code may wait.
const goExitsThroughC = true
