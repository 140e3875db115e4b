package core

import "unsafe"

// Compound is a train or a derived function. Its Op's Form says which parts it
// has; the others are 0. It holds them.
type Compound struct {
	Object
	F, G, H Value
}

// Compound returns v's parts, or nil if it is not a train or derived function.
func (v Value) Compound() *Compound {
	if v.Op().Form < FormTrain2 {
		return nil
	}
	return (*Compound)(v.p)
}

// AsCompound is Compound without the check. The result may be used only if v is one.
//
//go:nocheckptr
func (v Value) AsCompound() *Compound { return (*Compound)(v.p) }

func newCompound(op *Op, f, g, h Value) Value {
	c := &Compound{NewObject(op), f.Hold(), g.Hold(), h.Hold()}
	return c.Value(0)
}

// Borrowing returns a Compound that does not hold its parts. No program may get it.
func Borrowing(op *Op, f, g, h Value) Value { return (&Compound{NewObject(op), f, g, h}).Value(0) }

// Apply1 is F _m. It consumes f.
func (in *Instance) Apply1(m, f Value) Value { return in.apply(ClassModifier1, m, f, Value{}) }

// Apply2 is F _m_ G. It consumes f and g.
func (in *Instance) Apply2(m, f, g Value) Value { return in.apply(ClassModifier2, m, f, g) }

func (in *Instance) apply(class Class, m, f, g Value) Value {
	op := m.Op()
	if op.Class != class {
		panic(Errorf("cannot use the %s %s as a %s", m.Class(), m, class))
	}
	if op.Derived == nil {
		return op.Apply(in, m, f, g)
	}
	return in.counted(newCompound(op.Derived, f, m, g))
}

// CompoundSize is the bytes that a Compound takes.
const CompoundSize = int(unsafe.Sizeof(Compound{}))

// CountObject counts a new Object of size bytes, and fails if memory has run out.
func (in *Instance) CountObject(o *Object, size int) {
	in.Track(unsafe.Pointer(o), size)
	in.charge(size)
}

func (in *Instance) counted(compound Value) Value {
	in.CountObject((*Object)(compound.p), CompoundSize)
	return compound
}

// NewCompound returns a Compound that holds these parts. It cannot fail, so its caller must Reserve the memory.
func (in *Instance) NewCompound(op *Op, f, g, h Value) Value {
	c := newCompound(op, f, g, h)
	in.Track(c.p, CompoundSize)
	return c
}

// Train is the function Train, and counts the memory.
func (in *Instance) Train(f, g, h Value) Value { return in.counted(Train(f, g, h)) }

// Train is the train F G H, or G H if f is Nothing. It consumes its parts.
func Train(f, g, h Value) Value {
	if f.IsNothing() {
		return newCompound(&Train2, Value{}, g, h)
	}
	return newCompound(&Train3, f, g, h)
}

// The Ops of trains.
var (
	Train2 = Op{Class: ClassFunction, Form: FormTrain2, Call1: atop1, Call2: atop2}
	Train3 = Op{Class: ClassFunction, Form: FormTrain3, Call1: fork1, Call2: fork2}
)

func atop1(in *Instance, self, x Value) Value {
	t := (*Compound)(self.p)
	in.Enter(FrameCost)
	x = t.H.Op().Call1(in, t.H, x)
	x = t.G.Op().Call1(in, t.G, x)
	in.Leave(FrameCost)
	return x
}

func atop2(in *Instance, self, w, x Value) Value {
	t := (*Compound)(self.p)
	in.Enter(FrameCost)
	x = t.H.Op().Call2(in, t.H, w, x)
	x = t.G.Op().Call1(in, t.G, x)
	in.Leave(FrameCost)
	return x
}

// The forks do not call a tine that is ⊢ or ⊣ in its usual place.

func fork1(in *Instance, self, x Value) Value {
	t := (*Compound)(self.p)
	in.Enter(FrameCost)
	left := t.F
	switch h := t.H.Op(); {
	case !left.IsObject():
		x = h.Call1(in, t.H, x)
	case h.Glyph == '⊢':
		left = left.Op().Call1(in, left, x.Hold())
		x.Unhold()
	case left.Op().Glyph == '⊢':
		left = x.Hold()
		x = h.Call1(in, t.H, x)
		left.Unhold()
	default:
		right := h.Call1(in, t.H, x.Hold()).Hold()
		left = t.F.Op().Call1(in, t.F, x.Unhold())
		x = right.Unhold()
	}
	x = t.G.Op().Call2(in, t.G, left, x)
	in.Leave(FrameCost)
	return x
}

func fork2(in *Instance, self, w, x Value) Value {
	t := (*Compound)(self.p)
	in.Enter(FrameCost)
	left := t.F
	switch h := t.H.Op(); {
	case !left.IsObject():
		x = h.Call2(in, t.H, w, x)
	case h.Glyph == '⊢':
		left = left.Op().Call2(in, left, w, x.Hold())
		x.Unhold()
	case left.Op().Glyph == '⊣':
		left = w.Hold()
		x = h.Call2(in, t.H, w, x)
		left.Unhold()
	default:
		right := h.Call2(in, t.H, w.Hold(), x.Hold()).Hold()
		left = t.F.Op().Call2(in, t.F, w.Unhold(), x.Unhold())
		x = right.Unhold()
	}
	x = t.G.Op().Call2(in, t.G, left, x)
	in.Leave(FrameCost)
	return x
}

// coded is a Compound with an Op of its own, whose calls go to a block.
type coded struct {
	Compound
	op    Op
	block Value
}

// WithCode returns a Compound that matches f, and calls block in place of its parts.
func WithCode(f, block Value) Value {
	c := &coded{Compound: *f.Compound(), op: *f.Op(), block: block}
	c.op.Call1 = func(in *Instance, self, x Value) Value {
		block := As[coded](self).block
		return block.Op().Call1(in, block, x)
	}
	c.op.Call2 = func(in *Instance, self, w, x Value) Value {
		block := As[coded](self).block
		return block.Op().Call2(in, block, w, x)
	}
	c.Object = NewObject(&c.op)
	return c.Value(0)
}

// Parts returns the components of a Compound in source order, as •Decompose lists them.
func (v Value) Parts() []Value {
	c := v.Compound()
	switch v.Op().Form {
	case FormTrain2:
		return []Value{c.G, c.H}
	case FormDerived1:
		return []Value{c.F, c.G}
	}
	return []Value{c.F, c.G, c.H}
}
