// Package random writes BQN programs for comparing ways of running them.
//
// A program prints as it goes, and mixes what the optimiser treats specially:
// loops, closures, namespaces, headers, updates in place, chains of arithmetic,
// tacit functions, integers, points, records, fills and values whose types are guessed.
// Its expressions are loosely typed, so that most succeed and some fail.
package random

import (
	"math/rand/v2"
	"strings"
)

// grammar has the choices for each placeholder. The first few of each have no
// placeholder that recurs, and are all that is used past the depth limit.
var grammar = map[byte]struct {
	leaves  int
	choices []string
}{
	// A number.
	'N': {12, []string{
		"n", "m", "0", "1", "2", "¯3", "0.5", "7", "%V", "%V", "o.v", "%K",
		"(%N%A%N)", "(%N%A%N%A%N)", "(%U%N)", "(%B)", "(%I⊑%L)", "(≠%L)", "(+´%L)", "(⌈´%L%A%L)", "(%F %N)", "(%N %D %N)",
		"(%D´%L)", "(%N %D´%L)", "(%F⍟%C %N)", "(%F⍟{𝕤⋄%B} %N)", "{%B ? %N ; %N}", "{%S ⋄ %N}", "(n↩%N)", "(m+↩%N)", "(⊑⍋%L)",
		"(⊑%L⊐%N)", "(⊑(<%N)∊%L)", "((%B˙)◶⟨%F,%F⟩ %N)", "(o.Step %N)", "(Down %C)", "(%N Sum %C)", "({p‿q: ≠p%Aq ; 0} %X)", "(%T⊑⟨1,2⟩)",
		"({⟨v⟩: ≠v ; 9} ⟨o,%X⟩⊑˜%T)", "({𝕩+1}•_while_{𝕩<%C} 0)", "(%F _twice %N)", "('a'-˜%T⊑\"ab\")", "(%F⎊%F %N)", "(⊑%D˝%L)",
		"({𝕤⋄%s ⋄ 𝕩+1}_loop_{𝕩<%C} 0)", "(1⊸+_loop_((%C)⊸>) 0)", "(Total %L)", "(+´Total¨c)", "(+´(9⥊%L)%A(9⥊%L)%A%N)", "(%T‿%I⊑%L≍%L)",
		"(%I⊑%L⊣%P)", "(%T⊑%P)", "(%D´%P)", "(Norm %P)", "(Norm %X)", "(%P≡%P)", "((2|⌊%P)⊑%L≍%L)", "(⊑%R)", "(+´≠¨%M)", "(%H⁼%N)", "(%F⌾%H %N)",
		"(%N %D⌾%H %N)", "(%H⍟¯1 %N)", "(o.Own o)", "(⊑⌽%I⊑%M)", "(+´∾%M)", "(⊑(%F⚇0)%P)", "((⊑1⊑%R)⌊≠%Z)",
		"%W", "%W", "(+´%Y)", "(⌈´{𝕩×%W}¨%Y)", "(+´%F¨%Y)", "(%D´%Y)", "(%N %D´⌽%Y)", "(⌊´%W{𝕨⌈𝕩-1}`%Y)", "(⊑⌽%L)", "(⊑/1∾˜%L>1)", "(%I‿%T⊑⍉%L≍%L)",
		"(+´{+´⥊𝕩×2}¨%O)", "(⊑0‿1{𝕩+𝕨}´%O)", "(+´{x‿y: x-y ; ≠𝕩}¨%O)", "(%N{𝕩+⌈´⥊|𝕨-pt}´%O)", "(Far %X)", "(⊑%N∊0‿2‿7)", "(⊑3‿1‿0.5⊐%N)", "(⊑\"cab\"⊐<%I⊑\"abz\")", "(≠(%L>1)/%L)", "(≠/%Y>1)", "(+´{x‿y: x%A y ; ≠𝕩}˘Hide >%M)",
		"{r←%X ⋄ r↩≠r ⋄ r+↩%N ⋄ {𝕊: r×↩2}¨↕2 ⋄ r-↩1}", "{r←%L ⋄ Q←{𝕊: r} ⋄ r↩%P ⋄ r∾↩%N ⋄ +´Q⎊0 0}", "{r←%L ⋄ r∾↩%N ⋄ r+´↩ ⋄ r}",
		"(Turns %N)", "({𝕎𝕩}´⟨Either %B,%N⟩)", "((Either %B){𝔽} %N)", "(Node %C).v", "({⟨u⟩: u.v ; 4} Node %C)", "(⊑(Node %C).Get %P)", "(Far %P)",
	}},
	// An integer, which may be too large to be exact, and a list of them, which may be empty.
	'W': {7, []string{
		"k", "(≠a)", "¯7", "(≠log)", "9007199254740991", "4611686018427387904", "65537",
		"(%W+%W)", "(%W-%W)", "(%W×%W)", "(%W⌊%W)", "(%W⌈%W)", "(%U%W)", "(7|%W)", "((1+≠b)|%W)", "(⌊%W÷4)", "(⌊%W÷3)", "(%W<%W)", "(k+↩1)", "(k↩1009|%W)",
		"(%I⊑ks)", "({𝕩+3}⍟%C %W)", "(%T‿%I⊑ks≍⌽ks)", "(@-˜%I⊑\"a→c\")",
	}},
	'Y': {3, []string{"ks", "(↕%C)", "(1+↕3)", "(⌽%Y)", "(%W+%Y)", "(%Y×%W)", "(%C↓%Y)", "(%Y⊏1+↕9)", "(2‿¯1⊏%Y)", "(%Y>1)", "((%Y>0)/%L)", "(\"192\"-'0')", "({𝕩-%W}¨%Y)", "%L"}},
	// A short list whose length is not known, and a chain on it.
	'1': {2, []string{"ks", "(↕≠ks)", "(%1%A%1)", "(%1%A%1)", "(%N%A%1)", "(%U%1)", "(»%1)", "(%N«%1)", "(⌽%1)", "(%N∾1↓%1)", "(¯1↓%1∾%N)", "(%A`%1)", "(%1<%1)", "('2'≠⌽3↑•Repr k)"}},
	// A list whose type is not known, and which is mostly of points.
	'O': {3, []string{"(Hide ⥊↕3‿3)", "(Hide ⟨pt,1‿2⟩)", "(Hide a)", "(Hide %M)", "(Hide %M∾<%X)", "(Hide %C↑%M)", "({𝕩↓˜n≠n}¨%M)", "(Hide <˘9‿3⥊%L)"}},
	// A list of three points.
	'E': {3, []string{"ps", "⟨1‿2,pt,0‿5⟩", "(Turn¨ps)", "(%E%A%E)", "(%N%A%E)", "(%U%E)", "(%E%A<%P)", "(%E%A%L)", "(+˝˘%E{𝕨%A⌽𝕩}⌜%E)", "(-˝%E{𝕨×𝕩}⌜%E)", "(3⥊<%P)", "(ps↩%E)"}},
	// An awkward number.
	'K': {8, []string{"2147483647", "¯2147483648", "9007199254740992", "∞", "¯∞", "(0÷0)", "127", "1e300"}},
	'B': {2, []string{"0", "1", "(%N<%N)", "(%N=%N)", "(%B∧%N≥%N)", "(¬%B∨%B)", "(%X≡%X)", "(%N≢%X)", "(∨´%L=%N)"}},
	'T': {2, []string{"0", "1", "%B"}},
	'I': {4, []string{"0", "1", "¯1", "2", "(3|⌊%N)"}},
	'C': {3, []string{"0", "2", "3", "%B"}},
	'A': {9, []string{"+", "-", "×", "⌊", "⌈", "+", "|", "÷", "¬"}},
	'U': {6, []string{"-", "⌊", "|", "×", "¬", "⌈"}},
	// A list of three numbers.
	'L': {6, []string{
		"a", "b", "(↕3)", "1‿2.5‿3", "o.list", "(⊑c)",
		"(%L%A%L)", "(%N%A%L%A%L)", "(%U%L)", "⟨%N,%N,%N⟩", "(%F¨%L)", "(%F¨↕3)", "(%L %D¨%L)", "(%N %D¨%L)", "(%D`%L)", "(%N %D`%L)", "(⌽%L)",
		"(%G %L)", "(%N⌾(%I⊸⊑)%L)", "(%F⌾(%I⊸⊑)%L)", "(%F⌾⊑%L)", "(⌽⌾(0‿2⊸⊏)%L)", "(-⌾((%L>1)⊸/)%L)", "(%L+⌾(1⊸↓)%L)", "(%G⍟%C %L)",
		"(%F⍟⟨0,2,1⟩ %N)", "(1↓%L∾%N)", "(+`%L×%L)", "(+˝%L %D⌜%L)", "(a↩%L)", "(b+↩1)", "{%B ? %L ; %L}", "{%S ⋄ %L}", "(3↑(%L<%L)/%L)",
		"(%L⊣%X)", "(Keep %L)", "(%G⎊%G %L)", "(%G˘⌾≍%L)",
		"(+˝%G˘%L≍%L)", "(⊏%L %D¨⎉1 %L≍%L)", "(⊑˘(⊑⋈+´)˘%L≍˘%L)", "(3↑%N%A(7⥊%L)%A»7⥊%L)", "(%L%A«%L)", "(⊏%N⌾(0‿%I⊸⊑)%L≍%L)",
		"(%P∾%N)", "(%N∾%P)", "(3↑%P)", "(1⊑%R)", "(3↑%J¨%M)", "(3↑%J˘>%M)", "(⟨%F,%F,%F⟩{𝕎𝕩}¨%L)", "(⟨%F,-,%F⟩{𝕎𝕩}¨<%N)", "(Tacit %L)",
		"(%G⌾⌽%L)", "(%F⌾(⊑1⊸↓)%L)", "(⌽⌾(1⊸↓∘⊢)%L)", "(%G⊑⟨%G,%G⟩{𝕎𝕩}¨<%L)", "(%L⊣%Z)", "(⊑%G⍟⟨2,0⟩%L)",
	}},
	// A point, a list of them, and a function from one to a number.
	'P': {4, []string{
		"pt", "1‿2", "(n⋈m)", "(2↑a)", "⟨%N,%N⟩", "(%P%A%P)", "(%N%A%P)", "(%U%P)", "(⌽%P)", "(»%P)", "(1↓%L)", "(2‿0⊏%L)", "(2⥊%N)", "(%N≍%N)", "(%P<%P)",
		"(%F¨%P)", "(%P %D¨%P)", "(%I⊑%M)", "(%Q´%M)", "(%P %Q´%M)", "(pt↩%P)", "(pt+↩%P)", "{%B ? %P ; %P}", "(%N⌾(%T⊸⊑)%P)", "(%F⌾⊑%P)",
		"(Turn %P)", "(%C Walk %P)", "(Turn⍟%C %P)", "(+˝>%M)", "(%P %Q %P)", "({x‿y: y‿x ; 0‿0} %X)",
	}},
	'M': {3, []string{
		"(⥊↕3‿3)", "⟨1‿2,pt,0‿5⟩", "(<˘9‿2⥊a)", "⟨%P,%P,%P⟩", "((9⥊%L)⋈¨9⥊%L)", "(%P⊸%Q¨%M)", "(Turn¨%M)", "({𝕩⋈%n}¨↕9)", "(⥊%L{𝕨‿𝕩}⌜%L)",
		"(%M%A<%P)", "(%Q`%M)", "(%M∾<%P)", "(<˘(⌽%A⊢)˘>%M)", "((%J⋈%J)¨%M)", "(%P⌾(%I⊸⊑)%M)", "(Turn⌾(%I⊸⊑)%M)", "(⌽¨%M)",
	}},
	'J': {4, []string{"⊑", "(+´)", "(-˜´)", "≠", "(%J%A%J)", "(%F∘%J)", "(%J%P⊸%A)", "{x‿y: x%A y}", "(%T⊸⊑)", "Norm"}},
	'Q': {3, []string{"+", "⌊", "(-˜)", "{𝕨%A⌽𝕩}", "(%A○Turn)", "(⊑⊸%A)", "{p‿q𝕊r‿s: ⟨p%A s,q-r⟩}"}},
	// A record of a number and a list.
	'R': {2, []string{
		"rec", "⟨n,a⟩", "⟨%N,%L⟩", "(%N⋈%L)", "{%B ? %R ; %R}", "(rec↩%R)", "(%G⌾(1⊸⊑)%R)", "({i‿l: ⟨i+1,i⌾⊑l⟩}•_while_(3>⊑)⟨0,%L⟩)",
		"({i‿l: (%F i)⋈%G l}⍟%C %N⋈%L)", "(%R{⟨𝕨+⊑𝕩,%G 1⊑𝕩⟩}´%L)",
	}},
	// A function that has an inverse, and an array that may be empty or have an odd fill.
	'H': {4, []string{"-", "(2⊸×)", "(-⟜1)", "(×˜)", "(%H∘%H)", "(3+%H)", "(n⊸-)", "(÷⟜%T)", "(%H⁼)"}},
	'Z': {3, []string{"(2↑≠¨0↑c)", "(2↑{≠𝕩}¨%T↑\"ab\")", "(»{𝕨+≠𝕩}`%T↑c)", "(3↑%Z)", "(%Z∾%P)", "(⥊>%T↑%M)", "(1↑%J¨%T↑%M)", "(≢(⌽⋈%J)˘>%T↑%M)", "(»%R)"}},
	// Anything.
	'X': {5, []string{"c", "a", "n", "\"ab\"", "⟨⟩", "%N", "%L", "⟨%L,%N⟩", "(%N⋈%X)", "(%G¨c)", "(<%L)", "(%X%A%N)", "%P", "%M", "%R", "%Z", "(%Z%A%N)", "('a'+%C)", "(⊑⟨%G⟩)"}},
	// Functions on a number, two numbers and a list.
	'F': {4, []string{"-", "(1⊸+)", "(⊢×⊢)", "Step", "{𝕤⋄%n}", "{𝕩%A%n}", "{0: %n ; 𝕩%A%n}", "{𝕩<%n ? %n ; 𝕤⋄%s ⋄ 𝕩}", "(%N⊸%A)", "(%F∘%F)", "(%F%A%F)", "((Adder %N){𝔽})"}},
	'D': {3, []string{"+", "⌊", "(-˜)", "{𝕨%A%n%A𝕩}", "{%s ⋄ 𝕨+𝕩}", "{0𝕊𝕩: 𝕩 ; 𝕨-𝕩}", "(%D○%F)", "(%F⊸%D)", "{𝕤⋄%n}"}},
	'G': {3, []string{"⌽", "(1⊸+)", "Keep", "{𝕩%A%N}", "{𝕩↩5⌾⊑𝕩 ⋄ 𝕩+%L}", "{%S ⋄ 𝕩}", "{𝕤⋄%L}", "(%G%A%G)", "{p←𝕩 ⋄ p 9⌾(1⊸⊑)↩ ⋄ p×𝕩}", "{p‿q‿r: r‿p‿q}"}},
	// A statement.
	'S': {4, []string{
		"a 4⌾(1⊸⊑)↩", "n+↩1", "log∾↩<b", "b↩a",
		"n↩%N", "m-↩%N", "a↩%L", "b+↩%L", "a↩%N⌾(%I⊸⊑)a", "b↩%F⌾(%I⊸⊑)b", "a↩1↓a∾%N", "a∾↩%N ⋄ a↓˜↩¯1", "c↩⟨%L,%L⟩", "c 8⌾(%I⊸⊑)⌾(%T⊸⊑)↩",
		"c↩%G⌾(%T⊸⊑)c", "a‿b↩%L‿%L", "log∾↩<%X", "•Out •Repr %X", "%F¨%L", "{𝕤⋄%S}⍟%C @", "o.Set %L", "a↩a+%L", "b -⌾(1⊸⊑)↩", "{𝕤⋄%S}⎊@ 0",
		"pt↩%P", "rec↩%R", "c{𝕨∾𝕩}¨↩%N ⋄ c 3⊸↑¨↩", "c 1⌾(%I⊸⊑)¨↩", "a{𝕩+≠a}↩", "{𝕊:a×↩%X}⎊@ 0", "{𝕊:c %G⌾(%T⊸⊑)↩}⎊@ 0", "log∾↩<%J⎊⊑¨%M", "•Out •Repr %M", "•Out •Repr %Z",
		"•Out •Repr %W", "ks %W⌾(%I⊸⊑)↩", "Turns↩{a 𝕩⌾⊑↩ ⋄ 𝕩%A%n}", "turns↩Either %B", "{log∾↩𝕩 ⋄ %s}¨/%Y>1", "log∾↩<2↑{k+↩1 ⋄ ≠𝕩}¨(0<ks×%W)/↕¨|ks", "{𝕊: pts∾↩<%P}¨↕3 ⋄ log∾↩<¯4↑pts", "pts∾↩<%X ⋄ log∾↩<¯2↑«pts",
		"{𝕊: log∾↩<⟨%1%A%1%A%1, %A´%N%A%1%A%1⟩}¨↕2", "{𝕊: ks↩1+⌊%1%A»%1}¨↕2 ⋄ ks∾↩%N ⋄ ks↓˜↩1", "•Out •Repr 4↑%F¨%Y", "•Out •Repr 4↑%E", "ps+↩%N×%E", "{𝕊: bits (%B)⌾((3|𝕩)⊸⊑)↩}¨↕4 ⋄ log∾↩<bits", "{𝕊: grid %W⌾(%T‿%I⊸⊑)↩}¨↕2 ⋄ log∾↩<grid",
	}},
}

const prelude = `n←3 ⋄ m←0.25 ⋄ a←2+↕3 ⋄ b←1‿0‿1 ⋄ c←⟨a,↕3⟩ ⋄ log←⟨⟩ ⋄ kept←⟨⟩
o←{v⇐2 ⋄ list⇐↕3 ⋄ Step⇐{v↩𝕩+v} ⋄ Set⇐{list↩𝕩} ⋄ Own⇐{⊑list↩𝕩.list+list}}
pt←0.5‿2 ⋄ rec←⟨1,↕3⟩ ⋄ Norm←{+´⥊𝕩×𝕩} ⋄ Turn←{x‿y: ⟨-y,x⟩} ⋄ Walk←{0𝕊𝕩: 𝕩 ; (𝕨-1)𝕊𝕩+1‿0}
k←5 ⋄ pts←⥊↕3‿3 ⋄ ks←3‿¯1‿200 ⋄ bits←3⥊0 ⋄ grid←2‿3⥊0 ⋄ ps←⟨0.5‿1,2‿3,4‿¯1⟩ ⋄ Hide←{⊑⌽⟨o,𝕩⟩⊏˜⊐"ab"} ⋄ Far←{p←Hide 𝕩 ⋄ +´⥊|p-1‿2+p×p}
Turns←{𝕩+k} ⋄ Either←{𝕩 ? {k+↩1 ⋄ 𝕩-k} ; j←n ⋄ {j×𝕩}} ⋄ Node←{0: {v⇐k ⋄ Get⇐{𝕩+v}} ; {u⇐𝕩 ⋄ v⇐0.5+u.v ⋄ Get⇐{⌽u.Get 𝕩}} 𝕊𝕩-1}
Tacit←(⌽+1⊸+¨×⊢-+´÷≠)⌊(∧⊢⌈-⟜1∘⌽)-2×|
Step←{m↩𝕩⌊m+1} ⋄ Keep←{kept↩𝕩} ⋄ Adder←{k←𝕩 ⋄ {k+↩𝕩}} ⋄ _twice←{𝔽𝔽𝕩}
Down←{0: n ; 1+𝕊𝕩-1} ⋄ Sum←{𝕩≤0 ? 𝕨 ; (𝕨+𝕩)𝕊𝕩-1}
_loop_←{𝔽⍟𝔾∘𝔽_𝕣_𝔾∘𝔽⍟𝔾𝕩} ⋄ Total←0 (Step⊸+⌊9˙)´ 1⊸+
`

type writer struct {
	strings.Builder
	*rand.Rand
	catch bool
}

// Program returns the program for a seed. It uses ⎊ only if catch is set.
func Program(seed uint64, catch bool) string {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 0)), catch: catch}
	w.WriteString(prelude)
	for range 4 {
		w.expand("%S\n", 2+w.IntN(3), false)
	}
	w.expand("Main←{𝕤 ⋄ %S ⋄ %X}\n•Out∘•Repr∘Main¨ ↕2\n•Out •Repr ⟨n,m,a,b,c,log,kept,o.v,o.list,pt,rec,k,ks,ps⟩\n", 3, false)
	return w.String()
}

// expand writes text with a choice for each placeholder. A lower-case one is in a
// block whose 𝕩 is a number, which %V may then be.
func (w *writer) expand(text string, depth int, hasNumber bool) {
	opensBlock := strings.Contains(text, "{")
	for {
		before, after, found := strings.Cut(text, "%")
		if w.WriteString(before); !found {
			return
		}
		letter := strings.ToUpper(after[:1])[0]
		inside := letter != after[0] || hasNumber && !opensBlock
		switch text = after[1:]; {
		case letter == 'V' && inside:
			w.WriteString("𝕩")
		case letter == 'V':
			w.WriteString("n")
		default:
			w.expand(w.choose(letter, depth), depth-1, inside)
		}
	}
}

func (w *writer) choose(letter byte, depth int) string {
	rule := grammar[letter]
	for {
		n := len(rule.choices)
		if depth <= 0 {
			n = rule.leaves
		}
		if choice := rule.choices[w.IntN(n)]; w.catch || !strings.Contains(choice, "⎊") {
			return choice
		}
	}
}
