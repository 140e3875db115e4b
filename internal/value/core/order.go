package core

// Order is what is known of how an array's elements are sorted, taken in index order whatever its shape.
// Asking whether an array is Writable forgets it, so set it only after the last write.
type Order uint8

const (
	Ascending  Order = 1 << 2
	Descending Order = 1 << 3
)

// Order returns Ascending, Descending, both or neither.
func (a *Array) Order() Order { return Order(a.marks) & (Ascending | Descending) }

// SetOrder adds to what is known. Others may hold a, since no program can tell.
func (a *Array) SetOrder(o Order) { a.marks |= uint8(o) }

func (a *Array) forgetOrder() { a.marks &= fillMask }
