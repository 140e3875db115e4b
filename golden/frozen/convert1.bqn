# Converts every kind of Go type, in both directions.

#go: func Atoms(i int8, f float32, b bool, r rune, s string, y byte) (int8, float32, bool, rune, string, byte)
Atoms ⇐ {i‿f‿b‿r‿s‿y: ⟨-i, f÷2, ¬b, r+1, ⌽s, y+1⟩}

#go: func Lists(i []int, f []float64, b []bool, r []rune, a [2]string) ([]int, []float64, []bool, []rune, [2]string)
Lists ⇐ ⌽¨

#go: func Grid(rows, columns int) [][2]int
Grid ⇐ ⥊∘↕⋈

#go: func Rows(width int, text string) []string
Rows ⇐ {<˘∘‿𝕨⥊𝕩}

#go: func Parts(at []int, x []float64) [][]float64
Parts ⇐ ⊔

#go: func Corners(n int) ([]int, []int, []int, []int)
Corners ⇐ {⥊(𝕩-1)×↕2‿2}

#go: func Move(by map[string]float64, p *Point) *Point
Move ⇐ {by 𝕊 p: p≡@ ? @ ; x⇐(𝕩.x)+𝕨.Get "x" ⋄ y⇐(𝕩.y)+𝕨.Get "y"}

#go: func Places(words ...string) map[string][]int
Places ⇐ ⍷ •HashMap ⊔∘⊐

#go: func Flip(v rt.Value) rt.Value
Flip ⇐ {⌽¨<˘𝕩∾˘𝕩}

#go: func Sum(f func(int, int) (int, error), n int) int
Sum ⇐ {+´𝕎´¨⥊↕𝕩‿𝕩}

strings‿fmt‿image‿math ← ⟨•Go "strings", •Go "fmt", •Go "image", •Go "math"⟩
bufio‿json‿time ← ⟨•Go "bufio", •Go "encoding/json", •Go "time"⟩

#go: func Packages() []string
Packages ⇐ {𝕊:
  b ← strings.Builder @
  b.WriteString "ab"
  fmt.Fprintf ⟨b, "%v %v", ⥊↕2‿2, <˘2‿2⥊"cdef"⟩
  p ← (image.Point {x⇐1}).Add image.Pt 2‿3
  lines ← bufio.NewScanner strings.NewReader "line"
  lines.Scan @
  ⟨
    b.String @
    •Repr p.x‿p.y
    strings.Join ⟨0‿0‿1‿2‿2⊔"hello", "-"⟩
    strings.Map ⟨{𝕩+1}, "abc"⟩
    lines.Text @
    •Repr ⌊100×math.pi
    •Repr (json.NewDecoder strings.NewReader "[1]").More @
    {𝕊: time.After 1}⎊"no channels" @
    •Repr ((•Go "context").WithValue ⟨(•Go "context").Background @, "key", 5‿6⟩).Value "key"
  ⟩
}
