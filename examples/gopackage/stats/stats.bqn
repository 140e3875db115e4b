# Mean is the arithmetic mean.
#go: func Mean(x []float64) float64
Mean ⇐ {"the mean of no values" ! 0<≠𝕩 ⋄ (+´÷≠) 𝕩}

# Clamp limits x to the range from 0 to 1.
#go: func Clamp(x float64) float64
Clamp ⇐ 0⌈1⌊⊢

# Smooth returns the mean of each run of width values.
#go: func Smooth(width int, x []float64) []float64
Smooth ⇐ {𝕨 ÷˜ +˝˘ 𝕨↕𝕩}

# Summarize describes a sample.
#go: func Summarize(x []float64) Summary
Summarize ⇐ {
  sorted ← ∧𝕩
  count ⇐ ≠𝕩
  median ⇐ Mean (⌊⋈⌈)∘(2÷˜1-˜≠)⊸⊏ sorted
  min‿max ⇐ 0‿¯1⊏sorted
}

# With no signature, an export is reached through StatsExports.
Products ⇐ ×⌜
