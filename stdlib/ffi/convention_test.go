//go:build linux && (amd64 || arm64)

package ffi

import (
	"cmp"
	"debug/macho"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

const signatureCount = 150

// A signature is a generated C function. One parameter points to doubles: it takes
// the numbers of its result from the end of those, and writes those of its arguments at the start.
type signature struct {
	name    string
	result  string
	params  []string
	scratch int // which parameter is the pointer
}

func randomType(r *rand.Rand, numbers []string, depth int) string {
	if depth == 2 || r.IntN(2+2*depth) > 0 {
		return numbers[r.IntN(len(numbers))]
	}
	if r.IntN(2) == 0 {
		numbers = numbers[r.IntN(len(numbers)):][:1] // arm64 has rules for floats of one width
	}
	members := make([]string, 1+r.IntN(4-depth))
	for i := range members {
		if members[i] = randomType(r, numbers, depth+1); r.IntN(8) == 0 {
			members[i] = fmt.Sprintf("[%d]%s", 1+r.IntN(3), members[i])
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

func randomSignatures() (all []signature) {
	r := rand.New(rand.NewPCG(12, 64))
	integers, floats := strings.Fields("i8 u8 i16 u16 i32 u32 i64 u64"), []string{"f32", "f64"}
	for i := range signatureCount {
		numbers := [][]string{integers, floats, slices.Concat(integers, floats, floats, floats)}[i%3]
		s := signature{name: fmt.Sprint("f", i), result: randomType(r, numbers, 0), params: make([]string, 1+r.IntN(18))}
		for j := range s.params {
			s.params[j] = randomType(r, numbers, 0)
		}
		s.scratch = r.IntN(len(s.params))
		s.params[s.scratch] = "&f64"
		all = append(all, s)
	}
	return all
}

// declare returns a C declaration of name.
func declare(t *cType, name string) string {
	switch t.kind {
	case pointer:
		return declare(t.elem, "*"+name)
	case array:
		return declare(t.elem, fmt.Sprintf("%s[%d]", name, t.length))
	case structure:
		text := "struct {"
		for i, f := range t.fields {
			text += declare(f.cType, fmt.Sprint("m", i)) + "; "
		}
		return text + "} " + name
	case float:
		return map[int]string{4: "float ", 8: "double "}[t.size] + name
	}
	sign := map[kind]string{signed: "signed ", unsigned: "unsigned "}[t.kind]
	return sign + map[int]string{1: "char ", 2: "short ", 4: "int ", 8: "long long "}[t.size] + name
}

// numbersIn returns a C expression for each number in a variable.
func numbersIn(t *cType, variable string) (all []string) {
	if t.isNumber() {
		return []string{variable}
	}
	for i := range t.length {
		all = append(all, numbersIn(t.member(i).cType, variable+fmt.Sprintf(map[kind]string{array: "[%d]", structure: ".m%d"}[t.kind], i))...)
	}
	return all
}

func (s signature) source() string {
	result := mustParse("", s.result, false)
	types := "typedef " + declare(result, s.name+"_result") + ";\n"
	var params, numbers []string
	for i, text := range s.params {
		t := mustParse("", text, true)
		types += "typedef " + declare(t, fmt.Sprint(s.name, "_", i)) + ";\n"
		params = append(params, fmt.Sprintf("%s_%d a%[2]d", s.name, i))
		numbers = append(numbers, numbersIn(t, fmt.Sprint("a", i))...)
	}
	body := ""
	for i, number := range numbers {
		body += fmt.Sprintf("a%d[%d] = %s; ", s.scratch, i, number)
	}
	for i, number := range numbersIn(result, "r") {
		body += fmt.Sprintf("%s = a%d[%d]; ", number, s.scratch, len(numbers)+i)
	}
	return fmt.Sprintf("%s%s_result %[2]s(%s) { %[2]s_result r; %[4]s return r; }\n", types, s.name, strings.Join(params, ", "), body)
}

// randomValue returns a value of type t, and appends its numbers to all.
func randomValue(in *core.Instance, r *rand.Rand, t *cType, all *[]float64) core.Value {
	if !t.isNumber() {
		members := make([]core.Value, t.length)
		for i := range members {
			members[i] = randomValue(in, r, t.member(i).cType, all)
		}
		return in.List(members...)
	}
	span := int64(1) << min(8*t.size, 52)
	n := float64(r.Int64N(span))
	if t.kind == signed {
		n -= float64(span / 2)
	} else if t.kind == float {
		n = float64(float32(r.NormFloat64()))
	}
	*all = append(*all, n)
	return core.Num(n)
}

func (s signature) check(t *testing.T, bind func(*function) func(frame []byte)) {
	in, r := core.NewInstance(), rand.New(rand.NewPCG(3, 4))
	f := describe(in.Texts(append([]string{s.result, s.name}, s.params...)))
	f.invoke = bind(f)
	var passed, returned []float64
	arguments := make([]core.Value, len(f.params))
	for i, p := range f.params {
		arguments[i] = randomValue(in, r, p.cType, &passed)
	}
	result := randomValue(in, r, f.result, &returned)
	arguments[s.scratch] = in.Numbers(append(make([]float64, len(passed)), returned...))
	want := in.List(result, in.Numbers(append(passed, returned...)))
	if got := f.call(in, core.Nothing, in.List(arguments...)); !in.Equal(got, want) {
		t.Errorf("%s %s%q\ngot  %s\nwant %s", s.result, s.name, s.params, got, want)
	}
}

// compile returns the path of what the compiler makes of the signatures.
func compile(t *testing.T, signatures []signature, compiler string, flags ...string) string {
	if _, err := exec.LookPath(compiler); err != nil {
		t.Skip(err)
	}
	var source strings.Builder
	for _, s := range signatures {
		source.WriteString(s.source())
	}
	path := filepath.Join(t.TempDir(), "signatures")
	cmd := exec.Command(compiler, append(flags, "-xc", "-o", path, "-")...)
	cmd.Stdin = strings.NewReader(source.String())
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return path
}

func TestGeneratedSignatures(t *testing.T) {
	signatures := randomSignatures()
	library := compile(t, signatures, cmp.Or(os.Getenv("CC"), "cc"), "-shared", "-fPIC")
	for _, s := range signatures {
		address, err := findInLibrary(library, s.name)
		if err != nil {
			t.Fatal(err)
		}
		s.check(t, func(f *function) func([]byte) { return bind(address, f) })
	}
}

// Code for macOS that refers to nothing outside itself runs on any arm64.
func TestGeneratedSignaturesForApple(t *testing.T) {
	if runtime.GOARCH != "arm64" {
		t.Skip("needs arm64")
	}
	signatures := randomSignatures()
	object, err := macho.Open(compile(t, signatures, cmp.Or(os.Getenv("CLANG"), "clang"),
		"--target=arm64-apple-macos11", "-c", "-O1", "-fno-stack-protector", "-fno-builtin"))
	if err != nil {
		t.Fatal(err)
	}
	defer object.Close()
	text := object.Section("__text")
	code, err := text.Data()
	if err != nil || len(text.Relocs) > 0 {
		t.Fatalf("the code has %d relocations: %v", len(text.Relocs), err)
	}
	memory, err := syscall.Mmap(-1, 0, len(code), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	copy(memory, code)
	if err := syscall.Mprotect(memory, syscall.PROT_READ|syscall.PROT_EXEC); err != nil {
		t.Fatal(err)
	}
	for _, s := range signatures {
		symbols := object.Symtab.Syms
		symbol := symbols[slices.IndexFunc(symbols, func(m macho.Symbol) bool { return m.Name == "_"+s.name })]
		s.check(t, func(f *function) func([]byte) {
			return appleArm64(f).bind(addressOf(memory) + uintptr(symbol.Value-text.Addr))
		})
	}
}
