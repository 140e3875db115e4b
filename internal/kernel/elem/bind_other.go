//go:build !amd64

package elem

// Routine is an assembly kernel, of which there are none here.
type Routine uint16

// Lookup returns zero, which is no kernel.
func Lookup(Op, Type, Type, Type) Routine { return 0 }

// Short is never called.
func (Routine) Short(_, _, _ Data, _ int) int { return 0 }

// Call is never called.
func (Routine) Call(_, _, _ Data, _ int) int { return 0 }
