package ffi

import (
	"encoding/binary"
	"unsafe"

	"github.com/bqnc/bqnc/internal/value/core"
)

// addressOf returns where data is. It stays there: Go does not move its heap.
func addressOf(data []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(data))) }

func putAddress(dst []byte, address uintptr) { putBits(dst, 8*pointerSize, uint64(address)) }

func getAddress(src []byte) uintptr {
	var word [wordSize]byte
	copy(word[:pointerSize], src)
	return uintptr(binary.LittleEndian.Uint64(word[:]))
}

// memoryAt returns C's memory.
func memoryAt(address uintptr, size int) []byte {
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size)
}

// methodOffset is where a pointer object keeps method i.
func methodOffset(i int) uint32 {
	return uint32(unsafe.Offsetof(pointerObject{}.methods) + uintptr(i)*unsafe.Sizeof(core.Value{}))
}
