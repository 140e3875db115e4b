//go:build linux || darwin

package stdlib_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

func TestFFIWithTheCLibrary(t *testing.T) {
	newSession(t, nil).check(`
		(@•FFI "f64"‿"pow"‿">𝕨f64"‿">f64") {2𝔽𝕩} 10                  # 1024
		(@•FFI "f32"‿"sqrtf"‿">f32") {𝔽𝕩} 6.25                       # 2.5
		(@•FFI "{i32,i32}"‿"div"‿"i32"‿"i32") {𝔽𝕩} ¯17‿5             # ⟨ ¯3 ¯2 ⟩
		Copy ← {(@•FFI ⟨"&","memcpy",⊑𝕨,1⊑𝕨,"u64"⟩) {𝔽𝕩} 𝕩}
		"&i16"‿"*i8:u1" Copy ⟨9‿9, 16↑1‿0‿1, 2⟩                      # ⟨ 5 9 ⟩
		"⥊u8:c8"‿"*u16" Copy ⟨2, ⟨25185⟩, 2⟩                         # "ab"
		"&u32"‿"*i32" Copy ⟨⟨0⟩, 5000⥊¯1‿1e6, 4⟩                     # ⟨ 4294967295 ⟩
		"&u8"‿"*u8" Copy ⟨⟨256⟩, ⟨0⟩, 1⟩                             # ! from 0 to 255, not 256
		"&u32:c8"‿"*u8" Copy ⟨"abc", ⟨0⟩, 1⟩                         # ! a whole number of u32
		"&i32:c32"‿"*i32" Copy ⟨"a", ⟨¯1⟩, 4⟩                        # ! not a code point
		"&u8"‿"*u8" Copy ⟨⟨0⟩⟩                                       # ! a list of length 3
		@•FFI ""‿"no such function"                                  # ! cannot load no such function
		"missing.so"•FFI ""‿"f"                                      # ! missing.so
		@•FFI "*a:i8"‿"abs"                                          # ! has no bits
		@•FFI "&"‿"abs"‿"i32"                                        # ! exactly one mutable pointer
		@•FFI ""‿"abs"‿">i32"‿"i32"                                  # ! the only one taken from 𝕩
		@•FFI ""‿"abs"‿"{[99999]u8}"                                 # ! by value`)
}

func TestFFIWithVariadicFunction(t *testing.T) {
	if runtime.GOOS == "darwin" && runtime.GOARCH == "arm64" {
		t.Skip("variadic arguments have their own convention")
	}
	newSession(t, nil).check(`
		print ← @•FFI "&"‿"snprintf"‿"⥊u8:c8"‿"u64"‿"*u8:c8"‿"f64"‿"i32"
		5↑Print ⟨8, 8, "%g %d"∾@, 1.5, 7⟩   # "1.5 7"`)
}

func TestPointerObjects(t *testing.T) {
	newSession(t, nil).check(`
		p ← (@•FFI "*{i16,[2]f32}"‿"calloc"‿"u64"‿"u64") {𝔽𝕩} 4‿12
		2 p.Write ⟨¯7, 0.5‿2⟩
		2 p.Write ⟨1, 2‿@⟩                         # ! must be a number
		p.Read 2                                   # ⟨ ¯7 ⟨ 0.5 2 ⟩ ⟩
		(((p.Add 1).Field 1).Field 1).Read 1       # 2
		(p.Cast "u16").Read 12                     # 65529
		p.Sub (p.Add 3).Sub 1                      # ¯2
		(p.Field 0).Sub p.Cast "i16"               # ! strides
		p.Sub p.Cast "[3]i32"                      # ! not compatible
		p.Field 2                                  # ! no field 2
		(p.Cast "").Add 1                          # ! untyped
		(p.Cast "*i8").Write 1‿2                   # ! a pointer object
		((p.Cast "*i8").Read 0).Read 0             # ! null
		(@•FFI "u64"‿"strlen"‿">*u8") {𝔽𝕩} p       # ! cannot be used as *u8
		(@•FFI ""‿"free"‿">*") {𝔽𝕩} p              # @`)
}

func TestValuesThroughTheHeader(t *testing.T) {
	newSession(t, nil).check(`
		B ← {(@•FFI ("bqn_"⊸∾)⌾(1⊸⊑) 𝕨) {𝔽𝕩} 𝕩}
		p ← (@•FFI "*u8"‿"strdup"‿">*u8:c8") {𝔽𝕩} •ToUTF8 "abcdé!!"∾@
		"a"‿"makeUTF8Str"‿"u64"‿"*u8" B 6‿p                           # "abcdé"
		"a"‿"makeUTF8Str"‿"u64"‿"*u8" B 5‿p                           # ! not valid UTF-8
		"a"‿"makeI32Vec"‿"u64"‿"*" B 1‿p                              # ⟨ 1684234849 ⟩
		raw ← (@•FFI "*:i8"‿"strchr"‿"*u8"‿"i32") {𝔽𝕩} p‿98
		"a"‿"makeI8Vec"‿"u64"‿"*:i8" B 4‿raw                          # ⟨ 98 99 100 ¯61 ⟩
		"a"‿"makeC16Vec"‿"u64"‿"*:i8" B ⟨1, 8⥊0⟩                      # ! null
		1↑"a"‿"makeC32Vec"‿"u64"‿"*:i8" B ⟨0, 8⥊0⟩                    # " "
		"a"‿"makeC32Vec"‿"u64"‿"*i32" B ⟨1, ⟨¯1⟩⟩                     # ! not a code point
		•Repr "a"‿"makeF64Arr"‿"u64"‿"*u64"‿"*f64" B ⟨2, 1‿2, 0.5‿∞⟩  # "(1‿2⥊0.5‿∞)"
		"a"‿"makeObjVec"‿"u64"‿"*a" B ⟨3, ⟨"ab", +, @⟩⟩               # ⟨ "ab" + @ ⟩
		"&"‿"readObjArr"‿"a"‿"⥊a" B ⟨⟨"ab", 0÷0⟩, 2⟩                  # ⟨ "ab" NaN ⟩
		"&"‿"readI16Arr"‿"a"‿"⥊i16" B ⟨1‿0‿1, 3⟩                      # ⟨ 1 0 1 ⟩
		"&"‿"readI8Arr"‿"a"‿"⥊i8" B ⟨⟨200⟩, 1⟩                        # ! from ¯128 to 127
		"&"‿"shape"‿"a"‿"⥊u64" B ⟨↕4‿5, 2⟩                            # ⟨ 4 5 ⟩
		{"u64"‿𝕩‿">a" B ↕4‿5}¨ "rank"‿"bound"                         # ⟨ 2 20 ⟩
		"u64"‿"rank"‿">a" B 1                                         # ! must be an array
		"a"‿"pick"‿"a"‿"u64" B ⟨↕4‿5, 7⟩                              # ⟨ 1 2 ⟩
		"a"‿"pick"‿"a"‿"u64" B ⟨↕4, 4⟩                                # ! out of range
		"i32"‿"type"‿">a"⊸B¨ ⟨"", 1, @, +, {⇐}⟩                       # ⟨ 0 1 2 3 6 ⟩
		⟨"f64"‿"toF64"‿">a" B ¯0.5, "a"‿"makeF64"‿">f64" B π⟩         # ⟨ ¯0.5 3.141592653589793 ⟩
		⟨"u32"‿"readChar"‿">a" B 'a', "a"‿"makeChar"‿">u32" B 98⟩     # ⟨ 97 'b' ⟩
		"i32"‿"directArrType"‿">a"⊸B¨ ⟨1‿300, "ab", ⟨+⟩⟩              # ⟨ 2 5 0 ⟩
		("*i16"‿"directI16"‿">a" B 1‿300).Read 1                      # 300
		"*i8"‿"directI8"‿">a" B 1‿300                                 # ! stored as i16
		{"u8"‿"hasField"‿"a"‿"a" B ⟨{a⇐1}, 𝕩⟩}¨ "a"‿"b"               # ⟨ 1 0 ⟩
		"a"‿"getField"‿"a"‿"a" B ⟨{a⇐"x"}, "a"⟩                       # "x"
		"a"‿"call2"‿"a"‿"a"‿"a" B ⟨∾, "a", "b"⟩                       # "ab"
		handle ← "u64:i32"‿"copy"‿">a" B "kept"
		"a"‿"copy"‿">u64:i32" B handle                                # "kept"
		""‿"free"‿">u64:i32" B handle
		"a"‿"copy"‿">u64:i32" B handle                                # ! has been freed
		"a"‿"pick"‿">a" B ↕2                                          # ! takes 2
		"a"‿"unknown" B ⟨⟩                                            # ! cannot load bqn_unknown`)
}

// cLibrary compiles a file of testdata, and returns the library's path.
func cLibrary(t *testing.T, name string) string {
	compiler := cmp.Or(os.Getenv("CC"), "cc")
	if _, err := exec.LookPath(compiler); err != nil {
		t.Skip(err)
	}
	library := filepath.Join(t.TempDir(), name+".so")
	if out, err := exec.Command(compiler, "-shared", "-fPIC", "-o", library, "testdata/"+name+".c").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return library
}

func TestFFIWithOurLibrary(t *testing.T) {
	library := cLibrary(t, "sample")
	s := newSession(t, nil)
	if err := os.Symlink(library, "sample.so"); err != nil {
		t.Fatal(err)
	}
	s.check(`
		C ← {("sample.so" •FFI 𝕨) {𝔽𝕩} 𝕩}
		padded‿mixed‿nested‿large ← "{u8,i32,i16}"‿"{i8,f64}"‿"{{f32,f32},[1]f32}"‿"{[3]f64,i64,u8}"
		⟨padded,"padded",padded⟩ C ⟨200‿¯5‿¯300⟩                           # ⟨ 201 ¯4 ¯299 ⟩
		⟨mixed,"mixed",mixed,"f32"⟩ C ⟨3‿1.5, 4⟩                           # ⟨ ¯3 6 ⟩
		⟨nested,"nested",nested⟩ C ⟨⟨1‿2,⟨3⟩⟩⟩                             # ⟨ ⟨ 2 1 ⟩ ⟨ 6 ⟩ ⟩
		⟨large,"large","i32",large⟩ C ⟨10, ⟨1‿2‿3,¯4,5⟩⟩                   # ⟨ ⟨ 1 2 13 ⟩ 6 15 ⟩
		"u8:c8"‿"cursor"‿">{*u8:c8,i32}" C "abc"‿2                         # "c"
		("i64"‿"crowded"∾(5⥊<"i32")∾padded‿"i32") C 1‿1‿1‿1‿1∾⟨2‿0‿3,4⟩    # 43205
		"f64"‿"many"‿"i8"‿"u16"‿"f32"‿"i32"‿"f64"‿"i64"‿"u8"‿"i16"‿"i8"‿"u32" C ¯1‿6e4‿0.5‿¯2‿0.25‿¯1e10‿200‿¯3‿¯4‿4e9 # ¯5999939809.25
		"i8"‿"negate"‿">i8" C ¯5                                           # 5
		"i8"‿"negate"‿">i8" C 5                                            # ¯5
		"u64"‿"twice"‿">u64" C 2⋆52                                        # ! too large
		"u64:i32"‿"twice"‿">u64:i32" C ¯1‿1                                # ⟨ ¯2 3 ⟩
		"i32"‿"third"‿">[3]i32" C 4‿5‿6                                    # 6
		"i32"‿"corner"‿">**i32" C ⟨1‿2, 3‿4⟩                               # 4
		"i32"‿"count_up"‿"&i64"‿"i32" C ⟨¯1e15‿5, 2⟩                       # ⟨ 2 ⟨ ¯1e15 6 ⟩ ⟩
		""‿"count_up"‿"⥊i64"‿"i32" C 3‿3                                   # ⟨ ⟨ 0 1 2 ⟩ ⟩
		"i32"‿"count_up"‿"⥊·i64"‿"i32" C 3‿3                               # 3
		⟨"&","bump","&"∾mixed,"i32"⟩ C ⟨⟨1‿0.5, 7‿2⟩, 2⟩                   # ⟨ ⟨ 2 0.5 ⟩ ⟨ 8 2 ⟩ ⟩`)
}
