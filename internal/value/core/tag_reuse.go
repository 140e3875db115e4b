//go:build !bqnnoreuse

package core

const reuse = true
