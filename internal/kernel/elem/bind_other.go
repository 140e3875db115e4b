//go:build !amd64 && !arm64

package elem

// Routine is an assembly kernel, of which there are none here.
type Routine uint32

// Lookup returns zero, which is no kernel.
func Lookup(Op, Type, Type, Type) Routine { return 0 }

// Call is never called.
func (Routine) Call(_, _, _ Data, _ int) int { return 0 }

// At is never called.
func (Routine) At(_, _, _ Address, _ float64, _ int) int { return 0 }
