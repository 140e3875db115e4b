// Converting between BQN values and C's bytes.
//
//	number                  checked for range, or rounded to a float
//	view, array of numbers  one copy if the list is stored that way or can be widened to it, else by element
//	struct, other array     member by member
//	a                       a new handle for C to free, or one that C gives up
//	pointer                 a pointer object's address, or that of a list's converted copy

package ffi

import (
	"encoding/binary"
	"math"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A marshaller converts the values of one call, or of one use of a pointer.
type marshaller struct {
	in        *core.Instance
	name      string   // of the function or method, for errors
	temporary bool     // the bytes last only for a call, so a list may stand for a pointer
	reading   bool     // the bytes are C's to keep, with any handle in them
	buffers   [][]byte // what addresses have been taken of
}

func (m *marshaller) mismatch(t, wanted string, v core.Value) *core.Error {
	return native.Expected("•FFI "+m.name+": a value of type "+t, wanted, v)
}

// aligned returns zeroed memory, with a zero after it to end a C string.
func aligned(size int) []byte { return core.Cast[byte](make([]uint64, size/wordSize+1))[:size] }

// allocate is aligned for memory that lives as long as m.
func (m *marshaller) allocate(size int) []byte {
	m.in.Reserve(size)
	data := aligned(size)
	m.buffers = append(m.buffers, data)
	return data
}

func (t *cType) isNumber() bool { return t.kind == signed || t.kind == unsigned || t.kind == float }

// element returns the number type t as a view.
func (t *cType) element() view { return view{t.kind, 8 * t.size} }

// storage returns the type of array whose bytes are those of v's elements, or Boxed if there is none.
func (v view) storage() core.Type {
	for t, same := range [...]view{
		core.Bit: {unsigned, 1}, core.I8: {signed, 8}, core.I16: {signed, 16}, core.I32: {signed, 32}, core.F64: {float, 64},
		core.C8: {character, 8}, core.C16: {character, 16}, core.C32: {character, 32},
	} {
		if v == same {
			return core.Type(t)
		}
	}
	return core.Boxed
}

// exactLimit is where doubles stop telling integers apart.
const exactLimit = 1 << 53

// encode returns the bits of an atom.
func (m *marshaller) encode(e view, v core.Value) uint64 {
	if e.kind == float {
		if !v.IsNum() {
			panic(m.mismatch(e.String(), "a number", v))
		}
		if e.width == 32 {
			return uint64(math.Float32bits(float32(v.Num())))
		}
		return math.Float64bits(v.Num())
	}
	n, ok := v.Int()
	low, high := 0, min(1<<min(e.width, 62), exactLimit)-1
	if e.kind == signed {
		high = min(1<<min(e.width-1, 62), exactLimit) - 1
		low = max(^high, 1-exactLimit)
	}
	if e.kind == character {
		if !v.IsChar() || n > high {
			panic(m.mismatch(e.String(), "a character that fits", v))
		}
	} else if !ok || n < low || n > high {
		panic(m.mismatch(e.String(), "an integer from "+core.Int(low).String()+" to "+core.Int(high).String(), v))
	}
	return uint64(n)
}

// decode returns the atom whose bits start src.
func (m *marshaller) decode(e view, src []byte) core.Value {
	var word [wordSize]byte
	copy(word[:e.width/8], src)
	bits := binary.LittleEndian.Uint64(word[:])
	n := e.extend(bits)
	switch {
	case e.kind == float && e.width == 32:
		return core.Num(float64(math.Float32frombits(uint32(bits))))
	case e.kind == float:
		return core.Num(math.Float64frombits(bits))
	case e.kind == character && bits > core.MaxChar:
		panic(core.Errorf("•FFI %s: %d is not a code point", m.name, bits))
	case e.kind == character:
		return core.Char(rune(bits))
	case e.kind == unsigned && bits >= exactLimit || n >= exactLimit || n <= -exactLimit:
		panic(core.Errorf("•FFI %s: the %v with bits %#x is too large for a number to hold exactly; read it as %[2]v:i32", m.name, e, bits))
	}
	return core.Num(float64(n))
}

// extend widens the low bits of an integer to a word.
func (v view) extend(bits uint64) int64 {
	if v.kind == signed {
		return int64(bits<<(64-v.width)) >> (64 - v.width)
	}
	return int64(bits)
}

func putBits(dst []byte, width int, bits uint64) {
	for i := range width / 8 {
		dst[i] = byte(bits >> (8 * i))
	}
}

// store writes v as a t at the start of dst, which is zero.
func (m *marshaller) store(t *cType, dst []byte, v core.Value) {
	switch {
	case t.kind == pointer:
		m.storePointer(t, dst, v)
	case t.kind == value:
		putBits(dst, 8*t.size, linkOf(m.in).give(v))
	case t.view.width != 0:
		m.storeView(t, dst, v)
	case t.isNumber():
		putBits(dst, 8*t.size, m.encode(t.element(), v))
	default:
		a := m.list(t, t.length, v)
		for i := range t.length {
			member := t.member(i)
			m.store(member.cType, dst[member.offset:], a.At(i))
		}
	}
}

func (m *marshaller) list(t *cType, length int, v core.Value) *core.Array {
	if !v.IsArray() || v.Array().Count() != length {
		panic(m.mismatch(t.text, "a list of length "+core.Int(length).String(), v))
	}
	return v.Array()
}

func (m *marshaller) storeView(t *cType, dst []byte, v core.Value) {
	m.storeAtoms(t.view, dst, m.list(t, 8*t.size/t.view.width, v))
}

func (m *marshaller) storeAtoms(e view, dst []byte, a *core.Array) {
	if a.Type() == e.storage() && a.Type() != core.Boxed {
		copy(dst, a.Bytes())
		return
	}
	if t := e.storage(); t != core.Boxed && core.Common(a.Type(), t) == t {
		wide := m.in.Converted(a, t)
		copy(dst, wide.Bytes())
		m.in.DropArray(wide)
		return
	}
	for i := range a.Count() {
		if bits := m.encode(e, a.At(i)); e.width == 1 {
			dst[i/8] |= byte(bits) << (i % 8)
		} else {
			putBits(dst[i*e.width/8:], e.width, bits)
		}
	}
}

// storePointer is store for a pointer. If it had to make the memory pointed to, it returns that.
func (m *marshaller) storePointer(t *cType, dst []byte, v core.Value) (data []byte) {
	p := pointerOf(m.in, v)
	switch {
	case t.counted && t.elem != nil:
		count := native.Natural("•FFI "+m.name+": the length for "+t.text, v)
		data = m.allocate(core.Product([]int{count, t.elem.size}))
	case p != nil && !compatible(p.elem, t.elem):
		panic(core.Errorf("•FFI %s: a pointer to %s cannot be used as %s", m.name, p.elem.text, t.text))
	case p != nil:
		putAddress(dst, p.address)
		return nil
	case t.elem == nil && t.view.width != 0:
		m.storeView(t, dst, v)
		return nil
	case t.elem == nil || !m.temporary:
		panic(m.mismatch(t.text, "a pointer object", v))
	case !v.IsArray():
		panic(m.mismatch(t.text, "a list or a pointer object", v))
	default:
		data = m.pointee(t, v.Array())
	}
	putAddress(dst, addressOf(data))
	return data
}

// atomsOf returns the type of the atoms in a list of elem seen through v, or the zero view if it is nested.
func atomsOf(elem *cType, v view) view {
	if v.width == 0 && elem.isNumber() && elem.view.width == 0 {
		return elem.element()
	}
	return v
}

// pointee returns the elements of a as the memory that t points to.
func (m *marshaller) pointee(t *cType, a *core.Array) []byte {
	const worthSharing = 4096
	e := atomsOf(t.elem, t.view)
	if e.width == 0 {
		data := m.allocate(core.Product([]int{a.Count(), t.elem.size}))
		for i := range a.Count() {
			m.store(t.elem, data[i*t.elem.size:], a.At(i))
		}
		return data
	}
	if a.Count()*e.width%max(8, 8*t.elem.size) != 0 {
		panic(m.mismatch(t.text, "a list that fills a whole number of "+t.elem.text, a.Value()))
	}
	if !t.mutable && a.Count() >= worthSharing && a.Type() == e.storage() && a.Type().IsNum() && e.width >= 8*t.elem.align {
		return a.Bytes()
	}
	data := m.allocate(a.Count() * e.width / 8)
	m.storeAtoms(e, data, a)
	return data
}

// load returns the t at the start of src.
func (m *marshaller) load(t *cType, src []byte) core.Value {
	switch {
	case t.kind == pointer && (t.elem != nil || t.view.width == 0):
		return newPointer(m.in, getAddress(src), t.elem, sizeOf(t.elem))
	case t.kind == value && m.reading:
		return linkOf(m.in).borrow(binary.LittleEndian.Uint64(src))
	case t.kind == value:
		return linkOf(m.in).take(binary.LittleEndian.Uint64(src))
	case t.view.width != 0:
		return m.loadList(t, t.view, src[:t.size])
	case t.isNumber():
		return m.decode(t.element(), src)
	}
	return m.collect(t.length, func(i int) core.Value {
		member := t.member(i)
		return m.load(member.cType, src[member.offset:])
	})
}

// loadList returns all of src, which is elements of type elem, seen through v.
func (m *marshaller) loadList(elem *cType, v view, src []byte) core.Value {
	e := atomsOf(elem, v)
	if e.width == 0 {
		return m.collect(len(src)/max(1, elem.size), func(i int) core.Value { return m.load(elem, src[i*elem.size:]) })
	}
	count := 8 * len(src) / e.width
	if t := e.storage(); t < core.C32 { // every bit pattern is valid
		out := m.in.New(t, count)
		copy(out.Bytes(), src)
		return out.Value()
	}
	return m.collect(count, func(i int) core.Value { return m.decode(e, src[i*e.width/8:]) })
}

func (m *marshaller) collect(count int, element func(i int) core.Value) core.Value {
	b := core.NewBuilder(count)
	for i := range count {
		b.Put(m.in, i, element(i))
	}
	return b.Finish(m.in).Value()
}
