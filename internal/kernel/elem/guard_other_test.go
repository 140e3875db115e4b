//go:build !unix

package elem

import "testing"

func guarded(_ *testing.T, size int) []byte { return make([]byte, (size+63)&^63) }
