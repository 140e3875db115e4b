# Calls functions on every sample and pair of samples, and gives a line for each call.
# A sample is made afresh each time from 𝕩, which is 0, so that it is neither folded nor shared.
names‿makers ← <˘⍉>⟨
  "two"‿{𝕩+2}, "one"‿{𝕩+1}, "half"‿{𝕩-0.5}, "char"‿{𝕩+'b'}, "empty"‿{↕𝕩}
  "index"‿{𝕩+1‿0}, "mask"‿{𝕩=0‿1‿0‿0‿1‿0}, "ints"‿{𝕩+3‿1‿4‿1‿0‿2}, "floats"‿{𝕩+0.5‿¯1.25}
  "text"‿{𝕩+"banana"}, "table"‿{2‿3⥊↕𝕩+6}
  "grid"‿{↕𝕩+2‿3}, "pairs"‿{<˘6‿2⥊𝕩+1‿0‿0‿2‿1}, "words"‿{<˘6‿3⥊𝕩+"abcabdab"}
  "groups"‿{0‿0‿1‿2‿2‿2‿3‿4‿5‿5⊔𝕩+"tobeornott"}, "runs"‿{(2|↕5)⊔𝕩+↕5}, "many"‿{⥊↕𝕩+5‿7}
⟩

Format ← {
  1=•Type 𝕩 ? •Repr 0+(⌊0.5+𝕩×4096)÷4096 ;
  2=•Type 𝕩 ? (𝕩<' ')◶⟨"'"⊸∾, "@+"∾•Repr∘-⟜@⟩ 𝕩 ;
  0<•Type 𝕩 ? "object" ;
  1==𝕩 ? "⟨"∾(1↓∾' '⊸∾∘𝕊¨𝕩)∾"⟩" ;
  (𝕊≢𝕩)∾"⥊"∾𝕊⥊𝕩
}
Make ← {f ← 𝕩⊑makers ⋄ F 0}
Line ← {name‿call‿samples: name∾(∾' '⊸∾¨samples⊏names)∾" → "∾(Format Call)⎊"error" samples}

Monadic ⇐ {name‿f: {Line name‿{F Make ⊑𝕩}‿⟨𝕩⟩}¨ ↕≠names}
Dyadic ⇐ {name‿f: ⥊{Line name‿{i‿j: (Make i) F Make j}‿⟨𝕨,𝕩⟩}⌜˜ ↕≠names}
