package elem

// routine is an assembly kernel, of which there are none here.
type routine uint16

func find(Op, Type, Type, Type) routine { return 0 }

func (routine) call(_, _, _ Data, _ int) int { return 0 }
