// Package resolve ties each name in a syntax tree to its variable.
//
// Every body is a scope. Within its own scope a variable is visible once it is defined, in the
// order of evaluation; inside nested blocks it is visible throughout. So a body's statements are
// walked first, in that order, and the blocks met on the way only afterwards. One map holds the
// innermost variable of each name, which makes a look-up constant time at any depth.
//
// Special names such as 𝕩 belong to one body and are never captured, so they need no resolving.
package resolve

import (
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A Var is one definition of a name.
type Var struct {
	syntax.Ident        // at its definition
	Scope        *Scope // nil for a variable from Options.Outer
	Exported     bool
	Changed      bool // the target of a ↩
	Exposed      bool // in sight of evaluated code, which may change it
	IsReBQN      bool // defined as •ReBQN
	outer        *Outer
	hidden       *Var // the variable of the same name that this one shadows
}

// A Scope holds the variables of one body, in order of definition.
type Scope struct{ Vars []*Var }

// An Outer is a variable that exists before the program runs.
type Outer struct {
	Key      string
	ReadOnly bool
	// Redefinition says what ← does to the name at the program's top level.
	Redefinition Redefinition
}

// A Redefinition is a rule for defining a name that an Outer already has.
type Redefinition uint8

// The rules.
const (
	Shadow  Redefinition = iota // makes a new variable
	Refuse                      // is an error
	Replace                     // sets the existing variable
)

// Options describe a program's surroundings.
type Options struct {
	// Outer lists the variables around the program. A later one hides an earlier one of its name.
	Outer []Outer
	// System reports whether there is a system value with the given key.
	System func(key string) bool
	// SystemNames lists the system values, without the •, for suggestions.
	SystemNames func() []string
}

// Info is the result of resolving a program.
type Info struct {
	Uses   []*Var   // by syntax.Name.ID; nil for a name that is only a field or label
	Scopes []*Scope // by syntax.Body.ID
	Outer  []*Var   // parallel to Options.Outer
	// Visible lists the variables in sight of each •ReBQN that may be given the scope option,
	// and of each call of a variable that IsReBQN.
	Visible map[syntax.Expr][]*Var
}

type resolver struct {
	*syntax.Reporter
	Options
	Info
	visible map[string]*Var
	top     *syntax.Body
	*pending
}

// pending is the work on the current body that has to wait until all its definitions are known.
type pending struct {
	body      *syntax.Body
	scope     *Scope
	blocks    []*syntax.Block
	exports   []*syntax.Name
	undefined []use
	evals     []syntax.Expr
}

type use struct {
	name   *syntax.Name
	change bool
}

// Program resolves p, and reports its errors to r.
func Program(r *syntax.Reporter, p *syntax.Program, options Options) *Info {
	z := &resolver{Reporter: r, Options: options, visible: map[string]*Var{}, top: p.Body}
	z.Uses, z.Scopes = make([]*Var, p.Names), make([]*Scope, p.Bodies)
	for i := range options.Outer {
		outer := &options.Outer[i]
		v := &Var{Ident: syntax.Ident{Text: outer.Key, Key: outer.Key}, outer: outer}
		z.Info.Outer, z.visible[v.Key] = append(z.Info.Outer, v), v
	}
	z.resolveBody(p.Body)
	return &z.Info
}

func (z *resolver) resolveBody(body *syntax.Body) {
	work := &pending{body: body, scope: &Scope{}}
	z.pending, z.Scopes[body.ID] = work, work.scope
	if body.Header != nil {
		for _, pattern := range body.Header.Patterns {
			z.target(pattern, syntax.Define)
		}
	}
	z.inOrder(body.Statements)
	for _, name := range work.exports {
		z.export(name)
	}
	for _, u := range work.undefined {
		z.reportUndefined(u)
	}
	for _, eval := range work.evals {
		z.expose(eval)
	}
	for _, block := range work.blocks {
		for _, inner := range block.Bodies {
			z.resolveBody(inner)
		}
	}
	for _, v := range work.scope.Vars {
		if v.hidden != nil {
			z.visible[v.Key] = v.hidden
		} else {
			delete(z.visible, v.Key)
		}
	}
}

func (z *resolver) inOrder(exprs []syntax.Expr) {
	for _, e := range exprs {
		z.expr(e)
	}
}

func (z *resolver) rightToLeft(exprs []syntax.Expr) {
	for _, e := range slices.Backward(exprs) {
		z.expr(e)
	}
}

// expr walks e, which may be nil, in the order of evaluation.
func (z *resolver) expr(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Name:
		z.use(e, false)
	case *syntax.System:
		z.system(e, nil)
	case *syntax.Paren:
		z.expr(e.Inner)
	case *syntax.List:
		z.inOrder(e.Elems)
	case *syntax.Field:
		z.expr(e.Namespace)
	case *syntax.Derived:
		for _, m := range slices.Backward(e.Modifiers) {
			z.expr(m.Right)
			z.expr(m.Modifier)
		}
		z.expr(e.Operand)
	case *syntax.Train:
		z.rightToLeft(e.Parts)
	case *syntax.Chain:
		z.chain(e)
	case *syntax.Predicate:
		z.expr(e.Condition)
	case *syntax.Block:
		z.blocks = append(z.blocks, e)
	case *syntax.ExportStatement:
		names(e.Target, func(name *syntax.Name) { z.exports = append(z.exports, name) })
	case *syntax.Bad:
		for _, name := range e.Defines {
			if v := z.visible[name.Key]; v == nil || v.Scope != z.scope {
				z.declare(name)
			}
		}
		z.rightToLeft(e.Terms)
	}
}

func (z *resolver) chain(c *syntax.Chain) {
	z.expr(c.First)
	argument := c.First
	for _, step := range c.Steps {
		if s, ok := step.Func.(*syntax.System); ok {
			z.system(s, argument)
		} else {
			z.expr(step.Func)
		}
		if v := z.varOf(step.Func); v != nil && v.IsReBQN && z.mayHaveScope(argument) {
			z.evals = append(z.evals, step.Func)
		}
		z.expr(step.Left)
		z.target(step.Target, step.Arrow)
		if s, ok := argument.(*syntax.System); ok && s.Key == "rebqn" && step.Func == nil && step.Arrow != syntax.Change {
			if v := z.varOf(step.Target.Leaf); v != nil {
				v.IsReBQN = true
			}
		}
		argument = nil
	}
}

// varOf returns the variable that e names, or nil.
func (z *resolver) varOf(e syntax.Expr) *Var {
	if name, ok := e.(*syntax.Name); ok {
		return z.Uses[name.ID]
	}
	return nil
}

// names visits the names in a pattern, which may be nil.
func names(pattern *syntax.Pattern, visit func(*syntax.Name)) {
	if pattern == nil {
		return
	}
	pattern.Leaves(func(leaf *syntax.Pattern) {
		if leaf.Kind == syntax.BindName {
			visit(leaf.Leaf.(*syntax.Name))
		}
	})
}

func (z *resolver) target(pattern *syntax.Pattern, arrow syntax.Arrow) {
	names(pattern, func(name *syntax.Name) {
		if arrow == syntax.Change {
			z.use(name, true)
		} else {
			z.define(name, arrow == syntax.Export)
		}
	})
}

func (z *resolver) declare(name *syntax.Name) *Var {
	v := &Var{Ident: name.Ident, Scope: z.scope, hidden: z.visible[name.Key]}
	z.scope.Vars = append(z.scope.Vars, v)
	z.visible[v.Key], z.Uses[name.ID] = v, v
	return v
}

func (z *resolver) define(name *syntax.Name, exported bool) {
	rule, old := Shadow, z.visible[name.Key]
	if old != nil && old.outer != nil && z.body == z.top {
		rule = old.outer.Redefinition
	}
	switch {
	case old != nil && old.Scope == z.scope:
		z.reportRedefinition(name, old)
	case rule == Refuse:
		z.Errorf(name.Span, "%s is already defined; use ↩ to change it", name.Text)
	case rule == Replace:
		z.Uses[name.ID], old.Changed = old, true
	default:
		z.declare(name).Exported = exported
	}
}

func (z *resolver) use(name *syntax.Name, change bool) {
	v := z.visible[name.Key]
	if v == nil {
		z.undefined = append(z.undefined, use{name, change})
		return
	}
	if change && v.outer != nil && v.outer.ReadOnly {
		z.Errorf(name.Span, "%s cannot be changed here: the scope option of •ReBQN only allows reading it", name.Text)
	}
	z.Uses[name.ID] = v
	v.Changed = v.Changed || change
}

func (z *resolver) export(name *syntax.Name) {
	switch v := z.visible[name.Key]; {
	case v == nil:
		z.reportUndefined(use{name: name})
	case v.Scope != z.scope:
		z.Errorf(name.Span, "cannot export %s, which belongs to a surrounding scope", name.Text)
	default:
		z.Uses[name.ID], v.Exported = v, true
	}
}

// system checks a system value. argument is its right argument, if that is known.
func (z *resolver) system(s *syntax.System, argument syntax.Expr) {
	if !z.System(s.Key) {
		z.reportUnknownSystem(s)
	} else if s.Key == "rebqn" && z.mayHaveScope(argument) {
		z.evals = append(z.evals, s)
	}
}

// mayHaveScope reports whether the options of •ReBQN could have a field named scope. It keeps the
// common case from pinning every variable in memory.
func (z *resolver) mayHaveScope(options syntax.Expr) bool {
	block, ok := options.(*syntax.Block)
	if !ok || len(block.Bodies) != 1 || !block.Bodies[0].Namespace {
		return true
	}
	return strings.Contains(core.Normalize(z.Source.Text[block.Start:block.End]), "scope")
}

// expose records the variables that code evaluated through eval may read and change.
func (z *resolver) expose(eval syntax.Expr) {
	vars := make([]*Var, 0, len(z.visible))
	for _, v := range z.visible {
		v.Exposed = true
		vars = append(vars, v)
	}
	slices.SortFunc(vars, func(a, b *Var) int { return strings.Compare(a.Key, b.Key) })
	if z.Visible == nil {
		z.Visible = map[syntax.Expr][]*Var{}
	}
	z.Visible[eval] = vars
}
