# Has the compiler write each of its loops, updates, idioms, checks and kinds of block.
⟨Monadic, Dyadic⟩ ← •Import "samples.bqn"

_while_ ← {𝔽⍟𝔾∘𝔽_𝕣_𝔾∘𝔽⍟𝔾𝕩}
_twice ← {𝕨 𝔽 𝕨 𝔽 𝕩}
_then_ ← {𝔾 𝕨 𝔽 𝕩}
_atOnce ← {𝕗⋈𝕗}
Wrap ← {𝕊 x: ⋈x ; 𝕊⁼ x: ⊑x ; w 𝕊 x: w⋈x ; w 𝕊˜⁼ x: x⋈w}
Sums ← {+´⥊𝕩}¨⌽
Down ← {𝕩≤0 ? 𝕨 ; (𝕩∾𝕨) 𝕊 𝕩-1}
Halve ← {1<≠𝕩 ? ⋈𝕊(⌊2÷˜≠𝕩)↑𝕩 ; 𝕩}

monads ← ⟨
  "each"‿{{⌽⥊𝕩}¨𝕩}, "pick each"‿{{(⊑𝕩)-¯1⊑𝕩}¨𝕩}, "range"‿{{𝕩×𝕩}¨↕≠𝕩}, "numbers"‿{{𝕩+0.5}¨⍋𝕩}
  "fold"‿{{𝕩∾𝕨}´𝕩}, "insert"‿{{𝕩∾𝕨}˝𝕩}, "scan"‿{{𝕩+𝕨}`𝕩}, "last"‿{¯1⊑{𝕩+𝕨}`𝕩}
  "cells"‿{{⋈𝕩}˘𝕩}, "rank"‿{{⌽⥊𝕩}⎉1 𝕩}, "tacit cells"‿{(⊑⋈⌽∘⥊)˘𝕩}
  "while"‿{{1↓𝕩}•_while_{2<≠𝕩} 𝕩}, "bad while"‿{{0×𝕩}•_while_{𝕩} 𝕩}
  "own while"‿{{1↓𝕩}_while_{2<≠𝕩} 𝕩}, "counting while"‿{{1↓𝕩}_while_{2×3<≠𝕩} 𝕩}
  "choose"‿{⊢◶⟨-, ⋈, ≍⟩ 𝕩}, "choose data"‿{⊢◶"abc" 𝕩}, "tail"‿{⟨⟩ Down ≠𝕩}, "compiled"‿Sums
  "least"‿{⊑⍋𝕩}, "most"‿{⊑⍒𝕩}, "first"‿{⌽⌾⊑𝕩}, "nested"‿{a←𝕩 ⋄ a (9⌾⊑)⌾(1⊸⊑)↩ ⋄ a}
  "store"‿{a←⥊𝕩 ⋄ {a↩(2×𝕩)⌾(𝕩⊸⊑)a ⋄ 0}¨↕≠a ⋄ a}
  "pick at"‿{i←=𝕩 ⋄ ⟨i-1,i⟩⊑𝕩}, "replace at"‿{i←=𝕩 ⋄ "x"⌾(⟨i-1,i⟩⊸⊑)𝕩}
  "update at"‿{a←𝕩 ⋄ i←=𝕩 ⋄ a↩7⌾(⟨i-1,i⟩⊸⊑)a ⋄ a‿𝕩}
  "scalars"‿{n←≠𝕩 ⋄ ⟨3÷n+1, n⋆2, 2√n, n⌊3, n⌈3, (n+1)|7, 4|n, n¬1, n∨2, ⋆n, ×n, -n, |n, ⌊√n, ⌈√n, n+n<2, (n<2)∨n>5⟩}
  "constants"‿{{𝕩+(0÷0)≠0÷0}¨↕≠𝕩}, "match"‿{⟨𝕩≡2, 𝕩≢'b', 𝕩='b'⟩}, "assert"‿{!2=≠𝕩}
  "sum"‿{+´𝕩×𝕩+1}, "running"‿{+`𝕩×𝕩}, "filter"‿{(𝕩>𝕩×0.5)/𝕩}, "indices"‿{/𝕩=1+𝕩×0}, "medium"‿{a←⥊𝕩 ⋄ 1+a×a}
  "nudges"‿{(»𝕩)+(«𝕩)-𝕩}, "nudge cells"‿{(»˘𝕩)+(«˘𝕩)-𝕩}
  "unpack"‿{a‿b←𝕩 ⋄ b‿a}, "unpack cells"‿{[a,b]←𝕩 ⋄ b‿a}, "unpack each"‿{{a‿b: b-a}¨𝕩}
  "headers"‿{𝕊 2: "two" ; 𝕊 "banana": "fruit" ; 𝕊 ⟨a,b⟩: b ; 𝕊 [a,b]: a ; 𝕩}, "predicate"‿{𝕩 ? "yes" ; "no"}
  "no body"‿{1+{2=≠𝕩 ? 5 ; 6=≠𝕩 ? 7} 𝕩}, "unset"‿{F←{𝕊: late} ⋄ r←F⍟(2=≠) 𝕩 ⋄ late←1 ⋄ r}
  "record"‿{r←{items⇐𝕩 ⋄ Add⇐{items∾↩⋈𝕩}} 𝕩 ⋄ r.Add 𝕩 ⋄ r.items}
  "fields"‿{{⟨a⇐p⟩: a ; 𝕩}¨ ⟨{p⇐𝕩} 𝕩, {q⇐𝕩} 𝕩, 𝕩⟩}
  "undo"‿{Wrap⁼𝕩}, "block"‿Wrap, "import"‿{⟨𝕩⟩ •Import "reverse.bqn"}
  "modifiers"‿{x←𝕩 ⋄ {m←𝕩 ⋄ ⌽_m x}¨ ⌽⟨_twice, _atOnce⟩}, "modifier 2"‿{x←𝕩 ⋄ {m←𝕩 ⋄ ⌽_m_⋈ x}¨ ⌽⟨_then_, ∘⟩}
  "call a modifier"‿{x←𝕩 ⋄ {𝕏 x}¨ ⌽⟨_twice, _then_⟩}, "call one with two"‿{x←𝕩 ⋄ {x 𝕏 x}¨ ⌽⟨_twice, _then_⟩}
  "closed modifier"‿{x←𝕩 ⋄ {m←𝕩 ⋄ ⌽_m x}¨ ⌽⟨{x⋈𝔽𝕩}⟩}, "doubles"‿{{𝕩×2}¨0.25+⍋𝕩}
  "train"‿{x←𝕩 ⋄ {𝕏 x}¨ ⌽⟨≠⋈x⋈⊢, ⌽∘(x⊸⋈)⟩}
⟩
dyads ← ⟨
  "each"‿{𝕨{𝕩∾𝕨}¨𝕩}, "table"‿{𝕨{𝕩≡𝕨}⌜𝕩}, "number pairs"‿{(⍋𝕨){𝕨-𝕩}¨⍋𝕩}
  "fold"‿{𝕨{𝕩∾𝕨}´𝕩}, "insert"‿{𝕨{𝕩∾𝕨}˝𝕩}, "scan"‿{𝕨{𝕩+𝕨}`𝕩}, "cells"‿{𝕨{𝕩⋈𝕨}˘𝕩}
  "repeat"‿{{⌽⥊𝕩}⍟𝕨 𝕩}, "repeat a primitive"‿{⌽⍟(𝕨˙) 𝕩}
  "index of"‿{⊑𝕨⊐𝕩}, "member"‿{⊑𝕨∊𝕩}, "index of one"‿{⊑𝕨⊐<𝕩}, "member one"‿{⊑(<𝕨)∊𝕩}
  "under pick"‿{-⌾((⥊𝕨)⊸⊑)⍟(0<≠𝕨)𝕩}, "under select"‿{⌽⌾((⥊𝕨)⊸⊏)𝕩}, "under replicate"‿{⌽⌾((0<𝕨)⊸/)𝕩}
  "under take"‿{⌽⌾((≠𝕨)⊸↑)⍟((≠𝕨)≤≠)𝕩}, "under drop"‿{⌽⌾((≠𝕨)⊸↓)𝕩}
  "replace"‿{𝕨˙⌾(1⊸⊑)𝕩}, "amend"‿{𝕨⌾(1⊸⊑)𝕩}
  "append"‿{a←𝕨 ⋄ a∾↩𝕩 ⋄ a∾↩𝕩 ⋄ a‿𝕨}, "take"‿{a←𝕩 ⋄ a↩(≠𝕨)↑a ⋄ a}, "drop"‿{a←𝕩 ⋄ a↩(≠𝕨)↓a ⋄ a}
  "update"‿{a←𝕩 ⋄ a↩𝕨˙⌾(1⊸⊑)a ⋄ a‿𝕩}, "update amend"‿{a←𝕩 ⋄ a↩𝕨⌾(1⊸⊑)a ⋄ a}, "modify"‿{a←𝕩 ⋄ a 𝕨⌾(1⊸⊑)↩ ⋄ a}
  "no left"‿{⌽𝕩}, "ignored left"‿{𝕨 Halve 𝕩}, "swap undo"‿{𝕨 Wrap˜⁼𝕩}, "twice"‿(∾_twice)
⟩

# Deep in other blocks, one Go function serves both valences.
Deep ← {𝕨⊢{𝕨⊢{𝕨⊢{𝕨⊢{𝕨⋈(-𝕨)⋈𝕩}⎊0 𝕩}⎊0 𝕩}⎊0 𝕩}⎊0 𝕩}

#go: func Loops() []string
Loops ⇐ {𝕊: ∾(Monadic¨monads∾<"deep"‿Deep)∾Dyadic¨dyads}
