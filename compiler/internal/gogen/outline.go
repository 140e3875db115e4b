package gogen

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
)

// statement is a statement or header of the source. The IR has only places, so these come from parsing again.
type statement struct {
	core.Span
	parent *statement
	// name is the first that it assigns, if any.
	name string
}

// outline has each source's statements, in order of their starts.
type outline map[*core.Source][]*statement

// around returns the innermost statement that has all of a span, or nil.
func (o outline) around(span core.Span) *statement {
	if span.Source == nil {
		return nil
	}
	all, ok := o[span.Source]
	if !ok {
		all = statementsOf(span.Source)
		o[span.Source] = all
	}
	i, _ := slices.BinarySearchFunc(all, span.Start+1, func(s *statement, start int32) int { return cmp.Compare(s.Start, start) })
	if i == 0 {
		return nil
	}
	s := all[i-1]
	for s != nil && s.End < span.End {
		s = s.parent
	}
	return s
}

// names returns those that the statements around a span assign, outermost first, and no more than n.
func (o outline) names(span core.Span, n int) (names []string) {
	for s := o.around(span); s != nil && len(names) < n; s = s.parent {
		if s.name != "" {
			names = slices.Insert(names, 0, s.name)
		}
	}
	return names
}

// Definitions yields each statement that names a function or modifier, before those inside it.
func Definitions(source *core.Source) iter.Seq2[core.Span, string] {
	return func(yield func(core.Span, string) bool) {
		for _, s := range statementsOf(source) {
			if first, _ := utf8.DecodeRuneInString(s.name); (first == '_' || unicode.IsUpper(first)) && !yield(s.Span, s.name) {
				return
			}
		}
	}
}

func statementsOf(source *core.Source) []*statement {
	o := outliner{source: source}
	if program := syntax.Parse(&syntax.Reporter{Source: source}, syntax.StandardRole); program != nil {
		o.body(program.Body, nil)
	}
	slices.SortStableFunc(o.all, func(a, b *statement) int { return cmp.Compare(a.Start, b.Start) })
	return o.all
}

type outliner struct {
	source *core.Source
	all    []*statement
}

func (o *outliner) add(span syntax.Span, parent *statement) *statement {
	s := &statement{Span: core.Span{Source: o.source, Start: span.Start, End: span.End}, parent: parent}
	o.all = append(o.all, s)
	return s
}

func (o *outliner) body(b *syntax.Body, parent *statement) {
	if b.Header != nil {
		o.add(b.Header.Span, parent)
	}
	for _, e := range b.Statements {
		s := o.add(e.Pos(), parent)
		if chain, ok := e.(*syntax.Chain); ok && len(chain.Steps) > 0 {
			if target := chain.Steps[len(chain.Steps)-1].Target; target != nil {
				target.Leaves(func(p *syntax.Pattern) {
					if name, ok := p.Leaf.(*syntax.Name); ok && s.name == "" {
						s.name = name.Text
					}
				})
			}
		}
		o.blocksIn(s, e)
	}
}

func (o *outliner) blocksIn(s *statement, exprs ...syntax.Expr) {
	for _, e := range exprs {
		switch e := e.(type) {
		case *syntax.Block:
			for _, b := range e.Bodies {
				o.body(b, s)
			}
		case *syntax.Paren:
			o.blocksIn(s, e.Inner)
		case *syntax.List:
			o.blocksIn(s, e.Elems...)
		case *syntax.Field:
			o.blocksIn(s, e.Namespace)
		case *syntax.Train:
			o.blocksIn(s, e.Parts...)
		case *syntax.Predicate:
			o.blocksIn(s, e.Condition)
		case *syntax.Derived:
			o.blocksIn(s, e.Operand)
			for _, m := range e.Modifiers {
				o.blocksIn(s, m.Modifier, m.Right)
			}
		case *syntax.Chain:
			o.blocksIn(s, e.First)
			for _, step := range e.Steps {
				o.blocksIn(s, step.Left, step.Func)
			}
		}
	}
}

// maxQuote is how many characters of a line are quoted.
const maxQuote = 160

// quote returns the first line of a text, and its last if it has more, to go in a comment.
func quote(text string) string {
	if first, rest, ok := strings.Cut(text, "\n"); ok {
		text = strings.TrimSpace(first) + " … " + strings.TrimSpace(rest[strings.LastIndexByte(rest, '\n')+1:])
	}
	if utf8.RuneCountInString(text) > maxQuote {
		text = string([]rune(text)[:maxQuote]) + "…"
	}
	if strings.HasPrefix(text, "+build") { // go vet would take it for a constraint
		text = "(" + text + ")"
	}
	return printable(text)
}

// contains reports whether inner is part of outer.
func contains(outer, inner core.Span) bool {
	return outer.Source == inner.Source && outer.Start <= inner.Start && inner.End <= outer.End
}
