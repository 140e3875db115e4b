#go: func Fib(n int) int
Fib ⇐ {𝕩<2 ? 𝕩 ; (𝕊𝕩-1)+𝕊𝕩-2}

#go: func Tally(words []string) map[string]int
Tally ⇐ ⍷ •HashMap /⁼∘⊐

#go: func Scale(by float64, p Point) Point
Scale ⇐ {k 𝕊 ⟨a⇐x, b⇐y⟩: x‿y ⇐ k×a‿b}

#go: func Counter(start int) func(int) (int, error)
Counter ⇐ {total ← 𝕩 ⋄ {total +↩ 𝕩}}

#go: func Primes(below int) (count int, primes []int32)
Primes ⇐ {𝕊 n:
  sieve ← 2≤↕n
  {sieve 0¨⌾((𝕩×2↓↕⌈n÷𝕩)⊸⊏)↩}⍟(⊑⟜sieve)¨ ↕⌈√n
  (≠⋈⊢) /sieve
}

#go: func Norm(x []float64) float64
Norm ⇐ {√+´(𝕩×𝕩)+0×𝕩-1}

#go: func Shout(text string) string
Shout ⇐ {(•Go "strings").ToUpper 𝕩}⎊"not text"

#go: func Steps(n int) string
_times ← {𝔽⍟𝕨 𝕩}
Steps ⇐ {𝕊 n:
  seen ← ⟨⟩
  {seen ∾↩ 𝕩 ⋄ (2|𝕩)◶⟨÷⟜2, 1+3×⊢⟩ 𝕩}•_while_(1⊸<) n
  seen 0⌾(0⊸⊑)↩
  •Repr 2 1⊸⌽_times seen
}
