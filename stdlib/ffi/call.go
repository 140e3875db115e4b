//go:build linux || darwin || windows

// Making the call.
//
//	integers and pointers, all in registers   purego.SyscallN
//	otherwise                                 a Go function type made by reflection

package ffi

import (
	"encoding/binary"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strconv"

	"github.com/ebitengine/purego"

	"github.com/bqnc/bqnc/internal/core"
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
			word := binary.LittleEndian.Uint64(frame[p.offset:])
			if p.kind == signed {
				word = uint64(p.element().extend(word))
			}
			args[i] = uintptr(word)
		}
		result, _, _ := purego.SyscallN(address, args...)
		putAddress(frame, result)
	}
}

func bindByReflection(address uintptr, f *function) func(frame []byte) {
	const maxPieces = 64 // more than purego takes, and fewer than reflect does
	pieces := piecesOf(f)
	if len(pieces) > maxPieces {
		panic(core.Errorf("•FFI: %s has too many arguments", f.name))
	}
	var in, out []reflect.Type
	for _, p := range pieces {
		in = append(in, p.goType)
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
		for i, p := range pieces {
			args[i] = valueAt(p.goType, frame[p.offset:])
		}
		for _, result := range variable.Elem().Call(args) {
			valueAt(out[0], frame).Set(result)
		}
	}
}

// A piece is a part of the frame that purego passes as one argument.
type piece struct {
	goType reflect.Type
	offset int
}

func piecesOf(f *function) []piece {
	pieces := make([]piece, len(f.params))
	for i, p := range f.params {
		pieces[i] = piece{goType(p.cType), p.offset}
	}
	if runtime.GOARCH == "amd64" && runtime.GOOS != "windows" {
		return assignSystemV(pieces, sizeOf(f.result))
	}
	return pieces
}

// assignSystemV takes structs apart, and orders the words as integer registers,
// vector registers and stack. A struct that does not all fit in registers must
// go wholly on the stack, where purego would split it.
func assignSystemV(params []piece, resultSize int) []piece {
	const inRegisters = 2 * wordSize
	room := [2]int{integerRegisters, 8}
	if resultSize > inRegisters {
		room[0]-- // for the result's address
	}
	var registers [2][]piece
	var stack []piece
	for _, p := range params {
		words := []piece{p}
		if p.goType.Kind() == reflect.Struct {
			words = nil
			for field := range p.goType.Fields() {
				words = append(words, piece{field.Type, p.offset + int(field.Offset)})
			}
		}
		tried := registers
		for _, word := range words {
			if kind := word.goType.Kind(); kind == reflect.Float32 || kind == reflect.Float64 {
				tried[1] = append(tried[1], word)
			} else {
				tried[0] = append(tried[0], word)
			}
		}
		if p.goType.Size() <= inRegisters && len(tried[0]) <= room[0] && len(tried[1]) <= room[1] {
			registers = tried
		} else {
			stack = append(stack, words...)
		}
	}
	for class, filler := range [...]reflect.Type{reflect.TypeFor[uint64](), reflect.TypeFor[float64]()} {
		for len(stack) > 0 && len(registers[class]) < room[class] {
			registers[class] = append(registers[class], piece{filler, 0})
		}
	}
	return slices.Concat(registers[0], registers[1], stack)
}

func goType(t *cType) reflect.Type {
	switch t.kind {
	case pointer, array:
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
	const largestByValue, largestInRegisters = 1 << 16, 32
	if t.size > largestByValue {
		panic(core.Errorf("•FFI: the struct %s is too large to pass by value", t.text))
	}
	words := slices.Repeat([]view{{unsigned, 64}}, roundUp(t.size, wordSize)/wordSize)
	var leaves []field
	if t.size <= largestInRegisters {
		leaves = appendLeaves(nil, field{t, 0})
	}
	switch {
	case runtime.GOARCH == "arm64": // up to four floats of one width get a register each
		unlike := func(f field) bool { return f.kind != float || f.size != leaves[0].size }
		if len(leaves) > 0 && len(leaves) <= 4 && !slices.ContainsFunc(leaves, unlike) {
			words = slices.Repeat([]view{leaves[0].element()}, len(leaves))
		}
	case runtime.GOOS == "windows": // sizes 1, 2, 4 and 8 get a register, and the rest go by reference
		if t.size < wordSize && t.size&(t.size-1) != 0 {
			words = slices.Repeat([]view{{unsigned, 8}}, t.size)
		}
	case len(words) <= 2: // System V: each word that has only floats gets a vector register
		for i := range words {
			if !slices.ContainsFunc(leaves, func(f field) bool { return f.offset/wordSize == i && f.kind != float }) {
				words[i].kind = float
			}
		}
	}
	fields := make([]reflect.StructField, len(words))
	for i, word := range words {
		fields[i] = reflect.StructField{Name: "F" + strconv.Itoa(i), Type: numberType(word)}
	}
	return reflect.StructOf(fields)
}

// appendLeaves appends the numbers and pointers in f, with their offsets from the outermost struct.
func appendLeaves(leaves []field, f field) []field {
	if f.kind != array && f.kind != structure {
		return append(leaves, f)
	}
	for i := 0; i < f.length && f.size > 0; i++ {
		member := f.member(i)
		leaves = appendLeaves(leaves, field{member.cType, f.offset + member.offset})
	}
	return leaves
}

// flusher returns what flushes all of C's output streams.
func flusher() func() {
	address, err := findSymbol(nil, "fflush")
	if err != nil {
		return func() {}
	}
	return func() { purego.SyscallN(address, 0) }
}

// findSymbol looks in the first of paths if it exists and otherwise the last, or with none in the process.
func findSymbol(paths []string, name string) (address uintptr, err error) {
	if len(paths) == 0 {
		return findInProcess(name)
	}
	path := paths[0]
	if _, err := os.Stat(path); err != nil {
		path = paths[len(paths)-1]
	}
	return findInLibrary(path, name)
}
