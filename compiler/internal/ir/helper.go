package ir

// Helper is an operation of package abi that only optimised code uses: a piece
// of a loop, half of an Under, or an idiom.
type Helper int

const (
	NoHelper Helper = iota

	ToArray     // x, enclosed if it is an atom
	Count       // a: its number of elements
	RangeCount  // n: ≠↕n for a number
	At          // a, i: element i
	AtSpread    // a, i, n: the element that leading-axis agreement pairs with element i of n
	SpreadIndex // a, i, n: its index
	PairCount   // w, x: the number of elements in the one of higher rank, if they agree
	TableCount  // w, x
	TableIndex  // i, n, j: j+i×n
	FoldList    // x, if it is a list
	LastIndex   // a: the last index, if there is one; Glyph is ´ or ˝
	ScanArray   // w, x: x, if w F` x is valid; w may be Nothing
	CellCount   // a: the number of elements in a major cell
	IsBelow     // i, n
	ScanLeft    // b, w, i, c: the left argument for element i
	CellsArray  // x, if it has rank 1 or more
	Length      // a: its number of major cells
	MajorCell   // a, i
	NewBuilder  // n
	Put         // b, i, v
	PackPoints  // b, n: a builder that has b's numbers as lists of n
	Finish      // b: a list
	FinishEach  // b, a: with a's shape, and its fill if empty
	FinishLike  // b, a: with a's shape
	FinishPair  // b, w, x: with the shape of the one of higher rank
	FinishTable // b, w, x
	FinishPart  // b, a: a list, with a's fill if empty
	FinishScan  // b, a: with a's shape and fill

	Scratch     // b: its numbers, in a list that only ScratchAt and Count read
	ScratchAt   // a, i
	LastOf      // n: LastIndex for a length
	NextOne     // m, i: the index of the first 1 from i on, which there is
	SelectCount // i, x: ≠i⊏x for lists

	Fits   // v, n, depth: whether v, or with depth 1 its elements or with 2 its rows, are numbers or, unless n is 0, lists of n
	Assume // v, n, depth: v, which Fits

	Narrow     // v: v, with the type of one of the objects that it may be
	IsNarrowed // v: whether the result of a Narrow has its type

	HasMany       // w, x: whether they are long enough to try Whole
	HasManyCalls  // k, w, x: whether the modifier Glyph makes enough calls to try Lifted
	Lifted        // Whole for a formula, which never fails
	HasManyOrNone // the same, or one is empty
	Whole         // f, k, w, x: the result of the modifier Glyph if the runtime needs no loop for it, or else Nothing
	Unbind        // v: gives up the hold that a compound function, which is dead, has on v
	IsListOf      // v, n

	NewCellLoop // k, w, x: the state of a loop over cells of rank k; Glyph is ˘ or ⎉
	CellCalls   // l
	LeftCell    // l, i
	RightCell   // l, i
	PutCell     // l, i, v
	FinishCells // l, w, x

	IsBoolean   // v
	SkipTests   // p: see abi.ResumeWhile
	ResumeWhile // modifier, f, g, p, count, x
	IsForward   // n: whether it has no negative number
	RepeatCount // n: the largest count in it, if none is negative
	RepeatStart // n: what keeps the results that it asks for
	RepeatSave  // saved, i, v
	RepeatEnd   // saved, n, v: the result, given the last value
	Compiled    // f, block: the tacit function f, which block is called in place of
	ChooseIndex // i, n: the index that i picks among n

	Choice       // i, list: what ◶ picks
	IsOneIndex   // i: whether it is not an array of indices
	ChoosePlaces // i, n: i⊑↕n, for an array of indices
	PickPlaces   // places, list: the elements at those places

	Extract // i, x: (i⊸Glyph) x, which a Replace will put back
	Detach  // the same for ⊑, moving the element out of x if nobody else holds x
	Replace // i, x, v: v˙⌾(i⊸Glyph) x
	Amend   // i, x, f: f⌾(i⊸Glyph) x

	Append // w, x: w∾Glyph x, where that is <, ⋈ or ⟨; only as an Update

	Place     // i, x: the index in ⥊x of what Extract gives, for a number
	IsOutside // i, x: whether i⊑x is sure to fail
	PickAt    // i, j, x: i‿j⊑x for numbers
	ReplaceAt // i, x, v, j: v˙⌾(i‿j⊸⊑) x for numbers

	FirstGradeUp   // x: something whose first element is that of ⍋x
	FirstGradeDown // x
	FirstIndexOf   // w, x
	FirstMemberOf  // w, x
	IndexOfOne     // w, x: the same for w⊐<x
	MemberOfOne    // w, x: the same for (<w)∊x

	FirstIndices   // x
	CountIndices   // x: ≠/x
	CountKept      // w, x: ≠w/x
	ReverseRows    // x: ⌽x, unless that is a list, for LastOrFirst
	LastOrFirst    // x: the last element of a list, or else the first
	PickTransposed // i, x: i⊑⍉x

	Quotient // a, n: ⌊a÷n for integers

	IsMedium // a: whether fusing would gain nothing on this array
)

// FirstGlyph stands for monadic ⊑ in the Glyph of an Extract, Detach, Replace or Amend, whose i is then 0.
const FirstGlyph = '1'

// MarkedGlyph makes a Replace v˙¨⌾(i⊸/) x, and an Amend f¨⌾(i⊸/) x.
const MarkedGlyph = '¨'

// The letters of a helper's signature.
const (
	Consumed = 'V' // a value that it consumes; as a result, an ordinary one
	Borrowed = 'v' // a value that it only reads
	Held     = 'h' // a value that it only reads, and that the caller must hold itself
	Float    = 'n'
	Integer  = 'i'
	Boolean  = 'f'
	Builder  = 'b'
	CellLoop = 'c'
	NoResult = '-'
)

// HelperInfo describes a Helper.
type HelperInfo struct {
	Name   string
	Params string
	Result byte
	// Pure means that it can be dropped if its result is not used.
	Pure bool
}

var helpers = [...]HelperInfo{
	ToArray:     {"ToArray", "V", 'V', true},
	Count:       {"Count", "v", 'i', true},
	RangeCount:  {"RangeCount", "v", 'i', false},
	At:          {"At", "vi", 'V', true},
	AtSpread:    {"AtSpread", "vii", 'V', true},
	SpreadIndex: {"SpreadIndex", "vii", 'i', true},
	PairCount:   {"PairCount", "vv", 'i', false},
	TableCount:  {"TableCount", "vv", 'i', true},
	TableIndex:  {"TableIndex", "iii", 'i', true},
	FoldList:    {"FoldList", "V", 'V', false},
	LastIndex:   {"LastIndex", "v", 'i', false},
	ScanArray:   {"ScanArray", "vV", 'V', false},
	CellCount:   {"CellCount", "v", 'i', true},
	IsBelow:     {"IsBelow", "ii", 'f', true},
	ScanLeft:    {"ScanLeft", "bvii", 'V', true},
	CellsArray:  {"CellsArray", "V", 'V', false},
	Length:      {"Length", "v", 'i', true},
	MajorCell:   {"MajorCell", "vi", 'V', true},
	NewBuilder:  {"NewBuilder", "i", 'b', true},
	Put:         {"Put", "biV", '-', true},
	PackPoints:  {"PackPoints", "bi", 'b', true},
	Finish:      {"Finish", "b", 'V', true},
	FinishEach:  {"FinishEach", "bv", 'V', true},
	FinishLike:  {"FinishLike", "bv", 'V', true},
	FinishPair:  {"FinishPair", "bvv", 'V', true},
	FinishTable: {"FinishTable", "bvv", 'V', true},
	FinishScan:  {"FinishScan", "bv", 'V', true},

	FinishPart:  {"FinishPart", "bv", 'V', true},
	Scratch:     {"Scratch", "b", 'V', true},
	ScratchAt:   {"ScratchAt", "vi", 'n', true},
	LastOf:      {"LastOf", "i", 'i', false},
	NextOne:     {"NextOne", "vi", 'i', true},
	SelectCount: {"SelectCount", "vv", 'i', false},

	Fits:   {"Fits", "vii", 'f', true},
	Assume: {"Assume", "Vii", 'V', true},

	Narrow:     {"Narrow", "v", 'V', true},
	IsNarrowed: {"IsNarrowed", "v", 'f', true},

	HasMany:       {"HasMany", "vv", 'f', true},
	HasManyCalls:  {"HasManyCalls", "ivv", 'f', true},
	Lifted:        {"Lifted", "vivv", 'V', false},
	HasManyOrNone: {"HasManyOrNone", "vv", 'f', true},
	Whole:         {"Whole", "vivv", 'V', false},
	Unbind:        {"Unbind", "v", '-', false},
	IsListOf:      {"IsListOf", "vi", 'f', true},

	NewCellLoop: {"NewCellLoop", "ivv", 'c', false},
	CellCalls:   {"CellCalls", "c", 'i', true},
	LeftCell:    {"LeftCell", "ci", 'V', true},
	RightCell:   {"RightCell", "ci", 'V', true},
	PutCell:     {"PutCell", "ciV", '-', false},
	FinishCells: {"FinishCells", "cvv", 'V', false},

	IsBoolean:   {"IsBoolean", "v", 'f', true},
	SkipTests:   {"SkipTests", "i", 'i', true},
	ResumeWhile: {"ResumeWhile", "vvviVV", 'V', false},
	IsForward:   {"IsForward", "v", 'f', true},
	RepeatCount: {"RepeatCount", "v", 'i', false},
	RepeatStart: {"RepeatStart", "v", 'V', true},
	RepeatSave:  {"RepeatSave", "viv", '-', true},
	RepeatEnd:   {"RepeatEnd", "vvV", 'V', true},
	Compiled:    {"Compiled", "vv", 'V', true},
	ChooseIndex: {"ChooseIndex", "Vi", 'i', false},

	Choice:       {"Choice", "Vv", 'V', false},
	IsOneIndex:   {"IsOneIndex", "v", 'f', true},
	ChoosePlaces: {"ChoosePlaces", "Vi", 'V', false},
	PickPlaces:   {"PickPlaces", "vv", 'V', true},

	Extract: {"Extract", "vv", 'V', false},
	Detach:  {"Detach", "vh", 'V', false},
	Replace: {"Replace", "VVV", 'V', false},
	Amend:   {"Amend", "VVV", 'V', false},

	Append: {"Append", "VV", 'V', false},

	Place:     {"Place", "nv", 'i', false},
	IsOutside: {"IsOutside", "vv", 'f', true},
	PickAt:    {"PickAt", "nnV", 'V', false},
	ReplaceAt: {"ReplaceAt", "nVVn", 'V', false},

	FirstGradeUp:   {"FirstGradeUp", "V", 'V', false},
	FirstGradeDown: {"FirstGradeDown", "V", 'V', false},
	FirstIndexOf:   {"FirstIndexOf", "VV", 'V', false},
	FirstMemberOf:  {"FirstMemberOf", "VV", 'V', false},
	IndexOfOne:     {"IndexOfOne", "VV", 'V', false},
	MemberOfOne:    {"MemberOfOne", "VV", 'V', false},

	FirstIndices:   {"FirstIndices", "V", 'V', false},
	CountIndices:   {"CountIndices", "V", 'i', false},
	CountKept:      {"CountKept", "VV", 'i', false},
	ReverseRows:    {"ReverseRows", "V", 'V', false},
	LastOrFirst:    {"LastOrFirst", "V", 'V', false},
	PickTransposed: {"PickTransposed", "VV", 'V', false},

	Quotient: {"Quotient", "ii", 'i', true},

	IsMedium: {"IsMedium", "v", 'f', true},
}

// Info describes h.
func (h Helper) Info() HelperInfo { return helpers[h] }

func (h Helper) String() string { return helpers[h].Name }

// Helper returns what a Run or Update calls, or NoHelper.
func (in *Instr) Helper() Helper {
	if in == nil || in.Op != Run && in.Op != Update {
		return NoHelper
	}
	return Helper(in.N)
}

// IsUnder reports whether h is one of the helpers of Under, which take a Glyph.
func (h Helper) IsUnder() bool { return h >= Extract && h <= Amend }

// IsWhole reports whether h asks the runtime for the result of a loop.
func (h Helper) IsWhole() bool { return h == Whole || h == Lifted }
