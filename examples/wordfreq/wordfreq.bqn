# Prints the commonest words of standard input, leaving out those in stopwords.txt.
#
#   bqnc build -embed stopwords.txt wordfreq.bqn
#   ./wordfreq 5 < book.txt

count ← {0=≠𝕩 ? 10 ; •ParseFloat ⊑𝕩} •args
stopwords ← •FLines "stopwords.txt"

ReadLines ← {𝕊:
  lines ← ⟨⟩
  {lines ∾↩ <𝕩 ⋄ •GetLine @}•_while_(@⊸≢) •GetLine @
  lines
}
Lower ← {𝕩 + ('a'-'A') × 1="A["⍋𝕩}
Split ← {letter ← 1="a{"⍋𝕩 ⋄ (1-˜letter×+`»⊸<letter) ⊔ 𝕩}

words ← (¬∘∊⟜stopwords)⊸/ Split Lower ∾ ∾⟜" "¨ ReadLines @
tally ← /⁼ ⊐ words
top ← (count⌊≠)⊸↑ ⍒ tally
(top⊏tally) {•Out (¯6↑•Fmt 𝕨)∾" "∾𝕩}¨ top⊏⍷words
