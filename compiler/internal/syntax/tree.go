// Package syntax turns BQN source text into a tree.
//
// Decode brings a file's bytes to UTF-8 with LF line ends. The scanner cuts that into tokens and
// pairs the brackets. The parser reads each expression as a row of terms, each with a role, and
// then reduces the row: modifiers bind from the left, then calls, trains and assignments from the
// right. Targets and headers are read as terms too, and become patterns once the arrow or colon
// after them shows what they are.
//
// Only brackets nest in the tree. Everything that can repeat without them (calls, assignments,
// trains, modifiers, strands, fields) is a flat slice, so a recursive walk is never deeper than a
// small multiple of MaxNesting.
//
// A faulty expression becomes a Bad node and parsing goes on, so one run finds several errors.
package syntax

// A Role is the part that a term plays in the grammar, fixed by its spelling.
type Role uint8

// The roles. A block has the role of the value it makes.
const (
	Subject Role = iota
	Function
	Modifier1
	Modifier2
)

func (r Role) String() string {
	return [...]string{"subject", "function", "1-modifier", "2-modifier"}[r]
}

// A Span is a range of bytes in the source text.
type Span struct{ Start, End int32 }

// Pos returns s, so that a node gets the method by embedding its span.
func (s Span) Pos() Span { return s }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// A Program is a parsed source text.
type Program struct {
	Body   *Body
	Names  int // the count of Name nodes, which are numbered from 0
	Bodies int // the count of Body nodes, likewise
}

// An Expr is an expression or a statement.
type Expr interface{ Pos() Span }

// A Number is a numeric literal.
type Number struct {
	Span
	Value float64
}

// A Char is a character literal, or @.
type Char struct {
	Span
	Value rune
}

// A String is a string literal.
type String struct {
	Span
	Value []rune
}

// A Primitive is a function or modifier written as one glyph.
type Primitive struct {
	Span
	Glyph rune
}

// An Ident is a word as it was written, and the key by which it is compared.
type Ident struct {
	Span
	Text string
	Key  string // lower case, with no underscores
}

// A Name is a use or definition of a variable.
type Name struct {
	Ident
	ID int
}

// A System is a system value. Its Text and Key leave out the •.
type System struct{ Ident }

// An Input is one of the values that a block is given.
type Input uint8

// The inputs, and their count.
const (
	InputSelf     Input = iota // 𝕤
	InputX                     // 𝕩
	InputW                     // 𝕨
	InputModifier              // 𝕣
	InputF                     // 𝕗
	InputG                     // 𝕘
	Inputs
)

func (i Input) String() string { return [...]string{"𝕤", "𝕩", "𝕨", "𝕣", "𝕗", "𝕘"}[i] }

// A Special is a special name such as 𝕩 or 𝔽.
type Special struct {
	Span
	Input Input
}

// Nothing is ·.
type Nothing struct{ Span }

// A Paren is an expression in parentheses.
type Paren struct {
	Span
	Inner Expr
}

// A List is ⟨a,b⟩ or a‿b, or with Merge, [a,b]. Its elements are evaluated in order.
type List struct {
	Span
	Elems []Expr
	Merge bool
}

// A Field is ns.a.b.
type Field struct {
	Span
	Namespace Expr
	Path      []Ident
}

// A Derived is an operand and the modifiers applied to it, innermost first.
type Derived struct {
	Span
	Operand   Expr
	Modifiers []Application
}

// An Application is one modifier of a Derived. Right is nil for a 1-modifier.
type Application struct{ Modifier, Right Expr }

// A Train has two or more parts, in source order. Counting from the last, the third, fifth and so
// on may be subjects or nothing.
type Train struct {
	Span
	Parts []Expr
}

// A Chain passes a value through calls and assignments. Steps are in the order of evaluation.
// First is nil when the first step is a modified assignment with no right side.
type Chain struct {
	Span
	First Expr
	Steps []Step
}

// An Arrow is a kind of assignment.
type Arrow uint8

// The arrows.
const (
	NoArrow Arrow = iota
	Define        // ←
	Export        // ⇐
	Change        // ↩
)

// A Step is a call (Func, and perhaps Left), an assignment (Arrow and Target), or a modified
// assignment (Func, Arrow and Target).
type Step struct {
	Left, Func Expr
	Arrow      Arrow
	Target     *Pattern
}

// An ExportStatement is a‿b⇐, or a lone ⇐ with a nil Target.
type ExportStatement struct {
	Span
	Target *Pattern
}

// A Predicate is a statement followed by ?.
type Predicate struct {
	Span
	Condition Expr
}

// A Bad stands for an expression with a syntax error. It keeps the sound terms and the names that
// the expression would have defined, so that later checks give no false errors.
type Bad struct {
	Span
	Terms   []Expr
	Defines []*Name
}

// A Block is code in braces.
type Block struct {
	Span
	Role     Role
	TakesArg bool // false for a subject block and an immediate modifier
	Bodies   []*Body
}

// A Valence says which calls a body accepts.
type Valence uint8

// The valences.
const (
	Ambivalent Valence = iota
	Monadic
	Dyadic
)

// An Inverse says which use of a block a body serves.
type Inverse uint8

// The uses of a block.
const (
	Plain    Inverse = iota // F
	Undo                    // F⁼
	SwapUndo                // F˜⁼
)

// A Body is one case of a block, or the whole program. It is a scope.
type Body struct {
	Span
	ID         int
	Header     *Header // nil if there is none
	Statements []Expr
	Valence    Valence
	Namespace  bool     // the result is the body's namespace
	NeedsLeft  *Special // the first 𝕨 in a place where · is not allowed, if any
	Predicates bool
	Changes    [Inputs]bool // the special names that are targets of ↩
}

// A Header names a block's inputs and says which it accepts.
type Header struct {
	Span
	Inverse  Inverse
	Patterns [Inputs]*Pattern // nil where the input is absent or has its special name
	Label    *Ident           // of a subject block
	label    bool             // the header is only a name
}

// A PatternKind tells the forms of assignment target apart.
type PatternKind uint8

// The kinds of pattern.
const (
	Ignore      PatternKind = iota // ·
	BindName                       // Leaf is a *Name
	BindSpecial                    // Leaf is a *Special
	Constant                       // Leaf is a literal; only in headers
	Elements                       // ⟨a,b⟩ or a‿b, which also takes a namespace apart
	Cells                          // [a,b]
)

// A Pattern is the target of an assignment, or an input in a header.
type Pattern struct {
	Span
	Kind  PatternKind
	Leaf  Expr // the expression that is written the same way
	Elems []*Pattern
	Alias *Ident // the field named after ⇐, in an element of Elements
}

// Leaves calls visit on each part of p that has no elements, in order.
func (p *Pattern) Leaves(visit func(*Pattern)) {
	if len(p.Elems) == 0 {
		visit(p)
	}
	for _, e := range p.Elems {
		e.Leaves(visit)
	}
}

// Field returns the field that p takes when it is an element of a pattern matched against a
// namespace, or nil if it names none.
func (p *Pattern) Field() *Ident {
	if p.Alias == nil && p.Kind == BindName {
		return &p.Leaf.(*Name).Ident
	}
	return p.Alias
}
