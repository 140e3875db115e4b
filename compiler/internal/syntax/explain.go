package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Explain returns a line of source, and under it each step of its evaluation in order: the
// code that the step covers, in its own columns, and what it does. A longer source has that for each line.
func Explain(source *core.Source) (string, error) {
	e := explainer{Reporter: &Reporter{Source: source}}
	program := Parse(e.Reporter, StandardRole)
	if err := e.Err(); err != nil {
		return "", err
	}
	e.body(program.Body)
	var lines []string
	width, shown := 0, -1
	for line := range strings.SplitSeq(source.Text, "\n") {
		width = max(width, utf8.RuneCountInString(line))
	}
	for _, s := range e.steps {
		start := strings.LastIndexByte(source.Text[:s.Start], '\n') + 1
		if start != shown {
			line, _, _ := strings.Cut(source.Text[start:], "\n")
			lines, shown = append(lines, line, strings.Repeat("─", utf8.RuneCountInString(line))), start
		}
		code, _, more := strings.Cut(source.Text[s.Start:s.End], "\n")
		if more {
			code += "…"
		}
		indent := strings.Repeat(" ", utf8.RuneCountInString(source.Text[start:s.Start]))
		lines = append(lines, fmt.Sprintf("%-*s  %s", width, indent+code, s.action))
	}
	if lines == nil {
		return source.Text, nil
	}
	return strings.Join(lines, "\n"), nil
}

type explainer struct {
	*Reporter
	steps []explained
}

type explained struct {
	Span
	action string
}

// add notes a step, whose action ends with the code of some parts.
func (e *explainer) add(at Span, action string, parts ...Expr) {
	for _, part := range parts {
		code, _, _ := strings.Cut(e.Place(part.Pos()).Text(), "\n")
		action += fmt.Sprintf(" %.24s", code)
	}
	e.steps = append(e.steps, explained{at, action})
}

func (e *explainer) body(b *Body) {
	for _, statement := range b.Statements {
		e.expr(statement)
	}
}

// expr notes the steps of x, which may be nil.
func (e *explainer) expr(x Expr) {
	switch x := x.(type) {
	case *Paren:
		e.expr(x.Inner)
	case *List:
		for _, elem := range x.Elems {
			e.expr(elem)
		}
		e.add(x.Span, map[bool]string{false: "list", true: "array"}[x.Merge])
	case *Field:
		e.expr(x.Namespace)
		e.add(x.Span, "field")
	case *Predicate:
		e.expr(x.Condition)
		e.add(x.Span, "predicate")
	case *Block:
		for _, body := range x.Bodies {
			e.body(body)
		}
		e.add(x.Span, x.Role.String()+" block")
	case *Derived:
		e.derived(x)
	case *Train:
		e.train(x)
	case *Chain:
		e.chain(x)
	}
}

func (e *explainer) derived(d *Derived) {
	for _, m := range slices.Backward(d.Modifiers) {
		e.expr(m.Right)
		e.expr(m.Modifier)
	}
	e.expr(d.Operand)
	for _, m := range d.Modifiers {
		last := m.Modifier
		if m.Right != nil {
			last = m.Right
		}
		e.add(d.Span.To(last.Pos()), "modifier", m.Modifier)
	}
}

func (e *explainer) train(t *Train) {
	e.expr(t.Parts[len(t.Parts)-1])
	for i := len(t.Parts) - 2; i >= 0; i -= 2 {
		e.expr(t.Parts[i])
		if i == 0 {
			e.add(t.Span, "2-train of", t.Parts[i])
		} else {
			e.expr(t.Parts[i-1])
			e.add(t.Parts[i-1].Pos().To(t.Span), "3-train of", t.Parts[i])
		}
	}
}

func (e *explainer) chain(c *Chain) {
	e.expr(c.First)
	for _, step := range c.Steps {
		e.expr(step.Func)
		e.expr(step.Left)
		switch {
		case step.Target != nil && step.Func != nil:
			e.add(step.Target.To(c.Span), "modify", step.Target)
		case step.Target != nil:
			e.add(step.Target.To(c.Span), [...]string{Define: "define", Export: "export", Change: "change"}[step.Arrow], step.Target)
		case step.Left != nil:
			e.add(step.Left.Pos().To(c.Span), "dyadic", step.Func)
		default:
			e.add(step.Func.Pos().To(c.Span), "monadic", step.Func)
		}
	}
}
