// Package catalog describes BQN's primitives. The front end, the optimiser,
// the code generator and the table of run-time values all read it.
package catalog

import "math"

// Role is the syntactic role of a glyph.
type Role uint8

const (
	Function Role = iota
	Modifier1
	Modifier2
)

// Valence is one case of a function: func(in, x) or func(in, w, x) in a package below internal.
type Valence struct {
	Package, Name string
}

// Exists reports whether the function has this case.
func (v Valence) Exists() bool { return v.Name != "" }

// Pervasive reports whether the case applies to each atom of its arguments.
func (v Valence) Pervasive() bool { return v.Package == "arith" }

// Primitive is one glyph. No function has an effect other than failing.
type Primitive struct {
	Glyph rune
	Role  Role
	// Monadic and Dyadic are a function's cases.
	Monadic, Dyadic Valence
	// Name is a modifier's. Package modifier has Name1(in, f, [g,] x) and Name2(in, f, [g,] w, x).
	Name string
	// Routes marks a modifier that only routes arguments. The optimiser always takes it
	// apart, and its Name1 and Name2 are the derived function's entry points.
	Routes bool
	// Identity is 𝔽´⟨⟩, if HasIdentity.
	Identity    float64
	HasIdentity bool
}

func arith(name string) Valence     { return Valence{"arith", name} }
func structure(name string) Valence { return Valence{"structure", name} }
func search(name string) Valence    { return Valence{"search", name} }

func function(glyph rune, monadic, dyadic Valence) Primitive {
	return Primitive{Glyph: glyph, Monadic: monadic, Dyadic: dyadic}
}

func (p Primitive) identity(f float64) Primitive {
	p.Identity, p.HasIdentity = f, true
	return p
}

// All is every primitive, in the specification's order.
var All = [...]Primitive{
	function('+', arith("Conjugate"), arith("Add")).identity(0),
	function('-', arith("Negate"), arith("Subtract")).identity(0),
	function('×', arith("Sign"), arith("Multiply")).identity(1),
	function('÷', arith("Reciprocal"), arith("Divide")).identity(1),
	function('⋆', arith("Exponential"), arith("Power")).identity(1),
	function('√', arith("SquareRoot"), arith("Root")),
	function('⌊', arith("Floor"), arith("Minimum")).identity(math.Inf(1)),
	function('⌈', arith("Ceiling"), arith("Maximum")).identity(math.Inf(-1)),
	function('|', arith("AbsoluteValue"), arith("Modulus")),
	function('¬', arith("Not"), arith("Span")).identity(1),
	function('∧', search("SortUp"), arith("And")).identity(1),
	function('∨', search("SortDown"), arith("Or")).identity(0),
	function('<', structure("Enclose"), arith("Less")),
	function('>', structure("Merge"), arith("Greater")).identity(0),
	function('≠', structure("Length"), arith("NotEqual")).identity(0),
	function('=', structure("Rank"), arith("Equal")).identity(1),
	function('≤', Valence{}, arith("LessEqual")),
	function('≥', Valence{}, arith("GreaterEqual")).identity(1),
	function('≡', structure("Depth"), search("Match")),
	function('≢', structure("Shape"), search("NotMatch")),
	function('⊣', structure("Identity"), structure("Left")),
	function('⊢', structure("Identity"), structure("Right")),
	function('⥊', structure("Deshape"), structure("Reshape")),
	function('∾', structure("Join"), structure("JoinTo")),
	function('≍', structure("Solo"), structure("Couple")),
	function('⋈', structure("Enlist"), structure("Pair")),
	function('↑', structure("Prefixes"), structure("Take")),
	function('↓', structure("Suffixes"), structure("Drop")),
	function('↕', structure("Range"), structure("Windows")),
	function('«', structure("NudgeBack"), structure("ShiftAfter")),
	function('»', structure("Nudge"), structure("ShiftBefore")),
	function('⌽', structure("Reverse"), structure("Rotate")),
	function('⍉', structure("Transpose"), structure("ReorderAxes")),
	function('/', structure("Indices"), structure("Replicate")),
	function('⍋', search("GradeUp"), search("BinsUp")),
	function('⍒', search("GradeDown"), search("BinsDown")),
	function('⊏', structure("FirstCell"), structure("Select")),
	function('⊑', structure("First"), structure("Pick")),
	function('⊐', search("Classify"), search("IndexOf")),
	function('⊒', search("OccurrenceCount"), search("ProgressiveIndexOf")),
	function('∊', search("MarkFirsts"), search("MemberOf")),
	function('⍷', search("Deduplicate"), search("Find")),
	function('⊔', structure("GroupIndices"), structure("Group")),
	function('!', structure("Assert"), structure("AssertWith")),

	{Glyph: '˙', Role: Modifier1, Name: "Constant", Routes: true},
	{Glyph: '˜', Role: Modifier1, Name: "Swap", Routes: true},
	{Glyph: '˘', Role: Modifier1, Name: "Cells"},
	{Glyph: '¨', Role: Modifier1, Name: "Each"},
	{Glyph: '⌜', Role: Modifier1, Name: "Table"},
	{Glyph: '⁼', Role: Modifier1, Name: "Undo"},
	{Glyph: '´', Role: Modifier1, Name: "Fold"},
	{Glyph: '˝', Role: Modifier1, Name: "Insert"},
	{Glyph: '`', Role: Modifier1, Name: "Scan"},

	{Glyph: '∘', Role: Modifier2, Name: "Atop", Routes: true},
	{Glyph: '○', Role: Modifier2, Name: "Over", Routes: true},
	{Glyph: '⊸', Role: Modifier2, Name: "Before", Routes: true},
	{Glyph: '⟜', Role: Modifier2, Name: "After", Routes: true},
	{Glyph: '⌾', Role: Modifier2, Name: "Under"},
	{Glyph: '⊘', Role: Modifier2, Name: "Valences", Routes: true},
	{Glyph: '◶', Role: Modifier2, Name: "Choose"},
	{Glyph: '⎉', Role: Modifier2, Name: "AtRank"},
	{Glyph: '⚇', Role: Modifier2, Name: "AtDepth"},
	{Glyph: '⍟', Role: Modifier2, Name: "Repeat"},
	{Glyph: '⎊', Role: Modifier2, Name: "Catch"},
}

// Lookup returns the primitive with this glyph, or nil.
func Lookup(glyph rune) *Primitive {
	for i := range All {
		if All[i].Glyph == glyph {
			return &All[i]
		}
	}
	return nil
}

// OpName returns the name of p's Op in packages ops and prim.
func (p Primitive) OpName() string {
	if p.Role == Function {
		return p.Dyadic.Name + "Op"
	}
	return p.Name + "Op"
}

// In a fused chain, these stand for »˘ and «˘.
const (
	NudgeCells     = '⟫'
	NudgeBackCells = '⟪'
)

// NudgeOf returns the primitive, » or «, behind a monadic step of a fused chain, or else 0.
func NudgeOf(step rune) rune {
	switch step {
	case '»', NudgeCells:
		return '»'
	case '«', NudgeBackCells:
		return '«'
	}
	return 0
}
