package core

// flatClasses has the class for each number of words of flat storage. Past the small ones, it has one whose list is always empty.
var flatClasses = func() (classes [maxSmallBytes/8 + 2]uint8) {
	class := classFlat
	for words := range maxSmallBytes/8 + 1 {
		if 8*words > smallBytes[class] {
			class++
		}
		classes[words] = uint8(class)
	}
	classes[len(classes)-1] = classCount - 1
	return classes
}()

// NewFlat is New for n elements that take size bytes. Go inlines it, which on a few elements saves a fifth of a primitive.
func (in *Instance) NewFlat(t Type, n, size int) *Array {
	return newFrom(&in.free[flatClasses[min(uint(size+7)>>3, maxSmallBytes/8+1)]], in, t, n, (*Instance).New)
}

// newFrom takes refill as a parameter because Go then counts the call as cheap.
func newFrom(list *freeList, in *Instance, t Type, n int, refill func(*Instance, Type, int) *Array) (a *Array) {
	if a = list.head; a == nil {
		return refill(in, t, n)
	}
	list.head, a.owner, a.typ, a.rank, a.marks, a.refs, a.n = a.owner, nil, t, 1, 0, 0, n
	return
}
