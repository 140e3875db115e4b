Grow ← ∾·(⊑⋈+´)¨·<˘2↕⊢∾⊑

#go: func Grown(ctx context.Context, steps []int) []int
Grown ⇐ {+´¨ Grow⍟𝕩 1‿2}

#go: func Spread(points [][]int) int
Spread ⇐ {+´⥊{+´|𝕨-𝕩}⌜˜𝕩}

#go: func Walk(moves string) (x, y int)
Walk ⇐ {
  at ← 0‿0
  {at +↩ (⊑"NESW"⊐𝕩)⊑⟨0‿1,1‿0,0‿¯1,¯1‿0⟩}¨𝕩
  at
}

#go: func RowSums(table rt.Matrix[float64]) []float64
RowSums ⇐ {+´𝕩×𝕩}˘

#go: func Leftmost(points []Point) Point
Leftmost ⇐ {(⊑⍋{𝕩.x}¨𝕩)⊑𝕩}

#go: func Between(a, b time.Time) time.Duration
Between ⇐ -˜

#go: func Censor(hide, text string) string
Censor ⇐ {'*'¨⌾((𝕩∊𝕨)⊸/) 𝕩}

count ← 0
#go: func Next() int
Next ⇐ {𝕊: count +↩ 1}
