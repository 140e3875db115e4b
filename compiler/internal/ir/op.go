package ir

// Op is what an instruction does. In the comments, a list after the name is Args.
type Op uint8

// A test has no Dst. When it fails, control goes to the next body of the Cases
// whose body it is directly in; Unpack, UnpackCells and Item may be anywhere when not Soft.
const (
	// Load gives Var's value. It fails if that IsUnset.
	Load Op = iota
	// Define [v] gives Var its first value. It has no Dst.
	Define
	// Store [v] changes Var, and fails if its definition has not run. It has no Dst.
	Store

	// Call [f, w, x] calls f. w may be Nothing. If x is, f is not called and the result is Nothing.
	Call
	// Apply [m, f] or [m, f, g] applies a modifier.
	Apply
	// Train [f, g, h] makes a train. f may be Nothing.
	Train
	// List [elements…] makes a list. […] notation is a Call of > on one.
	List
	// Closure makes the value of Func, in the running scope.
	Closure
	// Namespace makes a namespace of Fields, which all belong to one body: the one
	// it is in or, if Writable, any that encloses it.
	Namespace
	// Get [ns] reads the field whose normalised name is Text.
	Get

	// Cases gives the result of the first of Bodies that passes its tests, and
	// fails with the message Text if none does. An immediate block is a Cases.
	Cases
	// Guard [c] is a predicate: a test that c is 1, which is an error unless c is 0 or 1.
	Guard
	// IfMonadic [w] and IfDyadic [w] test whether w is Nothing.
	IfMonadic
	IfDyadic
	// IfMatch [v, constant] tests that the two match.
	IfMatch
	// Unpack [v] tests that v is a list of N elements, or a namespace. Text limits
	// it: ListOnly where the pattern cannot name fields, NamespaceOnly where it has an alias.
	Unpack
	// Item [v], after an Unpack, gives element N of a list or the field Text of a
	// namespace. A missing field fails as a test does, though it has a Dst.
	Item
	// UnpackCells [v] tests that v is an array of rank 1 or more with N major cells.
	UnpackCells
	// Cell [v], after an UnpackCells, gives N⊏v.
	Cell
	// Need [v] fails with the message Text if v is Nothing. It has no Dst. After it,
	// v may be used where Nothing is not allowed, which is anywhere but as said here.
	Need

	// System [file] makes the system value whose normalised name is Text. A unit's
	// Main does so once for each name, at its start, and defines a named variable.
	System
	// Import [file, w] is w •Import Text for a literal path; w may be Nothing. The
	// loader sets Unit; where it is nil, the path is resolved when it runs.
	Import
	// Go is •Go Text for a literal path.
	Go

	// Prim [x] or [w, x] calls the primitive function Glyph.
	Prim
	// Derived [operands…, w, x] calls what the primitive modifier Glyph derives, without making it. w may be Nothing.
	Derived
	// Run [Args…] calls the Helper numbered N. Some take a Glyph.
	Run
	// Fuse [leaves…] evaluates Chain.
	Fuse
	// Take is a Load that moves the value out, and leaves Var core.Taken.
	Take
	// Update is a Prim (with N 0) or a Run, and then a Store of its result to Var. If the
	// array that it changes is Var's own, it may do so in place. It has no Dst.
	Update
	// Loop repeats its one body. With [n], it runs n times, and the temporary Var counts up from 0,
	// or down to 0 if N is 1. It has no Dst.
	Loop
	// While [c], directly in the body of a Loop, leaves it unless c is 1. It is an error unless c is 0 or 1.
	While
	// Again goes back to the start of the running Entry, whose W and X become [w, x]. Its body has no Result.
	Again
	// MakeLanes [numbers…] puts the elements of a point in a struct, and Lane [lanes] gives element N.
	MakeLanes
	Lane
	// ReadLanes [point] gives that struct. With [a, i] the point is element i of a or, if N is 1, its row i.
	ReadLanes
	// Release [v] ends a frame's hold on a temporary that nothing will use again. It has no Dst.
	Release
	// OneOf [objects…] is in no body. As the Object of a Type, it stands for the instructions that make those.
	OneOf
)

// The limits that an Unpack's Text may give.
const (
	ListOnly      = "list"
	NamespaceOnly = "namespace"
)

// WhileGlyph stands for •_while_ where a modifier's glyph is expected.
const WhileGlyph = '•'

var opNames = [...]string{
	"load", "define", "store", "call", "apply", "train", "list", "closure", "namespace", "get",
	"cases", "guard", "ifmonadic", "ifdyadic", "ifmatch", "unpack", "item", "unpackcells", "cell", "need",
	"system", "import", "go", "prim", "derived", "run", "fuse", "take", "update", "loop", "while", "again",
	"makelanes", "lane", "readlanes", "release", "oneof",
}

func (op Op) String() string { return opNames[op] }

// IsTest reports whether the instruction can pass control to the next body.
func (in *Instr) IsTest() bool { return in.Soft || in.Op >= Guard && in.Op <= IfMatch }

// Chain is a tree of element-wise primitives, as package fuse takes it.
type Chain struct {
	Steps []Step
	End   End
	// EndGlyph is the operand of a Fold or Scan.
	EndGlyph rune
}

// Step is one primitive of a Chain. An operand k is leaf k if k≥0, and otherwise the result of step -k-1.
type Step struct {
	Glyph    rune
	Operands []int
	Site     *Site
}

// End is what a Chain does with its last step's result.
type End uint8

const (
	EndArray   End = iota // returns it
	EndFold               // EndGlyph´
	EndScan               // EndGlyph`
	EndFilter             // replicates the last leaf by it
	EndIndices            // /
)

func (e End) String() string { return [...]string{"Array", "Fold", "Scan", "Filter", "Indices"}[e] }
