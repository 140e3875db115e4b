// The functions of CBQN's header bqnffi.h, with which C makes and reads BQN values.
// BQN reaches them through @•FFI with no C in between, and on Linux a library can link to them.
// What the header leaves undefined is an error wherever it can be told.

package ffi

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A service is one of the functions. Each argument and the result is a word; a double is its bits.
type service struct {
	params int
	body   func(r request) uint64
}

// A request is one call of a service.
type request struct {
	*link
	name string
	args [3]uint64
}

// elementKinds is in the order of the header's BQNElType, from 1.
var elementKinds = [...]struct {
	name string
	view view
}{
	{"I8", view{signed, 8}}, {"I16", view{signed, 16}}, {"I32", view{signed, 32}}, {"F64", view{float, 64}},
	{"C8", view{character, 8}}, {"C16", view{character, 16}}, {"C32", view{character, 32}},
}

var services = sync.OnceValue(func() map[string]service {
	all := map[string]service{
		"bqn_init":     {0, func(request) uint64 { return 0 }},
		"bqn_free":     {1, func(r request) uint64 { r.in.Drop(r.take(r.args[0])); return 0 }},
		"bqn_copy":     {1, func(r request) uint64 { return r.give(r.value(0)) }},
		"bqn_type":     {1, func(r request) uint64 { return uint64(r.value(0).Class()) }},
		"bqn_toF64":    {1, request.readNumber},
		"bqn_readF64":  {1, request.readNumber},
		"bqn_toChar":   {1, request.readCharacter},
		"bqn_readChar": {1, request.readCharacter},
		"bqn_makeF64":  {1, func(r request) uint64 { return r.give(core.Num(math.Float64frombits(r.args[0]))) }},
		"bqn_makeChar": {1, request.makeCharacter},

		"bqn_bound":         {1, func(r request) uint64 { return uint64(r.array(0).Count()) }},
		"bqn_rank":          {1, func(r request) uint64 { return uint64(r.array(0).Rank()) }},
		"bqn_shape":         {2, request.shape},
		"bqn_pick":          {2, request.pick},
		"bqn_readObjArr":    {2, request.readValues},
		"bqn_directArrType": {1, request.directType},
		"bqn_hasField":      {2, func(r request) uint64 { return uint64(min(r.field(), 1)) }},
		"bqn_getField":      {2, request.getField},
		"bqn_makeObjVec":    {2, func(r request) uint64 { return r.makeValues(r.listShape(), r.args[1]) }},
		"bqn_makeObjArr":    {3, func(r request) uint64 { return r.makeValues(r.givenShape(), r.args[2]) }},
		"bqn_makeUTF8Str":   {2, func(r request) uint64 { return r.give(r.text(r.args[1], r.size(r.args[0]))) }},

		"bqn_call1":        {2, func(r request) uint64 { return r.call(core.Nothing, r.value(1)) }},
		"bqn_call2":        {3, func(r request) uint64 { return r.call(r.value(1), r.value(2)) }},
		"bqn_eval":         {1, func(r request) uint64 { return r.evaluate(r.value(0)) }},
		"bqn_evalCStr":     {1, func(r request) uint64 { return r.evaluate(r.text(r.args[0], r.stringLength(r.args[0]))) }},
		"bqn_makeBoundFn1": {2, func(r request) uint64 { return r.bindFunction(false) }},
		"bqn_makeBoundFn2": {2, func(r request) uint64 { return r.bindFunction(true) }},
	}
	for _, k := range elementKinds {
		all["bqn_make"+k.name+"Vec"] = service{2, func(r request) uint64 { return r.makeAtoms(k.view, r.listShape(), r.args[1]) }}
		all["bqn_make"+k.name+"Arr"] = service{3, func(r request) uint64 { return r.makeAtoms(k.view, r.givenShape(), r.args[2]) }}
		all["bqn_read"+k.name+"Arr"] = service{2, func(r request) uint64 { return r.readAtoms(k.view) }}
		all["bqn_direct"+k.name] = service{1, func(r request) uint64 { return r.direct(k.view) }}
	}
	return all
})

// findService returns the service that a name means in the process itself, which has no path.
func findService(library []string, name string) (s service, found bool) {
	if library == nil && strings.HasPrefix(name, "bqn_") {
		s, found = services()[name]
	}
	return s, found
}

// bind returns what calls s, with its arguments and result in a frame.
func (s service) bind(l *link, f *function) func(frame []byte) {
	if len(f.params) != s.params || slices.ContainsFunc(f.params, func(p param) bool { return p.passed().size > wordSize }) {
		panic(core.Errorf("•FFI: %s takes %d of C's numbers, pointers or BQN values", f.name, s.params))
	}
	return func(frame []byte) {
		r, words := request{link: l, name: f.name}, core.Cast[uint64](frame)
		for i, p := range f.params {
			r.args[i] = words[p.offset/wordSize]
		}
		words[0] = s.body(r)
	}
}

func (r request) value(i int) core.Value { return r.borrow(r.args[i]) }

func (r request) need(i int, class core.Class, wanted string) core.Value {
	v := r.value(i)
	if v.Class() != class {
		panic(native.Expected("•FFI "+r.name+": the value", wanted, v))
	}
	return v
}

func (r request) array(i int) *core.Array { return r.need(i, core.ClassArray, "an array").Array() }

func (r request) marshaller() *marshaller { return &marshaller{in: r.in, name: r.name} }

func (r request) size(n uint64) int {
	if n >= exactLimit {
		panic(core.Errorf("•FFI %s: the length %d is too large", r.name, n))
	}
	return int(n)
}

func (r request) memory(address uint64, size int) []byte {
	if size == 0 {
		return nil
	} else if address == 0 {
		panic(core.Errorf("•FFI %s: the pointer is null", r.name))
	}
	return memoryAt(uintptr(address), size)
}

func (r request) words(address uint64, count int) []uint64 {
	return core.Cast[uint64](r.memory(address, count*wordSize))
}

func (r request) readNumber() uint64 {
	return math.Float64bits(r.need(0, core.ClassNumber, "a number").Num())
}

func (r request) readCharacter() uint64 {
	return uint64(r.need(0, core.ClassCharacter, "a character").Char())
}

func (r request) makeCharacter() uint64 {
	return r.give(r.marshaller().decode(view{character, 32}, core.Cast[byte](r.args[:1])))
}

func (r request) shape() uint64 {
	a := r.array(0)
	for i, out := 0, r.words(r.args[1], a.Rank()); i < len(out); i++ {
		out[i] = uint64(a.Shape()[i])
	}
	return 0
}

func (r request) pick() uint64 {
	a := r.array(0)
	if r.args[1] >= uint64(a.Count()) {
		panic(core.Errorf("•FFI %s: the index %d is out of range for %d elements", r.name, r.args[1], a.Count()))
	}
	return r.give(a.At(int(r.args[1])))
}

func (r request) readValues() uint64 {
	a := r.array(0)
	for i, out := 0, r.words(r.args[1], a.Count()); i < len(out); i++ {
		out[i] = r.give(a.At(i))
	}
	return 0
}

func (r request) readAtoms(e view) uint64 {
	a := r.array(0)
	r.marshaller().storeAtoms(e, r.memory(r.args[1], a.Count()*e.width/8), a)
	return 0
}

func (r request) directType() uint64 {
	stored := r.array(0).Type()
	for i, k := range elementKinds {
		if k.view.storage() == stored {
			return uint64(i + 1)
		}
	}
	return 0
}

func (r request) direct(e view) uint64 {
	a := r.array(0)
	if a.Type() != e.storage() {
		panic(core.Errorf("•FFI %s: the array is stored as %v; ask bqn_directArrType first", r.name, a.Type()))
	}
	return uint64(addressOf(a.Bytes()))
}

// field returns the name that the second argument spells, if the first has it, or 0.
func (r request) field() core.Name {
	namespace := r.need(0, core.ClassNamespace, "a namespace")
	name := core.FindName(core.Normalize(native.String("•FFI "+r.name+": the name", r.value(1))))
	if name == 0 || namespace.Variable(name) == nil {
		return 0
	}
	return name
}

func (r request) getField() uint64 {
	name := r.field()
	if name == 0 {
		panic(core.Errorf("•FFI %s: the namespace %s has no field %s", r.name, r.value(0), r.value(1)))
	}
	return r.give(r.value(0).Field(name))
}

func (r request) listShape() []int { return []int{r.size(r.args[0])} }

func (r request) givenShape() (shape []int) {
	if r.args[0] > core.MaxRank {
		panic(core.Errorf("•FFI %s: the rank %d is above %d", r.name, r.args[0], core.MaxRank))
	}
	for _, length := range r.words(r.args[1], int(r.args[0])) {
		shape = append(shape, r.size(length))
	}
	return shape
}

func (r request) makeAtoms(e view, shape []int, address uint64) uint64 {
	out := r.in.NewShaped(e.storage(), shape...)
	copy(out.Bytes(), r.memory(address, len(out.Bytes())))
	if out.Type() == core.C32 && out.Count() > 0 && slices.Max(out.Uint32s()) > core.MaxChar {
		panic(core.Errorf("•FFI %s: %d is not a code point", r.name, slices.Max(out.Uint32s())))
	}
	return r.give(out.Value())
}

func (r request) makeValues(shape []int, address uint64) uint64 {
	out := r.in.NewShaped(core.Boxed, shape...)
	for i, handle := range r.words(address, out.Count()) {
		out.Init(i, r.take(handle))
	}
	return r.give(r.in.Squeeze(out).Value())
}

func (r request) text(address uint64, size int) core.Value {
	return native.FromUTF8(r.in, "•FFI "+r.name+": the string", r.memory(address, size))
}

func (r request) stringLength(address uint64) (n int) {
	for r.memory(address+uint64(n), 1)[0] != 0 {
		n++
	}
	return n
}

// callBack runs BQN code for C.
func (r request) callBack(run func() core.Value) uint64 {
	r.in.Enter(callbackCost)
	result := r.give(run())
	r.in.Leave(callbackCost)
	r.yieldOutput()
	return result
}

func (r request) call(w, x core.Value) uint64 {
	return r.callBack(func() core.Value { return r.in.Call(r.value(0), w, x) })
}

func (r request) evaluate(text core.Value) uint64 {
	evaluate := native.Evaluator(r.in)
	if evaluate == nil {
		panic(core.Errorf("•FFI %s: this program has no evaluator; name •BQN in it", r.name))
	}
	return r.callBack(func() core.Value { return evaluate(text) })
}

// bindFunction makes a BQN function of a C one, which gets a value and then the arguments.
func (r request) bindFunction(dyadic bool) uint64 {
	address, bound := addressOf(r.memory(r.args[0], 1)), r.value(1).Hold()
	call := func(values ...core.Value) core.Value {
		var result uintptr
		handles := make([]uintptr, len(values))
		for i, v := range values {
			handles[i] = uintptr(r.give(v))
		}
		r.run(func() { result = callWords(address, handles...) })
		return r.take(uint64(result))
	}
	const name = "(foreign function)"
	if dyadic {
		return r.give(core.NewFunction(name, nil, func(_ *core.Instance, _, w, x core.Value) core.Value { return call(bound, w, x) }))
	}
	return r.give(core.NewFunction(name, func(_ *core.Instance, _, x core.Value) core.Value { return call(bound, x) }, nil))
}
