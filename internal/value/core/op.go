package core

// Monadic and Dyadic are the entry points of a function. self is the function
// itself, which the caller holds. The arguments are consumed.
type (
	Monadic func(in *Instance, self, x Value) Value
	Dyadic  func(in *Instance, self, w, x Value) Value
)

// Form is how an object was made.
type Form uint8

const (
	FormData      Form = iota // not an operation
	FormPrimitive             // has a Glyph
	FormSystem                // has a Name
	FormBlock                 // has a Span
	FormTrain2                // a Compound: G H
	FormTrain3                // a Compound: F G H
	FormDerived1              // a Compound: operand F, modifier G
	FormDerived2              // a Compound: operand F, modifier G, operand H
)

// Op is the behaviour of a function, modifier or namespace. Ops are shared by
// instances and never written once in use.
type Op struct {
	// Call1 and Call2 are never nil. A modifier has CallModifier1 and CallModifier2;
	// a namespace, CallData1 and CallData2.
	Call1 Monadic
	Call2 Dyadic

	Class Class
	Form  Form
	Glyph rune   // of a primitive
	By    rune   // the primitive modifier that derived it
	Name  string // of a system value, as it is shown: "•math.Sin"
	Span  Span   // of a block, with its braces

	// Undo1, Undo2 and SwapUndo are 𝕊⁼𝕩, 𝕨𝕊⁼𝕩 and 𝕨𝕊˜⁼𝕩 for a block or system
	// function that has them, or a function derived from such a modifier.
	Undo1    Monadic
	Undo2    Dyadic
	SwapUndo Dyadic

	// Each, if a system function has it, is 𝕊¨x for an x with elements. It borrows
	// x and returns a new array of x's shape, or nil to have the function called on each.
	Each func(in *Instance, x *Array) *Array

	// A modifier has one of these. Derived is the Op of the Compound that a
	// deferred one makes. Apply runs an immediate one, and consumes f and g;
	// for a 1-modifier, g is 0.
	Derived *Op
	Apply   Dyadic

	Layout *Layout // of a namespace

	// Uses, which only the evaluator's blocks have, visits each outer variable that the block
	// uses. It reports whether the block may call a function that it finds in data.
	Uses func(self Value, visit func(*Value)) bool
	// Formula, which only they have too, returns a tacit function that gives the block's result or fails, if
	// there is one. That borrows the values of the block's variables, and so lasts only until one changes.
	Formula func(self Value) (Value, bool)
}

var dataOp = Op{Call1: CallData1, Call2: CallData2}

// CallData1 and CallData2 call a value that is not an operation, which returns itself.
func CallData1(in *Instance, self, x Value) Value    { return in.Done1(self, x) }
func CallData2(in *Instance, self, w, x Value) Value { return in.Done2(self, w, x) }

// CallModifier1 and CallModifier2 fail, as calling a modifier does.
func CallModifier1(_ *Instance, self, _ Value) Value {
	panic(Errorf("cannot call the %s %s as a function", self.Class(), self))
}
func CallModifier2(in *Instance, self, _, x Value) Value { return CallModifier1(in, self, x) }

// Call1 is F x.
func (in *Instance) Call1(f, x Value) Value { return f.Op().Call1(in, f, x) }

// Call2 is w F x.
func (in *Instance) Call2(f, w, x Value) Value { return f.Op().Call2(in, f, w, x) }

// Call is w F x where w may be Nothing.
func (in *Instance) Call(f, w, x Value) Value {
	if w.IsNothing() {
		return f.Op().Call1(in, f, x)
	}
	return f.Op().Call2(in, f, w, x)
}

// Glyph returns the glyph of a primitive, or 0.
func (v Value) Glyph() rune { return v.Op().Glyph }

// IsCallable reports whether calling v does anything but return it.
func (v Value) IsCallable() bool { return v.Op().Form != FormData }

// primitives is a hash table by glyph.
var primitives [256]Object

func primitiveSlot(glyph rune) *Object {
	i := uint8(uint32(glyph) * 0x9e3779b1 >> 24)
	for primitives[i].ops != nil && primitives[i].ops.Glyph != glyph {
		i++
	}
	return &primitives[i]
}

// DefinePrimitive makes op the behaviour of its glyph. Package ops calls it at start-up.
func DefinePrimitive(op *Op) { *primitiveSlot(op.Glyph) = NewObject(op) }

// Primitive returns the primitive function or modifier with this glyph. A compiled
// program has defined only those that it names, unless it names ⁼, ⌾ or ⍟.
func Primitive(glyph rune) Value { return primitiveSlot(glyph).Value(0) }

// NewFunction returns a system function. A nil entry point is an error to call.
func NewFunction(name string, call1 Monadic, call2 Dyadic) Value {
	return NewValue(FunctionOp(name, call1, call2))
}

// FunctionOp returns the Op of a system function. A nil entry point is an error to call.
func FunctionOp(name string, call1 Monadic, call2 Dyadic) Op {
	if call1 == nil {
		call1 = NeedsLeft
	}
	if call2 == nil {
		call2 = RefusesLeft
	}
	return Op{Class: ClassFunction, Form: FormSystem, Name: name, Call1: call1, Call2: call2}
}

// NewModifier returns a deferred system modifier of either class. Its entry
// points find their operands in self.Compound().
func NewModifier(name string, class Class, call1 Monadic, call2 Dyadic) Value {
	derived := FunctionOp(name, call1, call2)
	derived.Form = FormDerived1 + Form(class-ClassModifier1)
	return NewValue(Op{Class: class, Form: FormSystem, Name: name, Call1: CallModifier1, Call2: CallModifier2, Derived: &derived})
}

// NewValue returns a new object that behaves as op and has no state.
func NewValue(op Op) Value {
	o := &struct {
		Object
		op Op
	}{op: op}
	o.Object = NewObject(&o.op)
	return o.Value(0)
}

// NeedsLeft is the Call1 of a function that has no monadic case.
func NeedsLeft(_ *Instance, self, _ Value) Value {
	panic(Errorf("%s needs a left argument", self))
}

// RefusesLeft is the Call2 of a function that has no dyadic case.
func RefusesLeft(_ *Instance, self, _, _ Value) Value {
	panic(Errorf("%s takes no left argument", self))
}
