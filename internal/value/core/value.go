package core

import (
	"math"
	"unsafe"
)

// Value is any BQN value. The zero Value is the number 0.
type Value struct {
	p unsafe.Pointer // nil for a number; otherwise it points to a kind
	n float64        // a number, a code point, or the bits of an offset in an Object's ops
}

// kind is the first byte of everything that a Value points to.
type kind uint8

const (
	kindMarker kind = iota
	kindArray
	kindObject
)

// markers are told apart by address alone.
var markers struct{ char, nothing, unset, taken kind }

var (
	// Nothing is ·, an absent 𝕨. Op.Call2 and dyadic primitives never receive it.
	Nothing = Value{p: unsafe.Pointer(&markers.nothing)}
	// Unset is in a variable whose definition has not run.
	Unset = Value{p: unsafe.Pointer(&markers.unset)}
	// Taken is in a variable while F↩ has its value, and after F fails.
	Taken = Value{p: unsafe.Pointer(&markers.unset), n: 1}
)

// MaxChar is the largest code point.
const MaxChar = 0x10ffff

// Num returns the number f.
func Num(f float64) Value { return Value{n: f} }

// Int returns the number i.
func Int(i int) Value { return Value{n: float64(i)} }

// Bool returns 1 or 0.
func Bool(b bool) Value {
	i := 0
	if b {
		i = 1
	}
	return Value{n: float64(i)}
}

// Char returns the character r.
func Char(r rune) Value { return Value{unsafe.Pointer(&markers.char), float64(r)} }

func (v Value) IsNum() bool     { return v.p == nil }
func (v Value) IsChar() bool    { return v.p == unsafe.Pointer(&markers.char) }
func (v Value) IsArray() bool   { return v.p != nil && *(*kind)(v.p) == kindArray }
func (v Value) IsObject() bool  { return v.p != nil && *(*kind)(v.p) == kindObject }
func (v Value) IsNothing() bool { return v.p == unsafe.Pointer(&markers.nothing) }

// IsUnset reports whether v is Unset or Taken.
func (v Value) IsUnset() bool { return v.p == unsafe.Pointer(&markers.unset) }

// Num returns a number's value, or a character's code point.
func (v Value) Num() float64 { return v.n }

// Char returns the code point of v, which must be a character.
func (v Value) Char() rune { return rune(v.n) }

// Array returns v as an array. The result may be used only if v is one.
//
//go:nocheckptr
func (v Value) Array() *Array { return (*Array)(v.p) }

// Int returns v if it is an integer of magnitude below 2⋆63.
func (v Value) Int() (int, bool) {
	i := int(v.n)
	return i, v.p == nil && float64(i) == v.n && i != math.MaxInt && i != math.MinInt
}

// Same reports whether v and u are one array or object, or atoms with the same bits.
func (v Value) Same(u Value) bool {
	return v.p == u.p && math.Float64bits(v.n) == math.Float64bits(u.n)
}

// Identity returns a number that differs between live objects, for hashing.
func (v Value) Identity() uint64 { return uint64(uintptr(v.p)) + math.Float64bits(v.n)<<32 }

// Class is a value's type, numbered as •Type does.
type Class uint8

const (
	ClassArray Class = iota
	ClassNumber
	ClassCharacter
	ClassFunction
	ClassModifier1
	ClassModifier2
	ClassNamespace
)

func (c Class) String() string {
	return [...]string{"array", "number", "character", "function", "1-modifier", "2-modifier", "namespace"}[c]
}

// Class returns •Type v.
func (v Value) Class() Class {
	switch {
	case v.IsNum():
		return ClassNumber
	case v.IsChar():
		return ClassCharacter
	case v.IsArray():
		return ClassArray
	}
	return v.Op().Class
}

// Object is the first field of every function, modifier and namespace. One
// Object can stand for several values, each with its own Op: a block's frame is
// its namespace and every closure made in it, so making those allocates nothing.
// Objects are left to the collector, and so is whatever they hold.
type Object struct {
	kind kind
	// Transient marks a Frame or Compound whose memory the evaluator reuses once some call returns.
	// So a modifier may keep a function operand no longer than its call, unless it is ˙ or ◶.
	Transient bool
	ops       *Op
}

// NewObject returns the header of an object whose Ops are the array that starts at ops.
func NewObject(ops *Op) Object { return Object{kind: kindObject, ops: ops} }

// Value returns the value that behaves as Op number i of o.
func (o *Object) Value(i int) Value {
	return Value{unsafe.Pointer(o), math.Float64frombits(uint64(i) * uint64(unsafe.Sizeof(Op{})))}
}

// As returns the struct that v's Object is the first field of.
func As[T any](v Value) *T { return (*T)(v.p) }

// Pointer returns what As does, untyped, for generated code.
func (v Value) Pointer() unsafe.Pointer { return v.p }

// Op returns v's behaviour. That of an array, number or character is to return itself.
func (v Value) Op() *Op {
	if v.p != nil && *(*kind)(v.p) == kindObject {
		return (*Op)(unsafe.Add(unsafe.Pointer((*Object)(v.p).ops), math.Float64bits(v.n)))
	}
	return &dataOp
}

// slot returns the variable at a byte offset in v's object.
func (v Value) slot(offset uint32) *Value { return (*Value)(unsafe.Add(v.p, offset)) }
