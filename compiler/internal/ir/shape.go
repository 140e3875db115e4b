package ir

// What a type says of its arrays: their shape, elements and fill.

import (
	"slices"
	"strconv"
	"strings"
)

const (
	// AnyLength is the length of an axis that is not known.
	AnyLength = -1
	// MaxItems is the length up to which a list has a type for each element.
	MaxItems = 8
	// MaxLanes is the length up to which a list of numbers is a point.
	MaxLanes = 4
	// MaxDepth is how deep a type describes nested arrays.
	MaxDepth = 4
)

// Fill says how far an array's fill can be told from the type of its elements.
type Fill uint8

const (
	FillPlain Fill = iota // it is 0, or none, or the prototype of a value of that type
	FillPlainUnlessEmpty
	FillOdd
)

// The Makers of a list.
const (
	ListMaker = '⟨'
	PairMaker = '⋈'
)

// Arrays describes a set of arrays. It is not changed once a Type has it.
type Arrays struct {
	// Elem covers the elements. It follows no Object.
	Elem Type
	// Shape is nil if the rank is not known.
	Shape []int
	// Items, if not nil, has the type of each element of a short list.
	Items []Type
	Fill  Fill
	// Maker, if not 0, would make the same list again from its elements, with the same fill.
	// An array of arrays of any rank that has no fill may have ListMaker.
	Maker rune
}

var anyArrays = Arrays{Elem: Any, Fill: FillOdd}

// Type returns the type that has just these arrays.
func (a Arrays) Type() Type {
	a.Elem = a.Elem.asElement()
	if a.Len() != len(a.Items) || len(a.Items) > MaxItems || !slices.ContainsFunc(a.Items, func(t Type) bool { return !t.Equal(a.Elem) }) {
		a.Items = nil
	}
	if a.Fill == FillPlainUnlessEmpty && a.Count() > 0 {
		a.Fill = FillPlain
	}
	if a.Shape == nil && a.Elem.Equal(Any) {
		return Of(KindArray)
	}
	return Type{Kinds: KindArray, Arrays: &a}
}

func (t Type) asElement() Type {
	return Type{Kinds: t.Kinds & KindAny, Arrays: t.Arrays, ints: t.ints.outward(powerOfTwo)}
}

// Literal returns the type of the list that a maker makes of these elements.
func Literal(maker rune, items ...Type) Type {
	a := Arrays{Shape: []int{len(items)}, Maker: maker}
	for _, item := range items {
		if a.Elem = a.Elem.Join(item); len(items) <= MaxItems {
			a.Items = append(a.Items, item.asElement())
		}
	}
	return a.Type()
}

// Len returns the length that the arrays have if they are lists, or AnyLength.
func (a Arrays) Len() int {
	if len(a.Shape) != 1 {
		return AnyLength
	}
	return a.Shape[0]
}

// Count returns how many elements the arrays have, or AnyLength.
func (a Arrays) Count() int {
	count := 1
	for _, n := range a.Shape {
		if count *= n; n == AnyLength || count > 1<<30 {
			return AnyLength
		}
	}
	if a.Shape == nil {
		return AnyLength
	}
	return count
}

// Item returns the type of element i.
func (a Arrays) Item(i int) Type {
	if uint(i) < uint(len(a.Items)) {
		return a.Items[i]
	}
	return a.Elem
}

// Array describes the arrays of t. If it has none, they have no elements.
func (t Type) Array() Arrays {
	switch {
	case t.Arrays != nil:
		return *t.Arrays
	case t.May(KindArray):
		return anyArrays
	}
	return Arrays{}
}

// Elem returns the type of the elements of t's arrays.
func (t Type) Elem() Type { return t.Array().Elem }

// Atoms returns the part of t that is neither an array nor Nothing.
func (t Type) Atoms() Type { return Type{Kinds: t.Kinds & KindAny &^ KindArray, ints: t.ints} }

// Enclosed describes the arrays of t together with its atoms enclosed.
func (t Type) Enclosed() Arrays {
	if t.Atoms().Kinds == 0 {
		return t.Array()
	}
	return Arrays{Elem: t.Atoms(), Shape: []int{}}.Type().Join(t).Array()
}

// Len returns the length of every value of t, if they are all lists of one length, or AnyLength.
func (t Type) Len() int {
	if t.Kinds != KindArray {
		return AnyLength
	}
	return t.Array().Len()
}

// Point returns n if every value of t is a short list of n numbers that can be made again from them, or else 0.
func (t Type) Point() int {
	if n := t.Len(); n > 1 && n <= MaxLanes && t.Arrays.Elem.Is(KindNumber) && t.Arrays.Fill != FillOdd {
		return n
	}
	return 0
}

// Equal reports whether t and u are the same description.
func (t Type) Equal(u Type) bool {
	a, b := t.Arrays, u.Arrays
	if t.Kinds != u.Kinds || t.Object != u.Object || t.Lanes != u.Lanes || t.ints != u.ints || a == nil || b == nil || a == b {
		return t == u
	}
	return a.Fill == b.Fill && a.Maker == b.Maker && (a.Shape == nil) == (b.Shape == nil) && slices.Equal(a.Shape, b.Shape) &&
		a.Elem.Equal(b.Elem) && slices.EqualFunc(a.Items, b.Items, Type.Equal)
}

// Join returns a type that covers t and u. It follows no Object.
func (t Type) Join(u Type) Type {
	joined := Type{Kinds: t.Kinds | u.Kinds, ints: joinRanges(t, u)}
	switch a, b := t.Arrays, u.Arrays; {
	case !u.May(KindArray) || a == b:
		joined.Arrays = a
	case !t.May(KindArray):
		joined.Arrays = b
	case a != nil && b != nil:
		joined.Arrays = a.join(b).Type().Arrays
	}
	return joined
}

func (a *Arrays) join(b *Arrays) Arrays {
	joined := Arrays{Elem: a.Elem.Join(b.Elem), Fill: max(a.Fill, b.Fill)}
	if a.Maker == b.Maker {
		joined.Maker = a.Maker
	}
	if a.Shape != nil && b.Shape != nil && len(a.Shape) == len(b.Shape) {
		joined.Shape = slices.Clone(a.Shape)
		for axis, n := range b.Shape {
			if n != a.Shape[axis] {
				joined.Shape[axis] = AnyLength
			}
		}
	}
	if n := joined.Len(); n <= MaxItems && (a.Items != nil || b.Items != nil) {
		for i := 0; i < n; i++ {
			joined.Items = append(joined.Items, a.Item(i).Join(b.Item(i)))
		}
	}
	return joined
}

// Cut returns t with nothing said of arrays that are nested deeper than depth.
func (t Type) Cut(depth int) Type {
	if t.depth() <= depth {
		return t
	}
	if depth == 0 {
		t.Arrays = nil
		return t
	}
	a := *t.Arrays
	a.Elem, a.Items = a.Elem.Cut(depth-1), slices.Clone(a.Items)
	for i, item := range a.Items {
		a.Items[i] = item.Cut(depth - 1)
	}
	t.Arrays = a.Type().Arrays
	return t
}

func (t Type) depth() int {
	if t.Arrays == nil {
		return 0
	}
	depth := t.Arrays.Elem.depth()
	for _, item := range t.Arrays.Items {
		depth = max(depth, item.depth())
	}
	return 1 + depth
}

// String returns the shape, if the rank is known, and the elements: (2,?)[number].
func (a Arrays) String() string {
	var axes, items []string
	for _, n := range a.Shape {
		axes = append(axes, strings.Replace(strconv.Itoa(n), "-1", "?", 1))
	}
	for i := range max(1, len(a.Items)) {
		items = append(items, strings.TrimPrefix(a.Item(i).String(), ":"))
	}
	text := "[" + strings.Join(items, ",") + "]"
	if a.Shape != nil {
		text = "(" + strings.Join(axes, ",") + ")" + text
	}
	return text
}
