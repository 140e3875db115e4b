package move

func compressVector(dst, src *byte, mask *uint64, n, size int) int {
	panic("move: no vector kernels")
}

func indicesVector(dst *byte, mask *uint64, n, first, size int) int {
	panic("move: no vector kernels")
}

func equalVector(mask *uint64, keys *int8, n, key int) int {
	panic("move: no vector kernels")
}

func selectVector(dst, src, index *byte, n, last, indexSize, size int) int {
	panic("move: no vector kernels")
}

func selectBitsVector(dst, src *uint64, index *byte, n, last, indexSize int) int {
	panic("move: no vector kernels")
}

func lookupLongVector(dst *byte, table *[128]byte, index *int8, n, last int) int {
	panic("move: no vector kernels")
}

func lookupVector(dst *byte, table *[32]byte, index *int8, n, last, size int) int {
	panic("move: no vector kernels")
}

func reverseVector(dst, src *byte, n, steps, size int) {
	panic("move: no vector kernels")
}

func progressionVector(dst *byte, first *[4]uint64, step uint64, n int) {
	panic("move: no vector kernels")
}

func shuffleVector(dst, src, order *byte, n, dstStep, srcStep, halves int) {
	panic("move: no vector kernels")
}

func runsVector(dst, src *byte, n, run, size int) {
	panic("move: no vector kernels")
}

func zipVector(dst, a, b *byte, n, size int) {
	panic("move: no vector kernels")
}

func shiftVector(dst, src *uint64, n, shift int) {
	panic("move: no vector kernels")
}

func reverseBitsVector(dst, end *uint64, n, shift int) {
	panic("move: no vector kernels")
}

func transposeVector(dst, src *byte, dstStride, srcStride, n, strips, size int) {
	panic("move: no vector kernels")
}

func transposeHalvesVector(dst, src *byte, dstStride, srcStride, skip, strips, size int) {
	panic("move: no vector kernels")
}

func transposeSquareVector(square *[64]uint64) {
	panic("move: no vector kernels")
}

func weaveVector(dst, src, orders *byte, n, dstGap, dstLane, srcGap, srcLane, k int) {
	panic("move: no vector kernels")
}
