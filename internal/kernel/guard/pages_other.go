//go:build !unix

package guard

// Pages returns size bytes, which have no guards here.
func Pages(size int) []byte { return make([]byte, size) }
