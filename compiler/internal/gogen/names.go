package gogen

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

// namer gives out Go names that are close to BQN's, and all different. A local's has no
// underscore, which package-level names and import names do.
type namer struct {
	// stems has each name given out, less any number that was added to it.
	stems map[string]string
	next  map[string]int
	// ofFields means that a name cannot hide one of Go's own.
	ofFields bool
}

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}

// reserved has the names that generated code uses for its own purposes.
var reserved = set("in g env self turns again abi prim math unsafe Instance Object up k " +
	"anchor globals ops derived constants setup sites calls layouts")

func (n *namer) isReserved(name string) bool {
	return reserved[name] || token.IsKeyword(name) || !n.ofFields && types.Universe.Lookup(name) != nil
}

func newNamer() *namer { return &namer{stems: map[string]string{}, next: map[string]int{}} }

func newFieldNamer() *namer {
	n := newNamer()
	n.ofFields = true
	return n
}

// maxName is the length at which a name is cut short.
const maxName = 40

// letters returns what Go can use of a hint.
func letters(hint string) string {
	word := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return -1
	}, hint)
	return word[:min(len(word), maxName)]
}

func (n *namer) name(hint string) string { return n.joined([]string{hint}) }

// joined returns a name with an underscore between the hints.
func (n *namer) joined(hints []string) string {
	var words []string
	for _, hint := range hints {
		if word := letters(hint); word != "" {
			words = append(words, word)
		}
	}
	stem := strings.Join(words, "_")
	if stem == "" || unicode.IsDigit(rune(stem[0])) {
		stem = "value" + stem
	}
	name := stem
	for n.stems[name] != "" || n.isReserved(name) {
		n.next[stem]++
		name = stem + strconv.Itoa(1+n.next[stem])
	}
	n.stems[name] = stem
	return name
}

// camel joins words as Go does.
func camel(words ...string) string {
	var b strings.Builder
	for _, word := range words {
		if word = letters(word); word != "" && b.Len() == 0 {
			b.WriteString(strings.ToLower(word[:1]) + word[1:])
		} else if word != "" {
			b.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return b.String()
}

// nouns says what some primitives and helpers give. The others' own names do.
var nouns = map[string]string{
	"Add": "sum", "Subtract": "difference", "Multiply": "product", "Divide": "quotient", "Modulus": "remainder",
	"Negate": "negated", "AbsoluteValue": "absolute", "And": "both", "Or": "either", "Not": "negated",
	"SortUp": "sorted", "SortDown": "sorted", "GradeUp": "grade", "GradeDown": "grade", "BinsUp": "bins", "BinsDown": "bins",
	"Enclose": "enclosed", "Merge": "merged", "Deshape": "list", "Reshape": "reshaped", "Join": "joined", "JoinTo": "joined",
	"Enlist": "list", "Take": "taken", "Drop": "rest", "Range": "indices", "Reverse": "reversed", "Rotate": "rotated",
	"Nudge": "shifted", "NudgeBack": "shifted", "ShiftBefore": "shifted", "ShiftAfter": "shifted", "Transpose": "transposed",
	"Replicate": "replicated", "Select": "selected", "Pick": "element", "Classify": "classes", "IndexOf": "indices",
	"MemberOf": "members", "Deduplicate": "distinct", "Find": "found", "Group": "groups", "GroupIndices": "groups",

	"Each": "results", "Cells": "results", "AtRank": "results", "Fold": "folded", "Insert": "folded", "Scan": "scanned",
	"Under": "changed", "Undo": "undone", "Repeat": "repeated", "Choose": "chosen", "Catch": "result",

	"ToArray": "array", "FoldList": "list", "ScanArray": "array", "CellsArray": "array", "Agree": "larger",
	"At": "element", "AtSpread": "element", "PickAt": "element", "MajorCell": "cell", "LastIndex": "last",
	"RangeCount": "count", "RepeatCount": "times", "RepeatStart": "saved", "RepeatEnd": "repeated", "ChooseIndex": "choice",
	"NewBuilder": "builder", "NewCellLoop": "cells", "CellCalls": "count", "Extract": "part", "Detach": "part",
	"Replace": "changed", "ReplaceAt": "changed", "Amend": "changed", "Finish": "results", "FinishEach": "results",
	"FinishLike": "results", "FinishCells": "results", "FinishTable": "table", "FinishScan": "scanned",
}

// glyphName returns the English name of a primitive that is called with this many arguments.
func glyphName(glyph rune, args int) string {
	switch p := catalog.Lookup(glyph); {
	case p == nil:
		return ""
	case p.Role != catalog.Function:
		return p.Name
	case args == 1 && p.Monadic.Exists():
		return p.Monadic.Name
	default:
		return p.Dyadic.Name
	}
}

// hint returns a word for a variable: the author's, or one for the instruction that gives its value.
func (h *home) hint() string {
	in, name := h.def, ""
	if letters(h.v.Name) != "" || in == nil {
		return h.v.Name
	}
	switch in.Op {
	case ir.Load, ir.Take:
		return in.Var.Name
	case ir.Get, ir.Item, ir.System:
		name = in.Text
	case ir.Prim, ir.Derived:
		name = glyphName(in.Glyph, len(in.Args))
	case ir.Fuse:
		if last := in.Chain.Steps[len(in.Chain.Steps)-1]; in.Chain.End == ir.EndArray {
			name = glyphName(last.Glyph, len(last.Operands))
		}
	case ir.Run:
		name = in.Helper().String()
	case ir.MakeLanes, ir.ReadLanes:
		name = "point"
	case ir.Lane:
		name = "coordinate"
	case ir.Apply:
		name = "function"
	case ir.List, ir.Train, ir.Namespace, ir.Cell:
		name = in.Op.String()
	}
	if name == "" {
		return "result"
	} else if noun := nouns[name]; noun != "" {
		return noun
	}
	return camel(name)
}

// printable returns text that is safe on one line of a comment.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return ' '
		} else if unicode.IsPrint(r) {
			return r
		}
		return '?'
	}, text)
}
