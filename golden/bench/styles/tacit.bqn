# Point-free number theory: trains, Choose and Repeat on scalars.
Gcd ← {𝕨 0⊸=∘⊢◶⟨⊢𝕊|˜,⊣⟩ 𝕩}
Digit ← 10⊸| ⋄ Rest ← ⌊∘÷⟜10
SquareSum ← {0⊸<◶⟨0, ×˜∘Digit+𝕊∘Rest⟩ 𝕩}
IsHappy ← 1=SquareSum•_while_(1⊸≠∧4⊸≠)
•Show +´⥊ 1=Gcd⌜˜ 1+↕700
•Show +´ IsHappy¨ 1+↕60000
