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

// atomsOnly marks a Boxed array of numbers and characters, which can be freed without a look. It is forgotten with the Order.
const atomsOnly = 1 << 4

// MarkAtoms records that a, which has had its last write, has only numbers and characters.
func (a *Array) MarkAtoms() { a.marks |= atomsOnly }

// HasOnlyAtoms reports whether a is known to have only numbers and characters.
func (a *Array) HasOnlyAtoms() bool { return a.typ != Boxed || a.marks&atomsOnly != 0 }

func (a *Array) forgetOrder() { a.marks &= fillMask }
