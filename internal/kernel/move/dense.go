// The portable forms of Compress and Indices for a dense mask. As the vector kernels do,
// they write a cell for every bit of a byte, and then step over those that it marks.

package move

import "sync"

// ones lists where the ones of a byte are.
type ones struct {
	places [256]uint64 // a byte each
	counts [256]uint8
}

var onesTable = sync.OnceValue(func() *ones {
	t := new(ones)
	for b := range 256 {
		for place := range uint64(8) {
			if b>>place&1 != 0 {
				t.places[b] |= place << (8 * t.counts[b])
				t.counts[b]++
			}
		}
	}
	return t
})

// compressDense is compressVector.
func compressDense(dst, src, mask []byte, size int) int {
	switch size {
	case 1:
		return compressBytes[uint8](dst, src, mask)
	case 2:
		return compressBytes[uint16](dst, src, mask)
	case 4:
		return compressBytes[uint32](dst, src, mask)
	}
	return compressBytes[uint64](dst, src, mask)
}

func compressBytes[T unit](dst, src, mask []byte) (to int) {
	t, cells := onesTable(), as[[8]T](src)[:len(mask)]
	sparse := 3*len(dst) < len(src) // few bytes have more than four ones
	for i, b := range mask {
		d, s, p := cell[[8]T](dst, to), &cells[i], t.places[b]
		d[0], d[1], d[2], d[3] = s[p&7], s[p>>8&7], s[p>>16&7], s[p>>24&7]
		if !sparse || t.counts[b] > 4 {
			d[4], d[5], d[6], d[7] = s[p>>32&7], s[p>>40&7], s[p>>48&7], s[7]
		}
		to += int(t.counts[b]) * sizeOf[T]()
	}
	return to
}

// indicesDense is indicesVector, from 0.
func indicesDense[I Index](dst, mask []byte) (to int) {
	t := onesTable()
	for i, b := range mask {
		d, p, at := cell[[8]I](dst, to), t.places[b], I(8*i)
		d[0], d[1], d[2], d[3] = at+I(p&7), at+I(p>>8&7), at+I(p>>16&7), at+I(p>>24&7)
		d[4], d[5], d[6], d[7] = at+I(p>>32&7), at+I(p>>40&7), at+I(p>>48&7), at+7
		to += int(t.counts[b]) * sizeOf[I]()
	}
	return to
}
