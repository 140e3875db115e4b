package core

// Type is how an array stores its elements. Among numbers and among characters,
// a later type holds every value of an earlier one.
type Type uint32

const (
	Bit Type = iota // bit i%64 of word i/64; the bits past the end are garbage
	I8
	I16
	I32
	F64
	C8
	C16
	C32
	Boxed // Values; they may all be numbers or characters
)

// logBits has one hexadecimal digit for each Type, the last first.
const logBits = 0x754365430

// LogBits returns the base-2 logarithm of an element's width in bits.
func (t Type) LogBits() uint { return uint(uint64(logBits) >> (t * 4 & 63) & 7) }

// Width returns an element's width in bytes, which is 0 for Bit.
func (t Type) Width() int { return 1 << t.LogBits() >> 3 }

func (t Type) IsNum() bool  { return t <= F64 }
func (t Type) IsInt() bool  { return t <= I32 }
func (t Type) IsChar() bool { return t-C8 <= C32-C8 }

func (t Type) String() string {
	return [...]string{"bit", "i8", "i16", "i32", "f64", "c8", "c16", "c32", "boxed"}[t]
}

// Common returns the narrowest type that holds every value of t and u.
func Common(t, u Type) Type {
	if t.IsNum() != u.IsNum() {
		return Boxed
	}
	return max(t, u)
}

// IntType returns the narrowest type that holds the integers from lo to hi.
func IntType(lo, hi int) Type {
	switch m := max(^lo, hi); {
	case lo >= 0 && hi <= 1:
		return Bit
	case m < 1<<7:
		return I8
	case m < 1<<15:
		return I16
	case m < 1<<31:
		return I32
	}
	return F64
}

// Int32Type returns the narrowest type that holds i.
func Int32Type(i int32) Type {
	switch {
	case int32(int8(i)) == i:
		return Type(min(uint8(i)>>1, 1))
	case int32(int16(i)) == i:
		return I16
	}
	return I32
}

// CharType returns the narrowest type that holds the code points up to hi.
func CharType(hi rune) Type {
	switch {
	case hi < 1<<8:
		return C8
	case hi < 1<<16:
		return C16
	}
	return C32
}

// NumType returns the narrowest type that holds f. Negative zero counts as zero.
func NumType(f float64) Type {
	if i := int32(f); float64(i) == f {
		return Int32Type(i)
	}
	return F64
}

// TypeOf returns the narrowest type that can have v as an element.
func TypeOf(v Value) Type {
	switch {
	case v.IsNum():
		return NumType(v.n)
	case v.IsChar():
		return CharType(v.Char())
	}
	return Boxed
}
