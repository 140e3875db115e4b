//go:build !bqnpoison

package core

const poison = false
