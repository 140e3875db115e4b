package order

import "unsafe"

// width is the size of a key in bytes.
func width[K Key | int32 | float64]() int { return int(unsafe.Sizeof(K(0))) }

// bytesOf returns the memory of s.
func bytesOf[K Key | int32 | float64](s []K) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*width[K]())
}

// alignLine drops up to 15 words from s so that it starts on a cache line.
func alignLine(s []uint32) []uint32 {
	return s[-uintptr(unsafe.Pointer(unsafe.SliceData(s)))%64/4:]
}

// unsigned returns indices as keys.
func unsigned(s []int32) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// element returns the place of s[i], which is not checked.
func element[T Index](s []T, i uint32) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(T(0))))
}

// keysOf returns the memory of s as keys, which need not be aligned.
func keysOf[K Key](s []byte) []K {
	return unsafe.Slice((*K)(unsafe.Pointer(unsafe.SliceData(s))), len(s)/width[K]())
}
