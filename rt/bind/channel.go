package bind

import (
	"reflect"

	"github.com/bqnc/bqnc/internal/value/core"
)

var (
	channelClass = Class{Members: []string{"Send", "Receive", "Close"}}
	receiveName  = core.Intern("receive")
)

// FromChannel converts a channel of E, of any direction, to an object. A converter is nil if E has none.
func FromChannel[E any](in *Instance, channel any, to func(*Instance, Value) E, from func(*Instance, E) Value) Value {
	c := reflect.ValueOf(channel)
	if c.IsNil() {
		return Nil()
	}
	return channelClass.object(channel, func(member int) Value {
		name := c.Type().String() + "." + channelClass.Members[member]
		f := Func{Name: name, Body: Unusable(name + " cannot be called: the channel's direction or element type does not allow it")}
		sends, receives := c.Type().ChanDir()&reflect.SendDir != 0, c.Type().ChanDir()&reflect.RecvDir != 0
		switch {
		case member == 0 && sends && to != nil:
			f.Params, f.Body = 1, func(in *Instance, arguments []Value) Value {
				element := Argument(in, name, arguments[0], to)
				await(in, name, reflect.SelectCase{Dir: reflect.SelectSend, Chan: c, Send: reflect.ValueOf(&element).Elem()})
				return Nil()
			}
		case member == 1 && receives && from != nil:
			f.Body = func(in *Instance, _ []Value) Value {
				received, ok := await(in, name, reflect.SelectCase{Dir: reflect.SelectRecv, Chan: c})
				element, _ := received.Interface().(E) // a nil interface is the zero E
				return in.List(from(in, element), core.Bool(ok))
			}
		case member == 2 && sends:
			f.Body = func(in *Instance, _ []Value) Value {
				Outside(in, name, func() error { c.Close(); return nil })
				return Nil()
			}
		}
		return f.Value()
	})
}

// await sends or receives, unless the call in progress is cancelled first.
func await(in *Instance, name string, operation reflect.SelectCase) (received reflect.Value, ok bool) {
	cancelled := reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(in.Done())}
	Outside(in, name, func() error {
		_, received, ok = reflect.Select([]reflect.SelectCase{operation, cancelled})
		return nil
	})
	return received, ok
}

// ToChannel converts a channel that Go allows as a C, or @ for nil. A cell that has a number becomes
// a channel with that capacity. If C only receives, a list becomes a closed channel with its elements.
func ToChannel[C, E any](in *Instance, v Value, to func(*Instance, Value) E, from func(*Instance, E) Value) (c C) {
	t := reflect.TypeFor[C]()
	held, _ := heldBy(v)
	variable := Variable(in, v,
		func(in *Instance, v Value) chan E {
			n := ToInteger[uint32](in, v)
			in.Reserve(int(n) * int(t.Elem().Size()))
			return make(chan E, n)
		},
		func(in *Instance, c chan E) Value { return FromChannel(in, c, to, from) })
	switch {
	case IsNil(v):
		return c
	case variable != nil:
		held = *variable
	case v.IsArray() && to != nil && t.ChanDir() == reflect.RecvDir:
		elements := ToSlice(in, v, to)
		filled := make(chan E, len(elements))
		for _, element := range elements {
			filled <- element
		}
		close(filled)
		held = filled
	}
	if held == nil || !reflect.TypeOf(held).AssignableTo(t) {
		panic(mismatch[C](v, "it is not a channel"))
	}
	return reflect.ValueOf(held).Convert(t).Interface().(C)
}
