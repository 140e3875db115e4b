# Summarize describes each sensor, in the order that they first appear.
#go: func Summarize(ctx context.Context, readings []Reading) []Summary
Summarize ⇐ {
  "there are no readings" ! 0<≠𝕩
  Describe¨ (⊐{𝕩.sensor}¨𝕩) ⊔ 𝕩
}

Describe ← {
  order ← ⍋{𝕩.time}¨𝕩
  first‿final ← 0‿¯1 ⊏ order ⊏ 𝕩
  sensor ⇐ first.sensor
  mean ⇐ (+´÷≠) {𝕩.value}¨𝕩
  last ⇐ final.time
  span ⇐ final.time - first.time
  change ⇐ (1<≠𝕩) ⊑ @‿(final.value - first.value)
}

# LongestChain finds the start, up to limit, of the longest Collatz sequence.
#go: func LongestChain(ctx context.Context, limit int) (start, steps int)
LongestChain ⇐ {
  best ← 1‿0
  n ← 0
  {𝕊:
    n +↩ 1
    steps ← Steps n
    {𝕊: best ↩ n‿steps}⍟(steps>1⊑best) @
  }⍟𝕩 @
  best
}

Steps ← {
  steps ← 0
  {steps +↩ 1 ⋄ (2|𝕩)◶⟨÷⟜2, 1+3×⊢⟩ 𝕩}•_while_(1⊸<) 𝕩
  steps
}
