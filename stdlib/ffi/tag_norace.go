//go:build !race && (linux || darwin || windows)

package ffi

const goExitsThroughC = false
