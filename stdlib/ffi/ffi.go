// Package ffi has •FFI, which calls C functions in shared libraries through
// purego, so that no C compiler is needed. Linking it makes a program dynamic.
//
// A type's text is parsed to a [cType] once. Each call lays its arguments out as
// bytes, exactly as C has them in memory, and pointer objects read and write
// memory with the same two conversions. Only the conventions and the call
// files know about registers.
package ffi

import (
	"encoding/binary"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/paths"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Libraries keep state by thread, and those that open windows insist on the first one.
func init() { runtime.LockOSThread() }

// FFI makes •FFI.
func FFI(_ *core.Instance, file *core.File) core.Value {
	return native.Dyad("•FFI", func(in *core.Instance, w, x core.Value) core.Value {
		f, library := describe(x), libraryPaths(file.Dir, w)
		f.link = linkOf(in)
		if s, ok := findService(library, f.name); ok {
			f.invoke = s.bind(f.link, f)
		} else {
			address, err := f.link.findSymbol(library, f.name)
			if err != nil {
				panic(core.Errorf("•FFI: cannot load %s: %v", f.name, err))
			}
			f.invoke = f.link.guard(bind(address, f))
		}
		return native.Ambivalent("(foreign function)", f.call)
	})
}

// libraryPaths returns where to look for a library: beside the source, and for a
// bare name then where the system looks. @, the process itself, has no path.
func libraryPaths(dir string, w core.Value) []string {
	if w.IsChar() && w.Char() == 0 {
		return nil
	}
	switch path := native.String("•FFI: 𝕨, if it is not @,", w); {
	case path == "":
		panic(core.Errorf("•FFI: the library's path is empty"))
	case paths.IsRooted(path) || dir == "":
		return []string{path}
	case path == filepath.Base(path):
		return []string{dir + path, path}
	default:
		return []string{dir + path}
	}
}

// A function is a C function with the way that BQN calls it.
type function struct {
	name       string
	result     *cType // nil if it is ignored
	resultless bool   // the result type is "&": the one changed argument is the whole result
	params     []param
	sides      [2]side // 𝕩, then 𝕨
	returned   int     // how many parameters come back
	frameSize  int     // bytes for the result and then each parameter

	link   *link
	frame  []byte // kept for the next call; nil during one, since C may call back
	invoke func(frame []byte)
}

// A param is a C parameter. An array is a pointer here, as in C.
type param struct {
	*cType
	side, index int
	offset      int // in the frame
}

// A side is how one BQN argument is divided among parameters.
type side struct {
	count int
	whole bool // it is one parameter's value, not a list
}

var sideNames = [2]string{"𝕩", "𝕨"}

const (
	wordSize     = 8
	maxFrameSize = 1 << 16
)

func mustParse(what, text string, argument bool) *cType {
	t, err := parseType(text, argument)
	if err != nil {
		panic(core.Errorf("%s: %v", what, err))
	}
	return t
}

func describe(x core.Value) *function {
	a := native.List("•FFI: 𝕩", x)
	if a.Count() < 2 {
		panic(native.Expected("•FFI: 𝕩", "a result type, a name and any argument types", x))
	}
	text := func(i int) string { return native.String("•FFI: each element of 𝕩", a.At(i)) }
	f := &function{name: text(1), frameSize: wordSize}
	if result := text(0); result == "&" {
		f.resultless = true
	} else if result != "" {
		if f.result = mustParse("•FFI", result, false); f.result.kind == array {
			panic(core.Errorf("•FFI: a C function cannot return the array %s", result))
		}
		f.frameSize += roundUp(f.result.size, wordSize)
	}
	for i := 2; i < a.Count(); i++ {
		f.addParam(text(i))
	}
	if f.frameSize > maxFrameSize {
		panic(core.Errorf("•FFI: %s passes more than %d bytes by value", f.name, maxFrameSize))
	}
	if f.resultless && f.returned != 1 {
		panic(core.Errorf(`•FFI: the result type "&" needs exactly one mutable pointer to return, not %d`, f.returned))
	}
	return f
}

func (f *function) addParam(text string) {
	p := param{offset: f.frameSize}
	rest, whole := strings.CutPrefix(text, ">")
	for i, name := range sideNames {
		if after, found := strings.CutPrefix(rest, name); found {
			rest, p.side = after, i
			break
		}
	}
	if !whole {
		rest, whole = strings.CutPrefix(rest, ">")
	}
	p.cType = mustParse("•FFI", rest, true)
	s := &f.sides[p.side]
	if s.count > 0 && (whole || s.whole) {
		panic(core.Errorf("•FFI: an argument marked > must be the only one taken from %s", sideNames[p.side]))
	}
	p.index, s.count, s.whole = s.count, s.count+1, whole
	if p.mutable && !p.discarded {
		f.returned++
	}
	if p.kind == array {
		f.frameSize += wordSize
	} else {
		f.frameSize += max(wordSize, roundUp(p.size, wordSize))
	}
	f.params = append(f.params, p)
}

// checkSide fails unless v, which is 𝕩 or 𝕨, has a value for each of its parameters.
func (f *function) checkSide(i int, v core.Value) {
	switch s := f.sides[i]; {
	case v.IsNothing() && s.count > 0:
		panic(core.Errorf("•FFI %s needs a left argument", f.name))
	case !v.IsNothing() && !s.whole && !(native.IsList(v) && v.Array().Count() == s.count):
		panic(core.Errorf("•FFI %s: %s must be a list of length %d, not %s", f.name, sideNames[i], s.count, v))
	}
}

func (f *function) call(in *core.Instance, w, x core.Value) core.Value {
	f.checkSide(0, x)
	f.checkSide(1, w)
	m := marshaller{in: in, name: f.name, temporary: true}
	frame := f.frame
	if f.frame = nil; frame == nil {
		frame = aligned(f.frameSize)
	}
	clear(frame)
	w.Hold() // C may free a value that it is given, or run BQN code
	x.Hold()
	type change struct {
		t     *cType
		given core.Value
		data  []byte // nil if the pointer given was not made from a list
	}
	var changes []change
	for _, p := range f.params {
		v := [...]core.Value{x, w}[p.side]
		if !f.sides[p.side].whole {
			v = v.Array().At(p.index)
		}
		switch slot := frame[p.offset:]; p.kind {
		case pointer:
			if data := m.storePointer(p.cType, slot, v); p.mutable && !p.discarded {
				changes = append(changes, change{p.cType, v, data})
			}
		case array:
			data := m.allocate(p.size)
			m.store(p.cType, data, v)
			putAddress(slot, addressOf(data))
		case signed: // which fills its register
			m.store(p.cType, slot, v)
			binary.LittleEndian.PutUint64(slot, uint64(p.element().extend(binary.LittleEndian.Uint64(slot))))
		default:
			m.store(p.cType, slot, v)
		}
	}

	f.invoke(frame)

	var buf [4]core.Value
	results := buf[:0]
	if f.result != nil {
		results = append(results, m.load(f.result, frame).Hold())
	} else if f.returned == 0 {
		results = append(results, core.Char(0))
	}
	for _, c := range changes {
		if c.data != nil {
			c.given = m.loadList(c.t.elem, c.t.view, c.data)
		}
		results = append(results, c.given)
	}
	runtime.KeepAlive(m.buffers)
	f.frame = frame
	if f.result != nil {
		results[0].Unhold()
	}
	w.Unhold()
	x.Unhold()
	if f.returned == 0 || f.resultless {
		return results[0]
	}
	return in.List(results...)
}
