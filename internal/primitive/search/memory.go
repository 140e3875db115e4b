// Remembering the lists that are searched again and again.
//
// Once searches of a held list have cost a few times what a table of it would,
// the instance makes one. It holds the list so that it cannot change, which costs
// a program that does change it one copy, already paid for by those searches.

package search

import (
	"math"

	"github.com/bqnc/bqnc/internal/value/core"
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
	table table
	keys  encoder
	dense bool // a table for each search, with an entry for each key in range, could be quicker
	space scratch
}

// memorable reports whether a may be searched again, and could repay a table if it has this many flat elements.
func memorable(a *core.Array, flat int) bool {
	n, t := a.Count(), a.Type()
	return n >= 24 && (t == core.Boxed || n >= flat && t.Width() > 1) && n <= maxRemembered && !a.Unheld()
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
	t := a.Type()
	if t.Width() == 2 {
		t++ // only wider keys are hashed
	}
	s := scratch{in: in}
	p.keys, p.table.missing = newEncoder(in, t, 1), int32(a.Count())
	// A list too deep to hash can still be scanned.
	var keys column
	if in.Try(func() { keys = p.keys.column(&s, a) }) != nil {
		return
	}
	if keys.shift == 3 {
		p.table.wide = hashAll(&p.space, nil, keys.uint64s())
	} else {
		p.table.narrow = hashAll(&p.space, nil, keys.uint32s())
	}
	if t := keyType(a); t != core.F64 && t != core.Boxed {
		c := orderColumn(&s, a, t)
		_, span := c.bounds()
		p.dense = directSize(c, span, 16*a.Count()) > 0
	}
	p.list = a.Hold()
	s.free()
}

// find is findValue for p's list.
func (p *place) find(in *core.Instance, v core.Value) int {
	n := p.table.missing
	switch t := p.list.Type(); {
	case !p.list.Fits(v) || v.IsNum() && v.Num() != v.Num():
		return int(n)
	case t == core.F64:
		return int(p.table.wide.Get(math.Float64bits(v.Num()+0), n))
	case t != core.Boxed:
		return int(p.table.narrow.Get(uint32(int32(v.Num())), n))
	}
	k := p.keys.Key(v)
	if i := p.table.wide.Get(uint64(k), n); i == n || k.Exact() || in.EqualElement(p.list, int(i), v) {
		return int(i)
	}
	return scan(in, p.list, v)
}

// findValue returns the index of the first element of a that matches v, or else their count.
func findValue(in *core.Instance, a *core.Array, v core.Value) int {
	if !memorable(a, 2048) || a.Order() != 0 && a.Type() != core.Boxed {
		return scan(in, a, v)
	}
	p := placeOf(in, a)
	// Hashing would visit all of a value that comparisons might dismiss at once.
	quick := !v.IsArray() && v.Compound() == nil || v.IsArray() && v.Array().Type() != core.Boxed && v.Array().Count() <= 8*a.Count()
	if p.list == a && quick {
		return p.find(in, v)
	}
	i := scan(in, a, v)
	if quick && a.Type() == core.Boxed && a.Rows() == nil {
		p.charge(in, a, i)
	} else if quick && a.Type() == core.Boxed {
		p.charge(in, a, i/4)
	} else if quick {
		p.charge(in, a, i/flatScan)
	}
	return i
}

// recall returns the answers for needles from the table of list, or nil if it has none worth using.
func recall(in *core.Instance, list, needles *core.Array, want answer) *core.Array {
	n, m := list.Count(), needles.Count()
	if !memorable(list, 256) || core.Common(list.Type(), needles.Type()) != list.Type() {
		return nil
	}
	p := placeOf(in, list)
	if p.list != list {
		p.charge(in, list, passCost*n)
		return nil
	}
	if p.dense && m > n/2 {
		return nil
	}
	s := scratch{in: in}
	defer s.free()
	sought := p.keys.column(&s, needles)
	if !sought.hashed {
		out := in.New(want.resultType(n), m)
		p.table.findAll(&s, out, sought)
		return out
	}
	found := in.New(core.I32, m)
	if p.table.findAll(&s, found, sought); !confirmed(in, list, needles, 1, sought, found.Int32s()) {
		return nil
	}
	return want.from(in, found, n)
}
