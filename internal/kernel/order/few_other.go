//go:build !amd64

package order

func placeVector([]byte, []byte, uint, uint32, bool) bool       { return false }
func findVector([]byte, []byte, []byte) bool                    { return false }
func markVector([]byte, []byte) (uint64, bool)                  { return 0, false }
func (*ByteSet) collectVector(*Appearances, []byte) (int, bool) { return 0, false }
