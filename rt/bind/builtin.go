package bind

import (
	"fmt"
	"math"
	"reflect"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Builtin returns the operation of •Go "builtin" that has this name. fromAny is the converter of any.
func Builtin(name string, fromAny func(*Instance, any) Value) Value {
	switch name {
	case "Ref":
		return refFunction(fromAny)
	case "_try":
		return tryModifier()
	case "List":
		return listFunction()
	}
	return typeFunction()
}

// A cell is what Ref makes: a Go variable whose type is settled by the parameter that it is passed as.
type cell struct {
	variable any          // a pointer, or nil until the cell is first passed
	read     func() Value // the value now
	fromAny  func(*Instance, any) Value
}

var cellClass = Class{Members: []string{"value"}, Variables: 1}

// refFunction makes a cell.
func refFunction(fromAny func(*Instance, any) Value) Value {
	return core.NewFunction("builtin.Ref", func(_ *Instance, _, x Value) Value {
		x.Hold()
		c := &cell{read: func() Value { return x }, fromAny: fromAny}
		return cellClass.object(c, func(int) Value { return c.read() })
	}, nil)
}

// Variable returns the variable of type T that v is, or nil if v is not a cell.
// A cell of another type is converted, and is a T from then on.
func Variable[T any](in *Instance, v Value, to func(*Instance, Value) T, from func(*Instance, T) Value) *T {
	held, _ := heldBy(v)
	c, ok := held.(*cell)
	if !ok {
		return nil
	}
	p, ok := c.variable.(*T)
	if !ok {
		old := c.read().Hold()
		p = new(to(in, old))
		in.Release(old)
		c.variable, c.read = p, func() Value { return from(in, *p) }
	}
	return p
}

// pointer is Variable for a parameter of type any. The type is that which ToAny gives the value, or any for @.
func (c *cell) pointer(in *Instance) any {
	if c.variable == nil {
		p := reflect.ValueOf(new(any))
		if x := ToAny(in, c.read()); x != nil {
			p = reflect.New(reflect.TypeOf(x))
			p.Elem().Set(reflect.ValueOf(x))
		}
		c.variable, c.read = p.Interface(), func() Value { return c.fromAny(in, p.Elem().Interface()) }
	}
	return c.variable
}

// tryModifier calls a Go function, and gives its error as its last result.
func tryModifier() Value {
	tried := func(self Value) Value {
		operand := self.Compound().F
		f := asFunc(operand)
		if f == nil || f.Try == nil {
			panic(core.Errorf("builtin._try: %s is not a Go function whose last result is an error", operand))
		}
		return Func{Name: f.Name, Params: f.Params, Variadic: f.Variadic, Body: f.Try}.Value()
	}
	return core.NewModifier("builtin._try", core.ClassModifier1,
		func(in *Instance, self, x Value) Value { return in.Call1(tried(self), x) },
		func(in *Instance, self, w, x Value) Value { return in.Call2(tried(self), w, x) })
}

// typeFunction gives the name of an object's Go type, or "" for any other value.
func typeFunction() Value {
	return core.NewFunction("builtin.Type", func(in *Instance, _, x Value) Value {
		name := ""
		if held, ok := heldBy(x); ok {
			name = fmt.Sprintf("%T", held)
		}
		return in.Done1(in.Text(name), x)
	}, nil)
}

// listFunction lists what an iterator yields or a channel receives, up to 𝕨 values.
func listFunction() Value {
	return core.NewFunction("builtin.List", func(in *Instance, self, x Value) Value {
		return collect(in, self, core.Num(math.Inf(1)), x)
	}, collect)
}

func collect(in *Instance, _, w, x Value) Value {
	if !w.IsNum() || w.Num() < 0 || w.Num() != math.Trunc(w.Num()) {
		panic(core.Errorf("builtin.List: 𝕨 must be a natural number or ∞, but it is %s", w))
	}
	list := in.New(core.Boxed, 0)
	wanted := func() bool { return float64(list.Count()) < w.Num() }
	add := func(in *Instance, _, v Value) Value {
		in.Poll()
		list = in.Extend(list, core.Boxed, 1)
		list.Init(list.Count()-1, v)
		return core.Bool(wanted())
	}
	held, _ := heldBy(x)
	switch t := reflect.TypeOf(held); {
	case t != nil && t.Kind() == reflect.Chan && t.ChanDir()&reflect.RecvDir != 0:
		receive := x.Field(receiveName)
		for open := true; open && wanted(); {
			received := in.Call1(receive, Nil()).Hold()
			if open = received.Array().At(1).Num() == 1; open {
				add(in, x, received.Array().At(0))
			}
			in.Release(received)
		}
	case t == nil || t.Kind() != reflect.Func || !t.CanSeq() && !t.CanSeq2() || x.IsNamespace():
		panic(core.Errorf("builtin.List: %s is not a Go iterator, nor a channel to receive from", x))
	case wanted():
		in.Call1(x, core.NewFunction("yield", add, nil))
	}
	if list.Count() == 0 {
		return in.List()
	}
	in.SetFillLike(list, list.At(0))
	return in.Squeeze(list).Value()
}
