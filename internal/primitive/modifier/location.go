// The locations that structural Under has opened, and putting values into them.

package modifier

import (
	"sort"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// rootLocation stands for 𝕩.
const rootLocation = 1

// locator numbers the values inside root, which its caller holds.
type locator struct {
	in       *core.Instance
	root     core.Value
	next     int         // the first location not in use
	openings []opening   // in the order of their locations, so each follows the one it is in
	opened   map[int]int // an index into openings, by location
	values   []core.Value
}

// opening is a value whose elements have locations. An atom is its own one element.
type opening struct {
	value    core.Value
	location int
	first    int        // the location of its first element
	places   core.Value // the locations of all of them
	bare     bool       // an atom that is still an atom when one is put in it
	changed  bool
}

func newLocator(in *core.Instance, root core.Value) *locator {
	return &locator{in: in, root: root, next: rootLocation + 1, opened: map[int]int{}}
}

// locationOf returns the location that an atom stands for, or 0 for a fill.
func locationOf(atom core.Value) int {
	if !atom.IsNum() {
		return 0
	}
	return int(atom.Num())
}

// parent returns the opening that gave out a location, which is above the root's.
func (l *locator) parent(location int) *opening {
	return &l.openings[sort.Search(len(l.openings), func(i int) bool { return l.openings[i].first > location })-1]
}

// valueAt returns the value that an atom stands for.
func (l *locator) valueAt(atom core.Value) core.Value {
	switch location := locationOf(atom); location {
	case 0:
		return atom
	case rootLocation:
		return l.root
	default:
		o := l.parent(location)
		if !o.value.IsArray() {
			return o.value
		}
		return o.value.Array().At(location - o.first)
	}
}

// open returns t as an array, if it is located.
func (l *locator) open(t tracked) tracked {
	if !t.located || t.IsArray() {
		return t
	}
	location, value := locationOf(t.Value), l.valueAt(t.Value)
	if i, ok := l.opened[location]; ok {
		return tracked{l.openings[i].places, true}
	}
	switch {
	case location == 0:
		return located(l.in.Enclose(t.Value).Value())
	case value.IsArray() && value.Array().Count() == 0:
		return located(value) // its fill may give a shape to > and ∾
	}
	n := core.Product(shape(value))
	places := arith.Add(l.in, core.Int(l.next), structure.Range(l.in, core.Int(n)))
	places = reshaped(l.in, places.Array(), shape(value), nil).Hold()
	l.opened[location] = len(l.openings)
	l.openings = append(l.openings, opening{value: value, location: location, first: l.next, places: places})
	l.next += n
	return tracked{places, true}
}

// openArray is open, except that an atom stays one.
func (l *locator) openArray(t tracked) tracked {
	if t.located && !t.IsArray() && !l.valueAt(t.Value).IsArray() {
		return t
	}
	return l.open(t)
}

// openCell is open for a result of the operand of ˘ or ⎉, which may be an atom or a unit alike.
func (l *locator) openCell(t tracked) tracked {
	before := len(l.openings)
	t = l.open(t)
	if len(l.openings) > before {
		l.openings[before].bare = !l.openings[before].value.IsArray()
	}
	return t
}

// replace returns the root with each part of v at the location that places has for it.
func (l *locator) replace(places, v core.Value) (core.Value, bool) {
	if !l.fits(places, v) {
		return core.Value{}, false
	}
	if places.IsArray() {
		if result, ok := l.replaceInRoot(places.Array(), v); ok {
			return result, true
		}
	}
	l.values = make([]core.Value, l.next)
	for i := range l.values {
		l.values[i] = core.Unset
	}
	l.assign(places, v)
	l.reconcile()
	return l.rebuild(), true
}

// fits reports whether v has an array of the same shape wherever places has one.
func (l *locator) fits(places, v core.Value) bool {
	if !places.IsArray() {
		return true
	}
	p := places.Array()
	fits := v.IsArray() && core.SameShape(p, v.Array())
	if p.Type() == core.Boxed {
		l.in.Enter(core.FrameCost)
		for i := 0; fits && i < p.Count(); i++ {
			fits = l.fits(p.At(i), v.Array().At(i))
		}
		l.in.Leave(core.FrameCost)
	}
	return fits
}

// assign records each part of v, which fits places, as the new value of its location.
func (l *locator) assign(places, v core.Value) {
	if places.IsArray() {
		l.in.Enter(core.FrameCost)
		for i := range places.Array().Count() {
			l.assign(places.Array().At(i), v.Array().At(i))
		}
		l.in.Leave(core.FrameCost)
		return
	}
	location := locationOf(places)
	if location == 0 {
		panic(core.Errorf("𝔽⌾𝔾: 𝔾 selects a fill element, which is not in 𝕩 and cannot be replaced"))
	}
	if earlier := l.values[location]; !earlier.IsUnset() && !l.in.Indistinguishable(earlier, v) {
		panic(conflict(earlier, v))
	}
	l.values[location] = v
}

func conflict(a, b core.Value) *core.Error {
	return core.Errorf("𝔽⌾𝔾: 𝔾 selects one part of 𝕩 twice, and 𝔽 gives it both %s and %s", a, b)
}

// reconcile marks the openings that have new values inside. Where such a one has
// also been given a value as a whole, that is spread over its elements, to be compared.
func (l *locator) reconcile() {
	for i := len(l.openings) - 1; i >= 0; i-- {
		o := &l.openings[i]
		for _, v := range l.values[o.first:][:o.places.Array().Count()] {
			o.changed = o.changed || !v.IsUnset()
		}
		if o.changed && o.location != rootLocation {
			l.parent(o.location).changed = true
		}
	}
	for i := range l.openings {
		o := &l.openings[i]
		whole := l.values[o.location]
		if !o.changed || whole.IsUnset() {
			continue
		}
		if !o.value.IsArray() && !whole.IsArray() {
			o.bare, whole = true, l.in.Enclose(whole).Value()
		}
		if !l.fits(o.places, whole) {
			panic(conflict(o.value, whole))
		}
		l.assign(o.places, whole)
	}
}

// rebuild makes a new array for each opening that has changed, innermost first.
func (l *locator) rebuild() core.Value {
	for i := len(l.openings) - 1; i >= 0; i-- {
		o := &l.openings[i]
		if !o.changed {
			continue
		}
		old := l.in.ToArray(o.value)
		values, out := l.values[o.first:][:old.Count()], core.NewBuilder(old.Count())
		if o.bare && !values[0].IsArray() {
			l.values[o.location] = values[0]
			continue
		}
		for j, v := range values {
			if v.IsUnset() {
				v = old.At(j)
			}
			out.Put(l.in, j, v)
		}
		l.values[o.location] = WithFill(l.in, finish(l.in, &out, old), old)
	}
	if result := l.values[rootLocation]; !result.IsUnset() {
		return result
	}
	return l.root
}
