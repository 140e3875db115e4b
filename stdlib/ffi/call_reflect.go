//go:build (windows && !arm64) || (linux && !amd64 && !arm64)

// Making the call through purego's own marshalling.
//
//	integers and pointers, all in registers   purego.SyscallN
//	otherwise                                 a Go function type made by reflection

package ffi

import (
	"reflect"
	"runtime"
	"slices"
	"strconv"

	"github.com/ebitengine/purego"

	"github.com/bqnc/bqnc/internal/value/core"
)

const integerRegisters = 6 // the fewest that purego fills on any system

// bind returns what calls the C function at address, with its arguments and result in a frame.
func bind(address uintptr, f *function) func(frame []byte) {
	inRegister := func(t *cType) bool { return t == nil || t.kind != float && t.kind != structure }
	if len(f.params) > integerRegisters || !inRegister(f.result) ||
		slices.ContainsFunc(f.params, func(p param) bool { return !inRegister(p.cType) }) {
		return bindByReflection(address, f)
	}
	return func(frame []byte) {
		args := make([]uintptr, len(f.params))
		for i, p := range f.params {
			args[i] = getAddress(frame[p.offset:])
		}
		putAddress(frame, callWords(address, args...))
	}
}

func bindByReflection(address uintptr, f *function) func(frame []byte) {
	const maxParams = 64 // more than purego takes, and fewer than reflect does
	if len(f.params) > maxParams {
		panic(core.Errorf("•FFI: %s has too many arguments", f.name))
	}
	var in, out []reflect.Type
	for _, p := range f.params {
		in = append(in, goType(p.cType))
	}
	if f.result != nil {
		out = append(out, goType(f.result))
	}
	variable := reflect.New(reflect.FuncOf(in, out, false))
	defer func() {
		if refusal := recover(); refusal != nil {
			panic(core.Errorf("•FFI: %s cannot be called on this system: %v", f.name, refusal))
		}
	}()
	purego.RegisterFunc(variable.Interface(), address)
	return func(frame []byte) {
		args := make([]reflect.Value, len(in))
		for i, p := range f.params {
			args[i] = valueAt(in[i], frame[p.offset:])
		}
		for _, result := range variable.Elem().Call(args) {
			valueAt(out[0], frame).Set(result)
		}
	}
}

// valueAt returns the start of data as a variable of type t.
func valueAt(t reflect.Type, data []byte) reflect.Value {
	return reflect.NewAt(t, reflect.ValueOf(&data[0]).UnsafePointer()).Elem()
}

func goType(t *cType) reflect.Type {
	switch t.kind {
	case pointer, array, value:
		return reflect.TypeFor[uintptr]()
	case structure:
		return standIn(t)
	}
	return numberType(t.element())
}

func numberType(e view) reflect.Type {
	return map[view]reflect.Type{
		{signed, 8}: reflect.TypeFor[int8](), {unsigned, 8}: reflect.TypeFor[uint8](),
		{signed, 16}: reflect.TypeFor[int16](), {unsigned, 16}: reflect.TypeFor[uint16](),
		{signed, 32}: reflect.TypeFor[int32](), {unsigned, 32}: reflect.TypeFor[uint32](),
		{signed, 64}: reflect.TypeFor[int64](), {unsigned, 64}: reflect.TypeFor[uint64](),
		{float, 32}: reflect.TypeFor[float32](), {float, 64}: reflect.TypeFor[float64](),
	}[e]
}

// standIn returns a flat Go struct that travels in the same registers as t.
// purego does not allow for padding or nesting when it classifies a struct.
func standIn(t *cType) reflect.Type {
	words := slices.Repeat([]view{{unsigned, 64}}, wordsOf(t))
	// On Windows, sizes 1, 2, 4 and 8 get a register, and the rest go by reference.
	if runtime.GOOS == "windows" && t.size < wordSize && t.size&(t.size-1) != 0 {
		words = slices.Repeat([]view{{unsigned, 8}}, t.size)
	}
	fields := make([]reflect.StructField, len(words))
	for i, word := range words {
		fields[i] = reflect.StructField{Name: "F" + strconv.Itoa(i), Type: numberType(word)}
	}
	return reflect.StructOf(fields)
}
