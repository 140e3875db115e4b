#go: func Mean(x []float64) float64
Mean ⇐ +´÷≠

#go: func Scale(by float64, x []float64) []float64
Scale ⇐ ×

#go: func Totals(sales []Sale) map[string]float64
Totals ⇐ {
  regions ← {𝕩.region}¨𝕩
  (⍷regions) •HashMap +´¨ (⊐regions) ⊔ {𝕩.amount}¨𝕩
}

#go: func Groups(sales []Sale) [][]Sale
Groups ⇐ {(⊐{𝕩.region}¨𝕩) ⊔ 𝕩}

#go: func Clamp(x float64) float64
Clamp ⇐ 0⌈1⌊⊢

#go: func Iterate(f func(float64) float64, times int) float64
Iterate ⇐ {𝕎⍟𝕩 0}
