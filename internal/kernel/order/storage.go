package order

import "unsafe"

// width is the size of a key in bytes.
func width[K Key | int32]() int { return int(unsafe.Sizeof(K(0))) }

// bytesOf returns the memory of s.
func bytesOf[K Key | int32](s []K) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*width[K]())
}

// alignLine drops up to 15 words from s so that it starts on a cache line.
func alignLine(s []uint32) []uint32 {
	return s[-uintptr(unsafe.Pointer(unsafe.SliceData(s)))%64/4:]
}
