package core

import "testing"

func needReuse(t *testing.T) *Instance {
	if !reuse || poison {
		t.Skip("this build does not reuse arrays")
	}
	return NewInstance()
}

func isFreed(a *Array) bool { return a.refs < 0 }

func TestOnlyUnheldArraysAreFreed(t *testing.T) {
	in := needReuse(t)
	shared, private := in.Text("shared").Hold(), in.Text("private")
	list := in.List(shared, private, private).Hold()
	if in.Drop(list); isFreed(list.Array()) {
		t.Fatal("Drop freed a held array")
	}
	in.Release(list)
	if !isFreed(list.Array()) || !isFreed(private.Array()) || !shared.Array().WritableByHolder() {
		t.Errorf("the counts are %d, %d and %d", list.Array().refs, private.Array().refs, shared.Array().refs)
	}
}

func TestDoneSparesTheResult(t *testing.T) {
	in := needReuse(t)
	element := in.Text("element")
	list := in.List(element)
	if in.Done2(element, list, list); !isFreed(list.Array()) || !element.Array().Writable() {
		t.Errorf("the counts are %d and %d", list.Array().refs, element.Array().refs)
	}
	if first := in.New(Boxed, 1); in.New(Boxed, 1) == first {
		t.Error("an array that was both arguments was freed twice")
	}
	if in.Done1(element, element); !element.Array().Writable() {
		t.Error("an argument that was the result was freed")
	}
}

func TestViewHoldsItsOwner(t *testing.T) {
	in := needReuse(t)
	owner := in.New(I32, 1000)
	outer := in.Slice(owner, 100, 800)
	inner := in.Slice(outer, 100, 600)
	if in.DropArray(outer); owner.Writable() || inner.Writable() || isFreed(owner) {
		t.Error("shared storage may be overwritten")
	}
	if in.DropArray(inner); !isFreed(owner) {
		t.Error("the owner outlived its last view")
	}
}

func TestFailureEndsALoan(t *testing.T) {
	in := needReuse(t)
	variable := in.Text("abc").Hold()
	err := in.Try(func() {
		if in.Lend(variable).Array().Writable() {
			panic(Errorf("failed"))
		}
	})
	if err == nil || !variable.Array().WritableByHolder() {
		t.Errorf("got %v, and a count of %d", err, variable.Array().refs)
	}
}

func TestFreedArraysAreReusedClean(t *testing.T) {
	in := needReuse(t)
	for n := 0; n < 100000; n += 1 + n/8 {
		for typ := Bit; typ <= Boxed; typ++ {
			a := in.New(typ, n)
			if a.Room() < n {
				t.Fatalf("%d %s elements have room for %d", n, typ, a.Room())
			}
			if typ == Boxed {
				Repeat(a, 0, in.Text("element"), n)
				in.SetFillLike(a, in.Text("fill"))
			}
			in.DropArray(a)
			b := in.New(typ, n)
			_, filled := b.FillLike()
			if b != a || !b.Writable() || typ == Boxed && (filled || n > 0 && !b.At(n-1).IsNum()) {
				t.Fatalf("%d %s elements: the second array is new, held or not empty", n, typ)
			}
		}
	}
}

func TestFreeListsAreTrimmed(t *testing.T) {
	in := needReuse(t)
	in.DropArray(in.New(I8, 2*keepLargeFree))
	if in.New(I8, 1000); in.largeFree > keepLargeFree {
		t.Errorf("%d bytes are kept after a request that none of them fit", in.largeFree)
	}
}

func TestDeepValueIsFreed(t *testing.T) {
	in := needReuse(t)
	inner := in.Text("core")
	v := inner
	for range 100000 {
		v = in.Enclose(v).Value()
	}
	if in.Drop(v); !isFreed(inner.Array()) {
		t.Error("the innermost array was not freed")
	}
}

func TestQueueIsCopiedRarely(t *testing.T) {
	in := needReuse(t)
	const turns = 20000
	a, copied := in.New(I32, 5000), 0
	for i := range turns {
		before := a
		a = in.Extend(a, I32, 2)
		if a = in.Cut(a, 1, a.Count()-1); a != before {
			copied += a.Count()
		}
		a = in.Set(a, 0, Int(i))
	}
	if copied > 10*turns {
		t.Errorf("%d turns copied %d elements", turns, copied)
	}
}
