package opt

// A chain on short lists spends its time starting primitives. It is written again as one loop that
// makes no temporary, behind a check that the lengths agree and are small. The chain may have
//
//	arithmetic, ↕n
//	⌽x, k↓x, »x, «x, and an atom joined on or shifted in   an element at another index
//	F`x, and at its end F´x                                 a running value

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

const (
	minShortSteps = 4 // a fold counts as two, since it leaves no list to make
	// elementsPerStep is how many elements the loop gets through in the time that a primitive takes to start.
	elementsPerStep = 2
	// maxShortGrowth bounds the instructions that these loops add to a program.
	maxShortGrowth = 1500
)

// shortChain is the instructions that one loop can stand for.
type shortChain struct {
	*coder
	steps   map[*ir.Var]*ir.Instr
	lengths map[*ir.Var]*ir.Var
	// running has the variable of each scan.
	running map[*ir.Instr]*ir.Var
}

func loopShortChains(p *program) {
	x, budget := newIndex(p.Program), maxShortGrowth
	eachHotBody(p, func(b *ir.Body, hot bool) {
		for i := len(b.Instrs) - 1; hot && i >= 0 && budget > 0; i-- {
			steps := gatherShort(x, b.Instrs[:i+1])
			root := b.Instrs[i]
			if steps == nil || primitiveFold(root) == 0 && slices.ContainsFunc(b.Instrs[i+1:], func(in *ir.Instr) bool { return mayFuse(in, root.Dst) && x.uses[root.Dst] == 1 }) {
				continue
			}
			b.Instrs[i] = eitherWay(steps)
			budget -= sizeOf(b.Instrs[i].Bodies[0])
			b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool { return in != root && slices.Contains(steps, in) })
			i -= len(steps) - 1
		}
	})
}

// mayFuse reports whether in could be fused with the chain that gives v, which matters more on long lists.
func mayFuse(in *ir.Instr, v *ir.Var) bool {
	_, input := ending(in)
	return input == v || in.IsPervasive() && slices.Contains(in.Args, v)
}

// isPlainList reports whether v is a list of numbers, or of characters, that unbox will not take apart.
func isPlainList(v *ir.Var) bool {
	t := v.TypeOf()
	return isList(v) && t.Point() == 0 && (t.Elem().Is(ir.KindNumber) || t.Elem().Is(ir.KindChar))
}

func hasNumbers(v *ir.Var) bool { return isPlainList(v) && v.TypeOf().Elem().Is(ir.KindNumber) }

// isShortStep reports whether the loop can give in's elements. inOrder means that it asks for each once, from the first.
func isShortStep(in *ir.Instr, inOrder bool) bool {
	if in.Op != ir.Prim && in.Op != ir.Derived || !isPlainList(in.Dst) {
		return false
	}
	w, x := in.Args[0], in.Args[len(in.Args)-1]
	all := func(kind ir.Kinds) bool {
		return !slices.ContainsFunc(in.Args, func(v *ir.Var) bool {
			return !v.TypeOf().Is(kind) && !(isPlainList(v) && v.TypeOf().Elem().Is(kind))
		})
	}
	switch {
	case in.Op == ir.Derived:
		return inOrder && primitiveScan(in) != 0 && hasNumbers(x)
	case in.IsPervasive():
		return all(ir.KindNumber) || all(ir.KindChar) && len(in.Args) == 2 && among(in.Glyph, "-<>≠=≤≥")
	case in.IsPrim('↕', 1):
		r, _ := x.TypeOf().Range()
		return x.TypeOf().IsInteger() && r.Lo >= 0 && r.Hi <= ir.MaxExact
	case in.IsPrim('↓', 2):
		_, isConst := argumentOf(w).integer()
		return isConst && isPlainList(x)
	case in.IsPrim('⌽', 1):
		return isPlainList(x)
	case in.IsPrim('∾', 2):
		return all(ir.KindNumber) && isNumber(w) != isNumber(x)
	case among(in.Glyph, "»«"):
		return hasNumbers(x) && (len(in.Args) == 1 && x.TypeOf().Array().Fill == ir.FillPlain || len(in.Args) == 2 && isNumber(w))
	}
	return false
}

// gatherShort returns the chain that ends with the last of instrs, if it is worth a loop.
// A step is delayed only past instructions that cannot fail.
func gatherShort(x index, instrs []*ir.Instr) (steps []*ir.Instr) {
	root := instrs[len(instrs)-1]
	isFold := primitiveFold(root) != 0 && hasNumbers(root.Args[2])
	if !isFold && !(isShortStep(root, true) && hasNumbers(root.Dst)) {
		return nil
	}
	wanted, isMoved := map[*ir.Var]int{}, map[*ir.Var]bool{}
	for _, in := range slices.Backward(instrs[max(0, len(instrs)-4*maxChain):]) {
		joins := in == root || wanted[in.Dst] > 0 && wanted[in.Dst] == x.uses[in.Dst] && len(steps) < maxChain &&
			(wanted[in.Dst] == 1 || in.Glyph == '↕') && isShortStep(in, !isMoved[in.Dst])
		if !joins && !in.IsPure() {
			break
		} else if !joins {
			continue
		}
		steps = append(steps, in)
		for _, arg := range in.Args {
			wanted[arg]++
			isMoved[arg] = isMoved[in.Dst] || !in.IsPervasive() && primitiveScan(in) == 0
		}
		delete(wanted, in.Dst)
	}
	// The runtime takes bits a word at a time, and a long list is known not to gain.
	onlyBits := !slices.ContainsFunc(steps, func(in *ir.Instr) bool { return in.IsPrim('↕', 1) })
	for v := range wanted {
		onlyBits = onlyBits && (!isList(v) || v.TypeOf().Elem().Is(ir.KindBool))
		if v.TypeOf().Len() > elementsPerStep*len(steps) {
			return nil
		}
	}
	// Arithmetic alone is one call of the runtime, once it is fused.
	if onlyBits || !slices.ContainsFunc(steps, func(in *ir.Instr) bool { return !in.IsPervasive() }) || len(steps) < minShortSteps && (!isFold || len(steps) < minShortSteps-1) {
		return nil
	}
	slices.Reverse(steps)
	return steps
}

// eitherWay returns a Cases that has the loop, and then the steps.
func eitherWay(steps []*ir.Instr) *ir.Instr {
	root, quick := steps[len(steps)-1], &ir.Body{}
	s := shortChain{&coder{quick}, map[*ir.Var]*ir.Instr{}, map[*ir.Var]*ir.Var{}, map[*ir.Instr]*ir.Var{}}
	for _, in := range steps {
		s.steps[in.Dst] = in
	}
	list, fold := root.Dst, primitiveFold(root)
	if fold != 0 {
		list = root.Args[2]
	}
	n := s.length(list)
	s.require('≤', n, natural(elementsPerStep*len(steps)))
	s.require('≥', n, natural(1))
	for _, in := range steps {
		if primitiveScan(in) != 0 {
			s.running[in] = s.variable("last", number, natural(0))
		}
	}
	if fold != 0 {
		last := s.scalar('-', nil, n, natural(1))
		acc := s.variable("total", number, s.element(list, last))
		s.countDown(last, func(i *ir.Var) { s.accumulate(acc, fold, root.Site, s.element(list, i)) })
		quick.Result = s.get(acc)
	} else {
		b := s.emit(&ir.Instr{Op: ir.Run, N: int(ir.NewBuilder), Args: []*ir.Var{n}, Site: root.Site}, number)
		s.countUp(n, func(i *ir.Var) {
			s.do(&ir.Instr{Op: ir.Run, N: int(ir.Put), Args: []*ir.Var{b, i, s.element(list, i)}})
		})
		quick.Result = s.run(ir.Finish, list.Type, b)
	}
	choice := &ir.Instr{Op: ir.Cases, Dst: root.Dst, Site: root.Site}
	root.Dst = &ir.Var{Type: root.Dst.Type}
	choice.Bodies = []*ir.Body{quick, {Instrs: steps, Result: root.Dst}}
	return choice
}

func (s shortChain) require(glyph rune, w, x *ir.Var) {
	s.do(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{s.scalar(glyph, nil, w, x)}})
}

// length writes ≠list, and the checks that make it so.
func (s shortChain) length(list *ir.Var) (n *ir.Var) {
	in := s.steps[list]
	if n = s.lengths[list]; n != nil {
		return n
	}
	defer func() { s.lengths[list] = n }()
	if in == nil {
		return s.count(list)
	} else if in.Glyph == '↕' {
		return in.Args[0]
	}
	for _, arg := range in.Args {
		if !isList(arg) {
			continue
		}
		if other := s.length(arg); n == nil {
			n = other
		} else if other != n {
			s.require('=', n, other)
		}
	}
	if in.IsPrim('∾', 2) {
		return s.scalar('+', nil, n, natural(1))
	} else if k, _ := constInt(in.Args[0]); in.IsPrim('↓', 2) {
		n = s.scalar('-', nil, n, natural(max(k, -k)))
		s.require('≥', n, natural(0))
	}
	return n
}

// element writes element i of v, which an atom is all of.
func (s shortChain) element(v, i *ir.Var) *ir.Var {
	in := s.steps[v]
	if !isList(v) {
		return v
	} else if in == nil {
		return s.at(v, i)
	}
	w, x := in.Args[0], in.Args[len(in.Args)-1]
	moved := func(by int) func() *ir.Var {
		return func() *ir.Var { return s.element(x, s.scalar('+', nil, i, ir.Number(float64(by)))) }
	}
	edge := func() *ir.Var { return w }
	if len(in.Args) == 1 {
		edge = func() *ir.Var { return natural(0) }
	}
	last := func() *ir.Var { return s.scalar('-', nil, s.lengths[v], natural(1)) }
	switch k, _ := constInt(w); {
	case in.Op == ir.Derived:
		next := s.element(x, i)
		next = s.unlessAt(i, natural(0), func() *ir.Var { return next }, func() *ir.Var {
			return s.scalar(primitiveScan(in), in.Site, s.get(s.running[in]), next)
		})
		s.set(s.running[in], next)
		return next
	case in.IsPervasive():
		args := make([]*ir.Var, len(in.Args))
		for k, arg := range in.Args {
			args[k] = s.element(arg, i)
		}
		return s.scalar(in.Glyph, in.Site, args...)
	case in.Glyph == '↕':
		return i
	case in.Glyph == '⌽':
		return s.element(x, s.scalar('-', nil, last(), i))
	case in.Glyph == '↓' && k <= 0:
		return s.element(x, i)
	case in.Glyph == '↓':
		return moved(k)()
	case in.Glyph == '«':
		return s.unlessAt(i, last(), edge, moved(1))
	case in.Glyph == '∾' && isNumber(x):
		return s.unlessAt(i, last(), func() *ir.Var { return x }, func() *ir.Var { return s.element(w, i) })
	}
	return s.unlessAt(i, natural(0), edge, moved(-1))
}

// unlessAt writes `i=end ? there ; elsewhere`.
func (s shortChain) unlessAt(i, end *ir.Var, there, elsewhere func() *ir.Var) *ir.Var {
	first := s.body(func() *ir.Var { s.require('=', i, end); return there() })
	second := s.body(elsewhere)
	return s.emit(&ir.Instr{Op: ir.Cases, Bodies: []*ir.Body{first, second}}, first.Result.TypeOf().Join(second.Result.TypeOf()))
}
