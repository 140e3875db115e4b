package bind

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A Holder holds the fields of the namespaces made from one slice of structs. Strings that repeat share an array.
type Holder struct {
	loan  *loan       // which lets go of them at the end of the call, or nil
	known []knownText // nil for a short slice
}

// A knownText is a string with its first and last bytes, which are all of it if it is short.
type knownText struct {
	head, tail uint64
	text       string
	array      *core.Array
}

func newHolder(in *Instance, structs int) *Holder {
	size, l := 1<<bits.Len(uint(min(structs/8, 4096))), &stateOf(in).loan
	switch {
	case structs < manyStructs:
		return new(Holder)
	case !l.lending:
		return &Holder{known: make([]knownText, size)}
	case size > len(l.known):
		l.known = slices.Grow(l.known, size-len(l.known))[:size]
	}
	return &Holder{l, l.known}
}

// allHolds stands for any number of fields, so that they need not be counted.
const allHolds = 1 << 30

// Hold holds v for as many fields as have it, and returns it.
func (h *Holder) Hold(v Value) Value {
	if v.IsArray() {
		v.Array().HoldTimes(allHolds)
		if h.loan != nil {
			h.loan.held = append(h.loan.held, v.Array())
		}
	}
	return v
}

// Text is Hold of FromString.
func (h *Holder) Text(in *Instance, text string) Value {
	if h.known == nil {
		return h.Hold(FromString(in, text))
	}
	var head, tail uint64
	switch b := unsafe.Slice(unsafe.StringData(text), len(text)); {
	case len(b) >= 8:
		head, tail = binary.LittleEndian.Uint64(b), binary.LittleEndian.Uint64(b[len(b)-8:])
	case len(b) >= 4:
		head, tail = uint64(binary.LittleEndian.Uint32(b)), uint64(binary.LittleEndian.Uint32(b[len(b)-4:]))
	case len(b) > 0:
		head, tail = uint64(b[0])|uint64(b[len(b)/2])<<8, uint64(b[len(b)-1])
	}
	// A string is looked for in two places, so that few of those which repeat push each other
	// out. A collision costs only a conversion, so the hash needs no seed.
	hi, lo := bits.Mul64(head^0x9e3779b97f4a7c15, tail^0xd6e8feb86659fd93)
	hash := (hi ^ lo) * 0x9e3779b97f4a7c15
	var k *knownText
	for range 2 {
		hash = bits.RotateLeft64(hash, 16)
		if k = &h.known[hash&uint64(len(h.known)-1)]; k.array == nil {
			break
		} else if k.head == head && k.tail == tail && len(k.text) == len(text) && (len(text) <= 16 || k.text == text) {
			return k.array.Value()
		}
	}
	*k = knownText{head, tail, text, h.Hold(FromString(in, text)).Array()}
	return k.array.Value()
}
