# A whole program, which links only the primitives that it has as values.
values ← ⟨+,-,×,÷,⋆,√,⌊,⌈,|,¬,∧,∨,<,>,≠,=,≤,≥,≡,≢,⊣,⊢,⥊,∾,≍,⋈,↑,↓,↕,«,»,⌽,⍉,/,⍋,⍒,⊏,⊑,⊐,⊒,∊,⍷,⊔,!
  ˙,˜,˘,¨,⌜,´,˝,`,∘,○,⊸,⟜,⊘,◶,⎉,⚇,⎊⟩
•Out •Glyph¨ values
•Out •Repr {𝕏 ⥊↕2‿2}¨ 23‿31⊏⟨⟩∾values
