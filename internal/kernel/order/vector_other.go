//go:build !amd64 && !arm64

package order

func skipVector[K Key]([]K, K) int                                 { return 0 }
func keepVector[K Key]([]uint64, []K, K) int                       { return 0 }
func belowVector([]uint64, []int32, int32) int                     { return 0 }
func fewVector([]int32, []uint32, []uint32) int                    { return 0 }
func membersVector([]uint64, []byte, *ByteSet) int                 { return 0 }
func narrowVector[K Key]([]byte, []K, K) int                       { return 0 }
func translateVector([]byte, []byte, *[256]int32, int) int         { return 0 }
func (*Binner[K]) startVector([]int32, []K) int                    { return 0 }
func advanceVector[K HashKey]([]int32, []K, []K, K, int) int       { return 0 }
func (line) interpolateVector([]int32, []float64) int              { return 0 }
func orderKeysVector([]uint64, []float64) int                      { return 0 }
func fromOrderKeysVector([]float64, []uint64) int                  { return 0 }
func matchKeysVector([]uint64, []float64) int                      { return 0 }
func exceedsVector[K Key]([]K, []K, K) int                         { return 0 }
func (packing[K]) packVector([]uint64, []K, int) int               { return 0 }
func lookupVector[K uint16 | uint32]([]int32, []K, K, []int32) int { return 0 }
func countNotAfterVector([]byte, []uint32, []uint32) int           { return 0 }
func unpackVector([]int32, []uint64, uint64) int                   { return 0 }

func (t *Table[K]) locate(at []uint32, keys []K) { t.locateGo(at, keys) }

func (t *Table[K]) insert(dst []int32, keys []K, at []uint32, next, each uint32) int {
	return t.insertGo(dst, keys, at, next, each)
}

func (t *Table[K]) lookup(dst []int32, keys []K, at []uint32, missing uint32) {
	t.lookupGo(dst, keys, at, missing)
}

func countDigits[K Key](counts *[RadixCounts]uint32, keys []K, lo K, shift, size uint) {
	countDigitsGo(counts, keys, lo, shift, size)
}

func scatter[K Key](dst, src []K, next *[digits]uint32, lo K, shift uint, mask uint64) {
	scatterGo(dst, src, next, lo, shift, mask)
}
