//go:build !amd64 && !arm64

package elem

// Routine is an assembly kernel, of which there are none here.
type Routine uint32

// Lookup returns zero, which is no kernel.
func Lookup(Op, Type, Type, Type) Routine { return 0 }

// Call is never called.
func (Routine) Call(_, _, _ Data, _ int) int { return 0 }

// Run is never called.
func (Routine) Run(_, _, _ Data, _ float64, _ int) int { return 0 }
