// Package formula restates a block as a tacit function, which the runtime can lift to whole arrays.
//
// A block has a formula if it is one run of calls and assignments to its own variables. Each value
// that depends on the arguments becomes the train that computes it, so {+´|𝕨-𝕩} is +´·|⊣-⊢.
// A pattern becomes an assertion. Where the formula gives a result, the block gives the same one
// and has no effect, provided that the functions which it names have none. The formula may fail
// where the block would not, so its errors are never shown: the block is called in its place.
package formula

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Term is a tacit function, or an operand in one.
type Term struct {
	// Op is Train or Apply, with Parts as that takes its Args, or else Load.
	Op    ir.Op
	Parts []*Term
	// Var, for a Load, is a constant or a named variable from outside the block.
	Var *ir.Var

	size    int  // in terms, counting each use of one that is shared
	standIn bool // it has the formula of a block in place of the block
}

// maxSize bounds a formula, in which a variable is computed again for each use.
const maxSize = 120

// Of returns the formula of a lowered block for both valences, or nil if it has none.
func Of(f *ir.Func) *Term { return of(f, nil) }

func of(f *ir.Func, outer *scope) *Term {
	if f.Class != core.ClassFunction {
		return nil
	}
	dyadic, usesLeft := ofValence(f.Call, outer, true)
	if !usesLeft {
		return dyadic
	}
	monadic, _ := ofValence(f.Call, outer, false)
	switch {
	case monadic == nil && dyadic == nil:
		return nil
	case monadic == nil:
		monadic = failure()
	case dyadic == nil:
		dyadic = failure()
	}
	both := apply('⊘', monadic, dyadic)
	both.standIn = true
	return both
}

// For returns the part of a formula that one valence uses.
func (t *Term) For(dyadic bool) *Term {
	switch {
	case t.Op != ir.Apply:
		return t
	case dyadic:
		return t.Parts[2]
	}
	return t.Parts[1]
}

func leaf(v *ir.Var) *Term { return &Term{Op: ir.Load, Var: v, size: 1} }

func primitive(glyph rune) *Term { return leaf(ir.Primitive(glyph)) }

func compound(op ir.Op, parts ...*Term) *Term {
	t := &Term{Op: op, Parts: parts, size: 1}
	for _, part := range parts {
		t.size, t.standIn = min(t.size+part.size, maxSize+1), t.standIn || part.standIn
	}
	return t
}

func apply(glyph rune, operands ...*Term) *Term {
	return compound(ir.Apply, append([]*Term{primitive(glyph)}, operands...)...)
}

func fork(f, g, h *Term) *Term { return compound(ir.Train, f, g, h) }

func atop(glyph rune, h *Term) *Term { return fork(leaf(ir.Nothing()), primitive(glyph), h) }

func failure() *Term { return atop('!', apply('˙', leaf(ir.Number(0)))) }

// A value is what a temporary or variable stands for. The zero value is Nothing.
type value struct {
	*Term
	// varies means that the Term computes it from the arguments, and is not the value itself.
	varies bool
}

// scope follows one entry's instructions.
type scope struct {
	outer    *scope
	left     *ir.Var
	usesLeft bool
	values   map[*ir.Var]value
	own      map[*ir.Var]bool
	// steps has all that could fail, and used those that are part of a later one.
	steps []value
	used  map[*Term]bool
}

func ofValence(e *ir.Entry, outer *scope, dyadic bool) (t *Term, usesLeft bool) {
	s := &scope{outer: outer, left: e.W, values: map[*ir.Var]value{}, own: map[*ir.Var]bool{}, used: map[*Term]bool{}}
	s.values[e.X], s.values[e.W] = value{primitive('⊢'), true}, value{}
	if dyadic {
		s.values[e.W] = value{primitive('⊣'), true}
	}
	result, ok := s.body(e.Body)
	if !ok || !result.varies {
		return nil, s.usesLeft
	}
	t = s.function(result)
	for _, step := range s.steps {
		if !s.used[step.Term] {
			t = fork(t, primitive('⊣'), s.function(step))
		}
	}
	if t.size > maxSize {
		return nil, s.usesLeft
	} else if t.Op != ir.Train { // a bare ⊢ or ⊣ has an identity
		t = atop('⊢', t)
	}
	t.standIn = true
	return t, s.usesLeft
}

// function returns the term that computes v.
func (s *scope) function(v value) *Term {
	if s.used[v.Term] = true; v.varies {
		return v.Term
	}
	return apply('˙', v.Term)
}

func (s *scope) step(t *Term) value {
	s.steps = append(s.steps, value{t, true})
	return value{t, true}
}

// assert adds the check that the primitive of this glyph, called on v, gives the constant want.
func (s *scope) assert(want *ir.Var, glyph rune, v value) {
	s.step(atop('!', fork(leaf(want), primitive('≡'), atop(glyph, s.function(v)))))
}

func (s *scope) lookup(v *ir.Var) (value, bool) {
	switch {
	case v.Is(ir.ConstNothing):
		return value{}, true
	case v.Const != nil:
		return value{Term: leaf(v)}, true
	}
	s.usesLeft = s.usesLeft || v == s.left
	known, ok := s.values[v]
	return known, ok
}

func (s *scope) body(b *ir.Body) (value, bool) {
	if len(b.Instrs) > maxSize {
		return value{}, false
	}
	for _, v := range b.Vars {
		s.own[v] = true
	}
	for _, in := range b.Instrs {
		args := make([]value, len(in.Args))
		for i, arg := range in.Args {
			var ok bool
			if args[i], ok = s.lookup(arg); !ok {
				return value{}, false
			}
		}
		result, ok := s.instr(in, args)
		if !ok {
			return value{}, false
		} else if in.Dst != nil {
			s.values[in.Dst] = result
		}
	}
	result, ok := s.lookup(b.Result)
	return result, ok && result.Term != nil
}

// isData reports whether all these values may be used as arguments, as a stand-in may not.
func isData(values ...value) bool {
	for _, v := range values {
		if v.Term == nil || !v.varies && v.standIn {
			return false
		}
	}
	return true
}

func (s *scope) instr(in *ir.Instr, args []value) (value, bool) {
	switch in.Op {
	case ir.Load:
		return s.load(in.Var)
	case ir.Define, ir.Store:
		_, defined := s.values[in.Var]
		s.values[in.Var] = args[0]
		return value{}, s.own[in.Var] && (defined || in.Op == ir.Define)
	case ir.Call:
		return s.call(args[0], args[1], args[2])
	case ir.Apply, ir.Train:
		return s.compose(in, args)
	case ir.List:
		return s.list(args)
	case ir.Closure:
		t := of(in.Func, s)
		return value{Term: t}, t != nil
	case ir.Cases:
		return s.cases(in.Bodies)
	case ir.Need, ir.IfDyadic:
		return value{}, args[0].Term != nil
	case ir.IfMonadic:
		return value{}, args[0].Term == nil
	case ir.Unpack:
		if in.Text == ir.NamespaceOnly || !isData(args[0]) {
			return value{}, false
		}
		shape := ir.Const{Kind: ir.ConstList, Parts: []*ir.Const{ir.Number(float64(in.N)).Const}}
		s.assert(shape.Var(), '≢', args[0])
		return value{}, true
	case ir.Item:
		return value{fork(leaf(ir.Number(float64(in.N))), primitive('⊑'), s.function(args[0])), true}, true
	}
	return value{}, false
}

func (s *scope) load(v *ir.Var) (value, bool) {
	if s.own[v] {
		known, defined := s.values[v]
		return known, defined
	}
	for at := s.outer; at != nil; at = at.outer {
		if at.own[v] {
			return value{}, false
		}
	}
	outside := value{Term: leaf(v)}
	s.steps = append(s.steps, outside)
	return outside, true
}

func (s *scope) call(f, w, x value) (value, bool) {
	if f.Term == nil || f.varies || !isData(x) || w.Term != nil && !isData(w) {
		return value{}, false
	}
	s.used[f.Term] = true
	left := leaf(ir.Nothing())
	if w.Term != nil {
		left = s.function(w)
	}
	return s.step(fork(left, f.Term, s.function(x))), true
}

func (s *scope) compose(in *ir.Instr, args []value) (value, bool) {
	parts := make([]*Term, len(args))
	for i, arg := range args {
		if parts[i] = arg.Term; arg.Term == nil && i == 0 && in.Op == ir.Train {
			parts[i] = leaf(ir.Nothing())
		} else if arg.Term == nil || arg.varies {
			return value{}, false
		}
		s.used[arg.Term] = true
	}
	t := compound(in.Op, parts...)
	if in.Op == ir.Apply && (!in.IsPure() || t.standIn && !modifier.TakesFormulas(in.Args[0].Glyph())) {
		return value{}, false
	}
	// Its variables count as read only if it is used.
	s.steps = append(s.steps, value{Term: t})
	return value{Term: t}, true
}

// list is a list of atoms. One of arrays would get a fill, which list notation does not give.
func (s *scope) list(items []value) (value, bool) {
	if len(items) < 2 || !isData(items...) {
		return value{}, false
	}
	var t *Term
	for i, item := range items {
		s.assert(ir.Number(0), '≡', item)
		if i == 0 {
			t = s.function(item)
		} else {
			t = fork(t, primitive('∾'), s.function(item))
		}
	}
	return s.step(t), true
}

// cases follows the first body for the valence. If its patterns fail, so does the formula.
func (s *scope) cases(bodies []*ir.Body) (value, bool) {
	for _, b := range bodies {
		if len(b.Instrs) > 0 && (b.Instrs[0].Op == ir.IfMonadic || b.Instrs[0].Op == ir.IfDyadic) {
			w, ok := s.lookup(b.Instrs[0].Args[0])
			if ok && (w.Term == nil) != (b.Instrs[0].Op == ir.IfMonadic) {
				continue
			}
		}
		return s.body(b)
	}
	return value{}, false
}
