// Remembering the lists that are searched again and again.
//
// Once searches of a held list have cost a few times what a table of it would,
// the instance makes one. It holds the list so that it cannot change, which costs
// a program that does change it one copy, already paid for by those searches.

package search

import (
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/kernel/order"
)

// Costs are in comparisons of two Values.
const (
	tableCost = 32 // for each element, with a margin
	passCost  = 4  // for each element, to make or look up its key
	flatScan  = 16 // flat elements scanned for the cost of one comparison

	maxRemembered = 1 << 18 // elements
)

// memory has a place for each hash of a list's address.
type memory [16]place

type place struct {
	// The list that searches were last charged to, which may be long gone.
	address      uint64
	count, spent int

	list  *core.Array // or nil; it has the table
	table order.Table[uint64]
	keys  encoder
	space scratch
}

// memorable reports whether a table could beat scanning a, which may be searched again.
func memorable(a *core.Array) bool {
	n, t := a.Count(), a.Type()
	return n >= 24 && (t == core.Boxed || n >= 2048 && t.Width() > 1) && n <= maxRemembered && !a.Unheld()
}

func placeOf(in *core.Instance, a *core.Array) *place {
	return &core.State[memory](in)[a.Value().Identity()*0x9E3779B97F4A7C15>>60]
}

// charge notes the cost of a search of a, and makes a table when it is due.
func (p *place) charge(in *core.Instance, a *core.Array, cost int) {
	if address := a.Value().Identity(); p.address != address || p.count != a.Count() {
		p.address, p.count, p.spent = address, a.Count(), 0
	}
	if p.spent += cost; p.spent >= tableCost*p.count {
		p.remember(in, a)
	}
}

// remember makes the table of a, and forgets the lists that nothing else holds.
func (p *place) remember(in *core.Instance, a *core.Array) {
	all := core.State[memory](in)
	for i := range all {
		if other := &all[i]; other.list != nil && (other == p || other.list.WritableByHolder()) {
			other.space.free()
			in.ReleaseArray(other.list)
			*other = place{}
		}
	}
	*p = place{space: scratch{in: in}}
	s, e := scratch{in: in}, newEncoder(in, core.Boxed, 1)
	// A list too deep to hash can still be scanned.
	if in.Try(func() { p.table = hashAll(&p.space, nil, e.hashes(&s, a).uint64s()) }) == nil {
		p.list, p.keys = a.Hold(), e
	}
	s.free()
}

// find is findValue for p's list.
func (p *place) find(in *core.Instance, v core.Value) int {
	n, k := p.list.Count(), p.keys.Key(v)
	i := int(p.table.Get(uint64(k), int32(n)))
	if i == n || k.Exact() || in.Equal(p.list.At(i), v) {
		return i
	}
	return scan(in, p.list, v)
}

// findValue returns the index of the first element of a that matches v, or else their count.
func findValue(in *core.Instance, a *core.Array, v core.Value) int {
	if !memorable(a) {
		return scan(in, a, v)
	}
	p := placeOf(in, a)
	// Hashing would visit all of a value that comparisons might dismiss at once.
	quick := !v.IsArray() && v.Compound() == nil || v.IsArray() && v.Array().Type() != core.Boxed && v.Array().Count() <= 8*a.Count()
	if p.list == a && quick {
		return p.find(in, v)
	}
	i := scan(in, a, v)
	if quick && a.Type() == core.Boxed {
		p.charge(in, a, i)
	} else if quick {
		p.charge(in, a, i/flatScan)
	}
	return i
}

// recall returns the answers for needles from the table of list, or nil if it has none worth using.
func recall(in *core.Instance, list, needles *core.Array, want answer) *core.Array {
	n, m := list.Count(), needles.Count()
	if !memorable(list) || m > n/2 && list.Type() != core.Boxed {
		return nil
	}
	p := placeOf(in, list)
	if p.list != list {
		p.charge(in, list, passCost*n)
		return nil
	}
	s := scratch{in: in}
	sought, found := p.keys.hashes(&s, needles), in.New(core.I32, m)
	p.table.Lookup(found.Int32s(), sought.uint64s(), int32(n))
	ok := !sought.hashed || confirmed(in, list, needles, 1, sought, found.Int32s())
	if s.free(); !ok {
		return nil
	}
	return want.from(in, found, n)
}
