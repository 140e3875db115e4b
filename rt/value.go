package rt

import (
	"fmt"
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// Value is any BQN value. The zero Value is the number 0.
type Value host.Ref

// Kind is the type of a Value, numbered as by •Type.
type Kind int

// The kinds of Value.
const (
	KindArray Kind = iota
	KindNumber
	KindCharacter
	KindFunction
	KindModifier1
	KindModifier2
	KindNamespace
)

// String returns the kind's name in BQN: "array", "1-modifier" and so on.
func (k Kind) String() string {
	if k < KindArray || k > KindNamespace {
		return fmt.Sprintf("Kind(%d)", int(k))
	}
	return core.Class(k).String()
}

func (v Value) raw() core.Value {
	raw, _ := host.Ref(v).Open()
	return raw
}

// Kind returns v's type.
func (v Value) Kind() Kind { return Kind(v.raw().Class()) }

// String describes v on one short line.
func (v Value) String() string { return v.raw().String() }

// Shape returns ≢v, which is empty for an atom.
func (v Value) Shape() []int {
	if !v.raw().IsArray() {
		return nil
	}
	return slices.Clone(v.raw().Array().Shape())
}

// Elements returns the elements of an array in index order, or an atom alone.
func (v Value) Elements() []Value {
	if !v.raw().IsArray() {
		return []Value{v}
	}
	elements := make([]Value, v.raw().Array().Count())
	for i := range elements {
		elements[i] = Value(host.Ref(v).Element(i))
	}
	return elements
}

// At returns the element of an array that has this index, one number for each axis.
func (v Value) At(index ...int) (Value, error) {
	shape, at := v.Shape(), 0
	if v.Kind() != KindArray || len(index) != len(shape) {
		return Value{}, v.isNot(fmt.Sprint("an array of rank ", len(index)))
	}
	for axis, i := range index {
		if i < 0 || i >= shape[axis] {
			return Value{}, errorf("the index %s is outside the shape %s", core.ShapeText(index), core.ShapeText(shape))
		}
		at = at*shape[axis] + i
	}
	return Value(host.Ref(v).Element(at)), nil
}

// Float returns a number.
func (v Value) Float() (float64, error) {
	if !v.raw().IsNum() {
		return 0, v.isNot("a number")
	}
	return v.raw().Num(), nil
}

// Int returns a whole number.
func (v Value) Int() (int, error) {
	n, ok := v.raw().Int()
	if !ok {
		return 0, v.isNot("a whole number that fits an int")
	}
	return n, nil
}

// Rune returns a character.
func (v Value) Rune() (rune, error) {
	if !v.raw().IsChar() {
		return 0, v.isNot("a character")
	}
	return v.raw().Char(), nil
}

// Text returns a list of characters.
func (v Value) Text() (string, error) {
	text, ok := host.Text(v.raw())
	if !ok {
		return "", v.isNot("a string that UTF-8 can hold")
	}
	return text, nil
}

// Floats returns the elements of an array of numbers, of any rank, in index order.
func (v Value) Floats() ([]float64, error) {
	raw := v.raw()
	if !raw.IsArray() {
		return nil, v.isNot("an array of numbers")
	}
	floats := make([]float64, raw.Array().Count())
	for i := range floats {
		element := raw.Array().At(i)
		if !element.IsNum() {
			return nil, v.isNot("an array of numbers")
		}
		floats[i] = element.Num()
	}
	return floats, nil
}

// Fields returns the names of a namespace's fields, in lower case and without
// underscores, or nil if v is not a namespace.
func (v Value) Fields() (names []string) {
	if v.raw().IsNamespace() {
		for _, field := range v.raw().Op().Layout.Fields {
			names = append(names, field.Name.String())
		}
	}
	return names
}

// Field returns the present value of a namespace's field. As in BQN, case and
// underscores in the name do not matter.
func (v Value) Field(name string) (field Value, err error) {
	if v.Kind() != KindNamespace {
		return Value{}, v.isNot("a namespace")
	}
	key := core.FindName(core.Normalize(name))
	if key == 0 {
		return Value{}, errorf("the namespace %s has no field %s", v, name)
	}
	err = v.run(func(_ *core.Instance, s *host.Session) { field = Value(host.NewRef(s, v.raw().Field(key))) })
	return field, err
}

// Call calls a function: v.Call(x) is V x, and v.Call(w, x) is w V x.
func (v Value) Call(arguments ...Value) (result Value, err error) {
	if v.Kind() != KindFunction {
		return Value{}, v.isNot("a function")
	} else if len(arguments) != 1 && len(arguments) != 2 {
		return Value{}, errorf("a function takes one argument or two, not %d", len(arguments))
	}
	err = v.run(func(in *core.Instance, s *host.Session) {
		w, x := core.Nothing, host.Ref(arguments[len(arguments)-1]).Into(in, s)
		if len(arguments) == 2 {
			w = host.Ref(arguments[0]).Into(in, s)
		}
		result = Value(host.NewRef(s, in.Call(v.raw(), w, x)))
	})
	return result, err
}

// Apply gives a modifier its operands, one or two, and returns what it derives.
func (v Value) Apply(operands ...Value) (result Value, err error) {
	if n := len(operands); n != 1 && n != 2 {
		return Value{}, errorf("a modifier takes one operand or two, not %d", n)
	} else if want := KindFunction + Kind(n); v.Kind() != want {
		return Value{}, v.isNot("a " + want.String())
	}
	err = v.run(func(in *core.Instance, s *host.Session) {
		f := host.Ref(operands[0]).Into(in, s)
		if len(operands) == 1 {
			result = Value(host.NewRef(s, in.Apply1(v.raw(), f)))
		} else {
			result = Value(host.NewRef(s, in.Apply2(v.raw(), f, host.Ref(operands[1]).Into(in, s))))
		}
	})
	return result, err
}

// run calls f in the instance that made v, an operation or namespace.
func (v Value) run(f func(*core.Instance, *host.Session)) error {
	_, s := host.Ref(v).Open()
	return s.Run(func() { f(s.In, s) })
}

func (v Value) isNot(wanted string) error { return errorf("%s is not %s", v, wanted) }

func errorf(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	return &Error{Message: message, Trace: message}
}
