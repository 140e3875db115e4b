// Package elem holds the element-wise kernels: arithmetic, comparison, logic,
// conversion, and the folds and scans of those.
//
// A kernel is named by an [Op] and the types of its result and two operands, any
// of which is a [Data]: the start of some elements, or one number that stands
// for all of them. Every assembly kernel has one signature, and the generator in
// gen writes the table that finds it. Operands that no kernel takes as they are
// get converted a block at a time, on the stack. Where there is no assembly, a
// portable twin gives the same bits.
//
// A kernel with an integer result checks before it stores, and returns how many
// elements it has finished. So it may overwrite an operand of the result's type:
// after an overflow, the rest of that operand is intact. It may also stop at a
// result that is close to overflowing. No kernel touches memory past its n
// elements, counting bits in whole words.
package elem

//go:generate go run ./gen -out kernels_amd64.s -table table_amd64.go

// Op is an operation. A monadic one has [None] as its left operand.
type Op uint8

const (
	// The result's type holds both operands, and is Bit only if the results are booleans.
	Add Op = iota
	Sub
	Mul
	Min // w if they are unordered
	Max // x if they are unordered
	Abs
	Or // (w+x)-w×x

	// These work in doubles. The result of Mod, Floor, Ceil and Sign may be an integer type,
	// and if that of Mod is narrower than I32, it holds both operands.
	Div // w÷x+0
	Mod // x modulo w
	Floor
	Ceil
	Sign
	Sqrt
	Exp
	Log
	Pow
	Root    // the w'th root of x
	LogBase // to base w

	// x is an integer type, and the result's type holds everything below w, a positive scalar.
	Residue // x modulo w, which is not a power of two
	LowBits // x modulo w, which is a power of two
	// FloorDiv is ⌊x÷w, in x's type, which holds w. w is at least 2.
	FloorDiv

	// The result is Bit. Use [Compare] unless a scalar is known to fit the other's type.
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	Odd

	// Copy converts x, whose values fit the result's type.
	Copy

	// These wrap, on one unsigned type.
	WrapAdd
	WrapSub
	WrapMul
	BitAnd
	BitOr
	BitXor

	// The rest name the kernels behind other functions than [Apply].
	SumOf
	LeastOf
	GreatestOf
	BoundsOf
	FractionsOf
	ScanAdd
	ScanMin
	ScanMax
	ScanXor
	RowsAdd
	RowsMin
	RowsMax
	Tile
	XorOf

	OpCount
)

// IsComparison reports whether op is one of the six comparisons.
func (op Op) IsComparison() bool { return op-Eq <= Ge-Eq }

// Stops reports whether op's kernel leaves rare values, such as infinities, to the twin.
func (op Op) Stops() bool { return op == Mod || op.IsCostly() }

// IsCostly reports whether op is an exponential, a logarithm or a power.
func (op Op) IsCostly() bool { return op-Exp <= LogBase-Exp }

// Rounds reports whether op often gives booleans from arguments that are not.
func (op Op) Rounds() bool { return op >= Mod && op <= Sign }

// Mirror returns the comparison with its operands swapped.
func (op Op) Mirror() Op { return [...]Op{Eq, Ne, Gt, Ge, Lt, Le}[op-Eq] }

// Type is how elements are stored.
type Type uint32

const (
	Bit Type = iota // bit i%64 of word i/64; those past the end are garbage
	I8
	I16
	I32
	F64
	U8
	U16
	U32 // below 2⋆31, except for the operations that wrap
	U64
	Scalar

	TypeCount
)

// LogBits returns the base-2 logarithm of an element's width in bits.
func (t Type) LogBits() uint { return uint(uint64(0x654365430) >> (t * 4 & 63) & 7) }

// Size returns an element's width in bytes, which is 0 for Bit and Scalar.
func (t Type) Size() int { return int(uint64(0x842184210) >> (t * 4 & 63) & 15) }

// Limits returns the least and greatest values of an integer type.
func (t Type) Limits() (lo, hi int32) { return limits[t].lo, limits[t].hi }

var limits = [...]struct{ lo, hi int32 }{
	Bit: {0, 1}, I8: {-1 << 7, 1<<7 - 1}, I16: {-1 << 15, 1<<15 - 1}, I32: {-1 << 31, 1<<31 - 1},
	U8: {0, 1<<8 - 1}, U16: {0, 1<<16 - 1}, U32: {0, 1<<31 - 1},
}

// slotCount bounds Slot.
const slotCount = int(OpCount) * int(Scalar) * int(TypeCount) * int(TypeCount)

// Slot is a kernel's place in the table.
func Slot(op Op, dst, w, x Type) int {
	return ((int(op)*int(Scalar)+int(dst))*int(TypeCount)+int(w))*int(TypeCount) + int(x)
}
