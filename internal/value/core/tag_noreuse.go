//go:build bqnnoreuse

package core

const reuse = false
