package opt

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/lower"
)

// optimise returns the IR of a program, checked after every pass, or nil if the front end refuses it.
func optimise(t *testing.T, source string) *ir.Program {
	t.Helper()
	defer func() {
		if r := recover(); r != nil {
			t.Fatalf("%.2000s\n%v", source, r)
		}
	}()
	unit, err := lower.File("test.bqn", []byte(source))
	if err != nil {
		return nil
	}
	p := &ir.Program{Units: []*ir.Unit{unit}}
	if err := p.Check(); err != nil {
		t.Fatalf("%s\nafter lowering: %v", source, err)
	}
	Run(p, Options{Check: true})
	return p
}

func TestPassesKeepTheIRWellFormed(t *testing.T) {
	const prelude = `⟨Noise,Bits,Rare,Small,I8,I16,I32,F64,C8,C16,C32,Words,Lists,Mixed,Digest⟩←•args` + "\n"
	var sources []string
	for _, pattern := range []string{"cases/*.txt", "cases/*/*.txt", "bench/*/*.bqn"} {
		paths, _ := filepath.Glob("../../../golden/" + pattern)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if filepath.Ext(path) == ".bqn" {
				sources = append(sources, string(data))
				continue
			}
			for line := range strings.Lines(string(data)) {
				sources = append(sources, prelude+line[strings.Index(line, "%")+1:])
			}
		}
	}
	checked := 0
	for _, source := range sources {
		if optimise(t, source) != nil {
			checked++
		}
	}
	if checked < 5000 {
		t.Errorf("only %d programs were checked", checked)
	}
}

func TestRewrites(t *testing.T) {
	for _, test := range []struct{ name, source, has, lacks string }{
		{"constants", `n←3 ⋄ F←{𝕩×n+1} ⋄ •Show F 2`, `call \S+ · 8`, `prim|closure`},
		{"train", `•Show (+´÷≠) •args`, `prim ÷`, `train`},
		{"user modifier", `_twice←{𝔽𝔽𝕩} ⋄ •Show ⌽_twice •args`, `prim ⌽`, `apply|closure`},
		{"if", `If←{𝕏⍟𝕎@}´ ⋄ If (0<≠•args)‿{𝕤⋄•Show 1}`, `loop`, `closure|list`},
		{"counted loop", `•Show {𝕩×𝕩}¨↕≠•args`, `RangeCount`, `prim ↕|closure`},
		{"unused result", `{•Show 𝕩}¨•args ⋄ 0`, `loop`, `Builder`},
		{"destructured list", `F←{a‿b: a-b} ⋄ •Show F ⟨≠•args,1⟩`, `prim -`, `list|unpack`},
		{"known field", `o←{F⇐{𝕩+1}} ⋄ •Show o.F ≠•args`, `prim \+`, `get|namespace`},
		{"number types", `F←{𝕩<2?𝕩;(𝕊𝕩-1)+𝕊𝕩-2} ⋄ •Show F 9`, `call x\S*:integer`, `fuse`},
		{"tail call", `F←{𝕩=0?@;𝕊𝕩-1} ⋄ •Show F ≠•args`, `again`, `call F\S* · %\d+\n +result %\d+\n +result`},
		{"set in place", `a←↕9 ⋄ {a 0⌾(𝕩⊸⊑)↩ ⋄ @}¨↕9 ⋄ •Show a`, `update ⊑ Replace`, `derived`},
		{"nested set", `a←↕¨3‿3 ⋄ {a 7⌾(𝕩⊸⊑)⌾(1⊸⊑)↩ ⋄ @}¨↕3 ⋄ •Show a`, `Detach`, `derived ⌾`},
		{"table index", `a←3‿3⥊0 ⋄ {a (1+𝕩‿0⊑a)⌾(𝕩‿1⊸⊑)↩ ⋄ @}¨↕3 ⋄ •Show a`, `update ReplaceAt`, `list`},
		{"fusion", `a‿b←•args ⋄ •Show +´(a×b)+1`, `fuse ×\S+ \S+ \+\S+ \S+ Fold`, `prim`},
		{"fusion of nudges", `a←•args ⋄ •Show a+(»a)-«˘a`, `fuse ⟪\S+ »\S+ -\S+ \S+ \+`, `prim`},
		{"no fusion past a call", `a‿b←•args ⋄ •Show (•Show a)+a×b`, `prim ×`, `fuse`},
		{"tacit operand", `•Show (⊑⋈+´)⍟2‿3 •args`, `prim ⋈`, `derived ⍟|\(⊑`},
		{"tacit value", `•Show ⟨+´÷≠⟩`, `run Compiled \(\(\+ ´\) ÷ ≠\)`, `train`},
		{"whole arrays first", `•Show +´¨•args`, `run ¨ Whole \(\+ ´\)`, `derived ¨`},
		{"operand of catch", `•Show (⊑⟜•args)⎊0 1`, `derived ⎊ %\d+`, `apply`},
		{"undo", `•Show (1+2⊸×)⁼ ≠•args`, `prim ÷`, `derived`},
		{"under", `•Show +´⌾(×˜) •args`, `prim √`, `derived [⌾⁼]`},
		{"point", `F←{𝕩≡0‿0 ? 0 ; (+´𝕩)+𝕊𝕩-1} ⋄ •Show F 2⥊≠•args`, `call x\S*:lanes2`, `list|derived|prim ⥊`},
		{"record", `•Show ⊑{i‿a: ⟨i+1,⌽a⟩}•_while_(9>⊑) ⟨0,•args⟩`, `store acc0`, `list`},
		{"rows", `•Show {x‿y: y‿x}¨↕2⥊≠•args`, `readlanes(.|\n)*PackPoints`, `list.*\n.*Put|run At`},
		{"specialised", `F←{𝕩≡9 ? 𝕩 ; 1+𝕊𝕩+1} ⋄ •Show ⟨F ≠•args, F •args⟩`, `call x\S*:integer\n`, `again`},
		{"a catch elsewhere", `a←↕9 ⋄ F←{𝕩=0 ? 0 ; a↩1+a ⋄ 1+𝕊𝕩-1} ⋄ F 5 ⋄ •Show !⎊1 a`, `take a`, `fuse`},
		{"integers", `•Show {1009|𝕩+⌊𝕩÷3}¨↕9+≠•args`, `Quotient(.|\n)*integer = prim \|`, `prim ÷`},
		{"views", `•Show {𝕨+10×𝕩}´⌽1↓'0'-˜•Repr ≠•args`, `run ´ LastOf`, `prim [⌽↓]|array.* = prim -`},
		{"formula", `•Show {a‿b: +´|a-b}¨•args`, `run ¨ Lifted`, `derived`},
		{"no formula with an effect", `n←0 ⋄ •Show {n+↩≠𝕩}¨•args`, `loop`, `Lifted`},
		{"no formula for a count", `•Show {𝕩×𝕩}¨1+↕≠•args`, `RangeCount`, `Lifted`},
		{"selected", `l←•FLines "" ⋄ •Show {≠•Fmt 𝕩}¨(⍋l)⊏l`, `SelectCount`, `prim ⊏`},
		{"fold as built", `•Show +´{2|𝕩}¨↕≠•args`, `store total`, `Builder|derived`},
		{"sum in order", `•Show +´{÷𝕩}¨↕≠•args`, `ScratchAt`, `Finish|derived`},
		{"scan", "•Show 0{𝕨⌈𝕩-1}`↕≠•args", `store last`, `ScanLeft`},
		{"few points", `p←⟨1‿2,3‿4,5‿6⟩ ⋄ {p+↩+˝˘{(𝕨⊑p)-𝕩⊑p}⌜˜↕3 ⋄ 𝕩}⍟(≠•args) 0 ⋄ •Show p`, `define p0`, `derived|fuse|Whole|PackPoints`},
		{"guessed numbers", `•Show 0{𝕩+𝕨×𝕨}´⊑•args`, `Fits \S+ 0 1(.|\n)*number = prim ×`, `Fits \S+ 2`},
		{"guessed points", `•Show {x‿y: x+y×y}¨⊑•args`, `Fits \S+ 2 1(.|\n)*readlanes`, `Fits \S+ 3`},
		{"last element", `•Show ⊑⌽•args`, `LastOrFirst`, `prim ⌽`},
		{"a few closures", `F←{𝕩+1} ⋄ {𝕊: F↩{𝕩×𝕩}}⍟(≠•args) @ ⋄ •Show F 3`, `IsNarrowed(.|\n)*integer = call`, `fuse|call x[%0-9]*\n`},
		{"a few namespaces", `M←{0: {v⇐1} ; {v⇐2 ⋄ u⇐𝕩}𝕊𝕩-1} ⋄ •Show 1+(M ≠•args).v`, `IsNarrowed(.|\n)*integer = prim \+`, `fuse`},
		{"guessed rows", `•Show {x‿y: x×y}˘⊑•args`, `Fits \S+ 2 2(.|\n)*readlanes`, `Fits \S+ 3`},
		{"renamed", `a←•args ⋄ a≠↩ ⋄ •Show {a×𝕩+a}¨↕3`, `integer = prim \+`, `fuse|store`},
		{"short search", `•Show {⊑𝕩∊"aeiou"}¨•Repr •args`, `prim = \S+ 'u'`, `Member|prim ∊`},
		{"count", `•Show ≠(0<•args)/•args`, `CountKept`, `prim /|Filter`},
		{"short chain", "•Show {l←↕𝕩 ⋄ l+⌈`(»l)-1∾¯1↓l×l}¨1+↕≠•args", `store last(.|\n)*prim ∾`, `Whole`},
		{"released for a catch", `a←9⥊0 ⋄ {a (⊑⟜a⎊0 𝕩)⌾(𝕩⊸⊑)↩ ⋄ 0}¨↕9 ⋄ •Show a`, `release`, `apply`},
		{"mask", `{•Show 𝕩}¨/'a'=•Repr •args`, `NextOne`, `prim /|Indices \S+ %`},
		{"idiom", `•Show ⊑⍋•args`, `FirstGradeUp`, `prim ⍋`},
	} {
		text := optimise(t, test.source).String()
		if !regexp.MustCompile(test.has).MatchString(text) || regexp.MustCompile(test.lacks).MatchString(text) {
			t.Errorf("%s: %s\nshould have /%s/ and lack /%s/:\n%s", test.name, test.source, test.has, test.lacks, text)
		}
	}
}

// TestGrowthIsBounded has programs whose full expansion would double with each line.
func TestGrowthIsBounded(t *testing.T) {
	const n = 40
	for _, step := range []string{"F%d←F%d+F%[2]d", "F%d←F%d○F%[2]d", "F%d←{F%d F%[2]d 𝕩}", "F%d←{F%d¨ F%[2]d¨ 𝕩}", "f%d←f%d‿f%[2]d"} {
		source := "F0←{𝕩+1}\n"
		for i := range n {
			source += fmt.Sprintf(step+"\n", i+1, i)
		}
		if size := len(optimise(t, source+fmt.Sprintf("•Show F%d •args", n)).String()); size > 300_000 {
			t.Errorf("%s: the IR takes %d bytes", step, size)
		}
	}
	for _, source := range []string{
		`V←{x⇐𝕩 ⋄ Add⇐{V x+𝕩} ⋄ Mul⇐{V x×𝕩}} ⋄ •Show V 1`,
		`A←{x←𝕩 ⋄ ⟨{B x+𝕩},{B x×𝕩}⟩} ⋄ B←{x←𝕩 ⋄ ⟨{A x+𝕩},{A x×𝕩}⟩} ⋄ •Show A 1`,
	} {
		if size := len(optimise(t, source).String()); size > 30_000 {
			t.Errorf("%s: the IR takes %d bytes", source, size)
		}
	}
	nested := strings.Repeat("{𝕨+⌽⊸", n) + "-" + strings.Repeat("˘𝕩}", n)
	if size := len(optimise(t, "•Show "+nested+"˘•args").String()); size > 300_000 {
		t.Errorf("nested ambivalent blocks: the IR takes %d bytes", size)
	}
}
