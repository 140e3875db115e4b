package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/rt/abi"
)

// simplify uses the types: it makes calls direct, and drops the checks, helpers and branches that they make needless.
func simplify(p *program) {
	s := newSimplifier(p)
	for _, u := range p.Units {
		s.body(u.Main.Body)
	}
	s.substitute(p)
}

type simplifier struct {
	index
	same map[*ir.Var]*ir.Var
	// unspread has the arrays that a count from PairCount is the count of.
	unspread map[[2]*ir.Var]bool
}

func newSimplifier(p *program) simplifier {
	return simplifier{newIndex(p.Program), map[*ir.Var]*ir.Var{}, map[[2]*ir.Var]bool{}}
}

func (s simplifier) resolve(v *ir.Var) *ir.Var {
	for s.same[v] != nil {
		v = s.same[v]
	}
	return v
}

// substitute puts each value in place of those that are the same as it.
func (s simplifier) substitute(p *program) {
	p.EachBody(func(b *ir.Body) { b.Uses(func(v **ir.Var) { *v = s.resolve(*v) }) })
}

func (s simplifier) replace(v, by *ir.Var) {
	s.same[v] = by
	s.uses[by] += s.uses[v]
}

func (s simplifier) body(b *ir.Body) {
	var out []*ir.Instr
	puts := map[*ir.Var][]*ir.Var{}
	for _, in := range b.Instrs {
		for i, arg := range in.Args {
			in.Args[i] = s.resolve(arg)
		}
		for _, inner := range in.Bodies {
			s.body(inner)
		}
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				s.body(e.Body)
			}
		}
		s.gather(in, puts)
		if only := onlyBody(in); only != nil {
			b.Vars, out = append(b.Vars, only.Vars...), append(out, only.Instrs...)
			s.replace(in.Dst, s.resolve(only.Result))
		} else if v := s.equivalent(in); v != nil {
			s.replace(in.Dst, v)
		} else if !s.needless(in) {
			out = append(out, in)
		}
	}
	b.Instrs = out
}

// onlyBody drops the bodies of a Cases that cannot be chosen, and returns the one that must be, or nil.
func onlyBody(in *ir.Instr) *ir.Body {
	if in.Op != ir.Cases {
		return nil
	}
	hasNoTest := func(b *ir.Body) bool { return !slices.ContainsFunc(b.Instrs, (*ir.Instr).IsTest) }
	if last := slices.IndexFunc(in.Bodies, hasNoTest); last >= 0 {
		in.Bodies = slices.DeleteFunc(in.Bodies[:last+1], failsAtOnce)
		if len(in.Bodies) == 1 {
			return in.Bodies[0]
		}
	}
	return nil
}

// failsAtOnce reports whether b has a test that must fail before it has any effect.
func failsAtOnce(b *ir.Body) bool {
	test := slices.IndexFunc(b.Instrs, (*ir.Instr).IsTest)
	return test >= 0 && isNever(b.Instrs[test]) && !slices.ContainsFunc(b.Instrs[:test], hasEffect)
}

// gather makes a List of what an unrolled loop has put in its builder.
func (s simplifier) gather(in *ir.Instr, puts map[*ir.Var][]*ir.Var) {
	switch in.Helper() {
	case ir.Put:
		if i, ok := constInt(in.Args[1]); ok && i == len(puts[in.Args[0]]) {
			puts[in.Args[0]] = append(puts[in.Args[0]], in.Args[2])
		}
	case ir.FinishEach, ir.FinishLike, ir.FinishPair:
		if items := puts[in.Args[0]]; len(items) > 0 && len(items) == in.Dst.Type.Len() {
			in.Op, in.N, in.Args = ir.List, 0, items
		}
	}
}

func isNumber(v *ir.Var) bool { return v.TypeOf().Is(ir.KindNumber) }

// shapeOf returns what is known of the shape of v, which is nil unless it is an array.
func shapeOf(v *ir.Var) []int {
	if t := v.TypeOf(); t.Is(ir.KindArray) {
		return t.Array().Shape
	}
	return nil
}

func countOf(v *ir.Var) int { return ir.Arrays{Shape: shapeOf(v)}.Count() }

// natural returns n as a constant, or nil if it is negative.
func natural(n int) *ir.Var {
	if n < 0 {
		return nil
	}
	return ir.Number(float64(n))
}

// place returns the list that in reads one element of, and its index, if that is known and cannot fail.
func place(in *ir.Instr) (list *ir.Var, i int, ok bool) {
	switch h := in.Helper(); {
	case in.Op == ir.Item:
		list, i, ok = in.Args[0], in.N, true
	case in.IsPrim('⊑', 1):
		list, ok = in.Args[0], true
	case h == ir.At:
		list = in.Args[0]
		i, ok = constInt(in.Args[1])
	case in.IsPrim('⊑', 2), h == ir.Extract && picks(in) && !in.Dst.Type.May(ir.KindArray): // an array may be detached
		list = in.Args[1]
		i, ok = constInt(in.Args[0])
	}
	if !ok {
		return nil, 0, false
	}
	n := list.TypeOf().Len()
	if i < 0 {
		i += n
	}
	return list, i, 0 <= i && i < n
}

// equivalent returns a value that can stand for in's result, or nil.
func (s simplifier) equivalent(in *ir.Instr) *ir.Var {
	if list, i, ok := place(in); ok {
		if def := s.def[list]; list.Is(ir.ConstList) {
			return list.Const.Parts[i].Var()
		} else if def != nil && (def.Op == ir.List || def.Op == ir.Prim && def.Glyph == '⋈') {
			return def.Args[i]
		}
	}
	switch {
	case in.Op == ir.Call:
		if in.Args[0].TypeOf().Is(ir.KindData) && !in.Args[2].TypeOf().May(ir.KindNothing) {
			return in.Args[0]
		}
		if in.Args[1].TypeOf().Kinds != 0 && in.Args[2].TypeOf().Kinds != 0 {
			in.Target = target(in)
		}
	case in.Op == ir.Item && in.Args[0].TypeOf().Is(ir.KindArray):
		in.Text, in.Soft = "", false
	case in.IsPrim('≠', 1):
		return natural(lengthOf(ir.Arrays{Shape: shapeOf(in.Args[0])}))
	case in.IsPrim('⥊', 1) && len(shapeOf(in.Args[0])) == 1:
		return in.Args[0]
	case in.Op == ir.Derived && in.Glyph == '´' || in.IsPrim('⊑', 1) || in.IsPrim('⊑', 2):
		// These never look at a fill, and keeping that of 𝕩 may box a scan of numbers.
		if x := in.Args[len(in.Args)-1]; s.def[x].Helper() == ir.FinishScan && s.uses[x] == 1 {
			s.def[x].N = int(ir.FinishLike)
		}
	case in.Op == ir.Run:
		return s.helper(in)
	}
	return nil
}

// helper is equivalent for a Run.
func (s simplifier) helper(in *ir.Instr) *ir.Var {
	first, last := in.Args[0], in.Args[len(in.Args)-1]
	if first.TypeOf().Kinds != 0 && mustPass(in, first.TypeOf()) {
		return ir.Number(1)
	}
	length := lengthOf(ir.Arrays{Shape: shapeOf(first)})
	switch h := in.Helper(); {
	case h == ir.ToArray && first.TypeOf().Is(ir.KindArray), h == ir.FoldList && len(shapeOf(first)) == 1, h == ir.CellsArray && len(shapeOf(first)) > 0:
		return first
	case h == ir.Fits && guessOf(in).holds():
		return ir.Number(1)
	case h == ir.Fits && first.TypeOf().Kinds != 0 && !guessOf(in).mayHold():
		return ir.Number(0)
	case h == ir.Assume && guessOf(in).holds():
		return first
	case h == ir.CellCount && isList(first):
		return ir.Number(1)
	case h == ir.Count:
		return natural(countOf(first))
	case h == ir.Length:
		return natural(length)
	case h == ir.LastIndex:
		return natural(length - 1)
	case h == ir.TableCount && countOf(first) >= 0 && countOf(last) >= 0:
		return natural(countOf(first) * countOf(last))
	case h == ir.PairCount:
		return s.pairCount(in)
	case h == ir.AtSpread:
		return s.spread(in)
	case h == ir.HasMany && isFew(first) && isFew(last), h == ir.HasManyCalls && isFew(in.Args[1]) && isFew(last):
		return ir.Number(0)
	case h == ir.RepeatEnd && !in.Args[1].TypeOf().May(ir.KindArray):
		return last
	case h == ir.Amend && !last.TypeOf().May(ir.KindObject):
		in.N = int(ir.Replace)
	}
	return nil
}

func isFew(v *ir.Var) bool {
	return !v.TypeOf().May(ir.KindArray) || countOf(v) >= 0 && countOf(v) < abi.MinWhole
}

func (s simplifier) pairCount(in *ir.Instr) *ir.Var {
	w, x := shapeOf(in.Args[0]), shapeOf(in.Args[1])
	switch {
	case w != nil && len(w) == 0, countOf(in.Args[0]) >= 0 && slices.Equal(w, x) && x != nil:
		in.N, in.Args = int(ir.Count), in.Args[1:]
	case x != nil && len(x) == 0:
		in.N, in.Args = int(ir.Count), in.Args[:1]
	case w != nil && x != nil:
		s.unspread[[2]*ir.Var{in.Args[0], in.Dst}], s.unspread[[2]*ir.Var{in.Args[1], in.Dst}] = len(w) >= len(x), len(x) >= len(w)
		return nil
	default:
		return nil
	}
	s.unspread[[2]*ir.Var{in.Args[0], in.Dst}] = true
	return s.helper(in)
}

func (s simplifier) spread(in *ir.Instr) *ir.Var {
	a, def := in.Args[0], s.def[in.Args[0]]
	if def.IsPrim('<', 1) || def.Helper() == ir.ToArray && def.Args[0].TypeOf().Is(ir.KindAtom) {
		return def.Args[0]
	}
	if n, ok := constInt(in.Args[2]); ok && n == countOf(a) || s.unspread[[2]*ir.Var{a, in.Args[2]}] {
		in.N, in.Args = int(ir.At), in.Args[:2]
	}
	return nil
}

func (s simplifier) needless(in *ir.Instr) bool {
	if len(in.Args) == 0 {
		return false
	}
	switch v := in.Args[0]; in.Op {
	case ir.Need, ir.IfDyadic:
		return v.TypeOf().Is(ir.KindAny)
	case ir.Guard:
		return v.Is(ir.ConstNumber) && v.Const.Num == 1
	case ir.Unpack:
		return v.TypeOf().Len() == in.N && in.Text != ir.NamespaceOnly
	case ir.Run:
		return in.Helper() == ir.Unbind && v.TypeOf().Kinds != 0 && !v.TypeOf().May(ir.KindArray)
	}
	return false
}
