package core

// fillKind is what a Boxed array knows of its fill. A flat array's follows from its type.
type fillKind uint8

const (
	fillNone fillKind = iota
	fillZero
	fillSpace
	fillLike // the prototype of a.fill, worked out when it is asked for

	fillMask = 3
)

func (a *Array) fillKind() fillKind { return fillKind(a.marks & fillMask) }

func (a *Array) setFill(kind fillKind, like *Array) {
	a.marks, a.fill = a.marks&^fillMask|uint8(kind), like
}

// FillLike returns a value whose [Instance.Prototype] is a's fill. If none is
// known it returns false and 0, which is then what CBQN pads with.
func (a *Array) FillLike() (Value, bool) {
	switch {
	case a.typ.IsNum() || a.fillKind() == fillZero:
		return Num(0), true
	case a.typ.IsChar() || a.fillKind() == fillSpace:
		return Char(' '), true
	case a.fillKind() == fillLike:
		return a.fill.Value(), true
	}
	return Num(0), false
}

// Fill returns a's fill, or false and 0 if it has none. The result may be unheld.
func (in *Instance) Fill(a *Array) (Value, bool) {
	like, ok := a.FillLike()
	if !like.IsArray() {
		return like, ok
	}
	return in.Prototype(like)
}

// SetFillLike makes the prototype of like, which it holds, the fill of a, which
// nobody else holds. An object means no fill. It does nothing to a flat array,
// so an empty result that needs a fill has to be Boxed or of the fill's own kind.
func (in *Instance) SetFillLike(a *Array, like Value) {
	if a.typ != Boxed {
		return
	}
	old := a.fill
	switch {
	case like.IsArray():
		a.setFill(fillLike, like.Array().Hold())
	case like.IsNum():
		a.setFill(fillZero, nil)
	case like.IsChar():
		a.setFill(fillSpace, nil)
	default:
		a.setFill(fillNone, nil)
	}
	if old != nil {
		in.ReleaseArray(old)
	}
}

// ClearFill leaves a, which nobody else holds, with no fill if it is Boxed.
func (in *Instance) ClearFill(a *Array) {
	if a.fillKind() != fillNone {
		in.SetFillLike(a, Nothing)
	}
}

// CopyFill gives a, a new array, the fill of b.
func (a *Array) CopyFill(b *Array) {
	if a.typ != Boxed {
		return
	}
	switch {
	case b.typ.IsNum():
		a.marks = a.marks&^fillMask | uint8(fillZero)
	case b.typ.IsChar():
		a.marks = a.marks&^fillMask | uint8(fillSpace)
	default:
		if a.marks = a.marks&^fillMask | b.marks&fillMask; b.fill != nil {
			a.fill = b.fill.Hold()
		}
	}
}

// Prototype returns v with each number made 0 and each character a space, or
// false and 0 if v contains an object. It does not consume v.
func (in *Instance) Prototype(v Value) (Value, bool) {
	switch {
	case v.IsChar():
		return Char(' '), true
	case !v.IsArray():
		return Num(0), v.IsNum()
	}
	a := v.Array()
	if a.typ != Boxed {
		fill, _ := a.FillLike()
		out := in.NewLike(TypeOf(fill), a)
		Repeat(out, 0, fill, a.n)
		return out.Value(), true
	}
	if rows := a.Rows(); rows != nil {
		blank, _ := in.Prototype(rows.Value())
		out := in.Repack(blank.Array(), a)
		out.SetShapeOf(a)
		return out.Value(), true
	}
	if pool, _ := a.Spans(); pool != nil && pool.n <= 64*a.n {
		blank, _ := in.Prototype(pool.Value())
		out := in.PackSpans(a.Slots(), blank.Array())
		out.CopyFill(a)
		out.SetShapeOf(a)
		return out.Value(), true
	}
	in.Enter(FrameCost)
	out := in.NewLike(Boxed, a)
	out.CopyFill(a)
	for i, element := range a.Values() {
		p, ok := in.Prototype(element)
		if !ok {
			in.Leave(FrameCost)
			return in.Done1(Num(0), out.Value()), false
		}
		out.Init(i, p)
	}
	in.Leave(FrameCost)
	return out.Value(), true
}

// SameFill reports whether a and b both have a fill, and the same one.
func (in *Instance) SameFill(a, b *Array) bool {
	v, okV := a.FillLike()
	u, okU := b.FillLike()
	return okV && okU && in.SamePrototype(v, u)
}

// SamePrototype reports whether v and u have the same prototype, without making it.
func (in *Instance) SamePrototype(v, u Value) bool {
	if !v.IsArray() || !u.IsArray() {
		return v.p == u.p && !v.IsObject()
	}
	a, b := v.Array(), u.Array()
	switch {
	case a == b:
		return true
	case !SameShape(a, b):
		return false
	case a.typ != Boxed && b.typ != Boxed:
		return a.n == 0 || a.typ.IsNum() == b.typ.IsNum()
	}
	n := a.n
	if a.Rows() != nil && b.Rows() != nil {
		n = 1
	}
	in.Enter(FrameCost)
	same := true
	for i := 0; i < n && same; i++ {
		v, u := in.Element(a, i), in.Element(b, i)
		same = in.SamePrototype(v, u)
		in.Done2(Value{}, v, u)
	}
	in.Leave(FrameCost)
	return same
}
