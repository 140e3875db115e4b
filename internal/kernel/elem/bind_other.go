//go:build !amd64

package elem

// routine is an assembly kernel, of which there are none here.
type routine uint32

func find(Op, Type, Type, Type) routine { return 0 }

func (routine) short(_, _, _ Data, _ int) int { return 0 }

func (routine) call(_, _, _ Data, _ int) int { return 0 }

// Quick is Apply for fewer than QuickBelow elements, but only where assembly takes these very types.
func Quick(_ Op, _, _, _ Data, _ int) int { return 0 }
