package opt

// Where input leaves a type unknown, a loop or function is written again for the type
// that its code suggests, behind one check. The general code stays, for when that fails.
//
//	only arithmetic is done with it          a number
//	it is also taken apart or folded         a point, of the length that the code shows, or else of 2 or 3
//	a loop reads such things from it         flat storage, or rows

import (
	"math"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

const (
	maxGuessed = 120 // the size of the code that is copied
	minGain    = 2   // the steps of arithmetic that it must have on values of unknown type
)

// guess is a type for a value, or for its parts: a number if n is 0, and otherwise a point.
type guess struct {
	v     *ir.Var
	n     int
	about int
}

// What a guess is about.
const (
	aboutValue = iota
	aboutElements
	aboutRows
)

// args returns those of a Fits or Assume.
func (g guess) args() []*ir.Var { return []*ir.Var{g.v, natural(g.n), natural(g.about)} }

func guessOf(in *ir.Instr) guess {
	return guess{in.Args[0], int(in.Args[1].Const.Num), int(in.Args[2].Const.Num)}
}

func (g guess) subject() ir.Type {
	switch g.about {
	case aboutElements:
		return g.v.TypeOf().Elem()
	case aboutRows:
		return cellsOf(g.v.TypeOf(), -1)
	}
	return g.v.TypeOf()
}

// holds reports whether the types show that g is right.
func (g guess) holds() bool {
	t := g.subject()
	return (g.about == aboutValue || g.v.TypeOf().Is(ir.KindArray)) && (g.n == 0 && t.Is(ir.KindNumber) || g.n > 0 && t.Point() == g.n)
}

// mayHold reports whether the types leave room for g.
func (g guess) mayHold() bool {
	t := g.subject()
	if g.n == 0 {
		return g.about != aboutRows && t.May(ir.KindNumber)
	}
	a := t.Array()
	return a.Elem.May(ir.KindNumber) && (a.Shape == nil || len(a.Shape) == 1 && (a.Len() == g.n || a.Len() == ir.AnyLength))
}

// narrowed returns the type of the value if g is right.
func (g guess) narrowed() ir.Type {
	if g.holds() {
		return g.v.TypeOf()
	}
	t := number
	if known := g.subject().Elem(); g.n > 0 && known.Is(ir.KindNumber) {
		t = listOf(known, g.n)
	} else if g.n > 0 {
		t = listOf(number, g.n)
	}
	if g.about == aboutValue {
		return t
	} else if g.about == aboutRows {
		return built([]int{ir.AnyLength, g.n}, t.Elem())
	}
	a := ir.Arrays{Elem: t, Shape: g.v.TypeOf().Array().Shape}
	if g.n > 0 {
		a.Fill = ir.FillOdd
	}
	return a.Type()
}

type guesser struct {
	*specialiser
	index
	// accesses counts the mentions of each named variable.
	accesses map[*ir.Var]int
}

func (s *specialiser) guessTypes() {
	x := guesser{s, newIndex(s.Program), map[*ir.Var]int{}}
	s.Walk(func(in *ir.Instr) {
		x.accesses[in.Var]++
		for _, f := range in.Fields {
			x.accesses[f.Var]++
		}
	})
	var walk func(b *ir.Body)
	walk = func(b *ir.Body) {
		for i := 0; i < len(b.Instrs); i++ {
			in := b.Instrs[i]
			if in.Op == ir.Loop {
				if from, to := extent(b, i); x.guard(b, from, to, true) {
					i = from
					continue
				}
			}
			for _, inner := range in.Bodies {
				walk(inner)
			}
		}
	}
	s.EachEntry(func(e *ir.Entry, closure *ir.Instr) {
		if b := e.Body; closure == nil || !x.guard(b, 0, len(b.Instrs), false) {
			walk(b)
		}
	})
}

// extent returns the part of b that has the loop at an index, with the builders and running values that are its own.
func extent(b *ir.Body, at int) (from, to int) {
	own := map[*ir.Var]bool{}
	b.Instrs[at].Bodies[0].WalkLocal(func(in *ir.Instr) {
		if h := in.Helper(); h == ir.Put || h == ir.PutCell || h == ir.RightCell {
			own[in.Args[0]] = true
		} else if in.Op == ir.Take && slices.Contains(b.Vars, in.Var) {
			own[in.Var] = true
		}
	})
	from, to = at, at+1
	for i, in := range b.Instrs {
		if own[in.Dst] || own[in.Var] || (isFinish(in) || in.Helper() == ir.FinishCells) && own[in.Args[0]] {
			from, to = min(from, i), max(to, i+1)
		}
	}
	// A fold's first value is read just before.
	if from > 0 && b.Instrs[from].Op == ir.Define && isRead(b.Instrs[from-1]) && b.Instrs[from-1].Dst == b.Instrs[from].Args[0] {
		from--
	}
	return from, to
}

// guard puts a Cases in place of some of b's instructions, if they suggest types, and reports whether it did.
func (x guesser) guard(b *ir.Body, from, to int, isLoop bool) bool {
	if to-from > maxGuessed {
		return false
	}
	general := &ir.Body{Instrs: slices.Clone(b.Instrs[from:to]), Result: natural(0)}
	size := sizeOf(general)
	if size > maxGuessed || !x.isSelfContained(general) {
		return false
	}
	versions := suggest(general)
	// Outside a loop, one check for numbers saves little over those in line.
	if len(versions) == 0 || !isLoop && !slices.ContainsFunc(versions[0], func(g guess) bool { return g.n > 0 }) || !x.spend(size*len(versions)) {
		return false
	}
	in := &ir.Instr{Op: ir.Cases, Dst: &ir.Var{}, Site: general.Instrs[0].Site}
	for _, guesses := range versions {
		c, again := &coder{&ir.Body{}}, cloner{}
		for _, g := range guesses {
			c.do(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{c.run(ir.Fits, boolean, g.args()...)}})
		}
		for _, g := range guesses {
			again[g.v] = c.run(ir.Assume, g.narrowed(), g.args()...)
			again[g.v].Name = g.v.Name
		}
		quick := again.body(general)
		quick.Instrs = append(c.out.Instrs, quick.Instrs...)
		in.Bodies = append(in.Bodies, quick)
	}
	in.Bodies = append(in.Bodies, cloner{}.body(general))
	if general.Result.Const == nil {
		in.Dst = general.Result
	}
	b.Vars = slices.DeleteFunc(b.Vars, func(v *ir.Var) bool { return slices.Contains(general.Vars, v) })
	b.Instrs = slices.Replace(b.Instrs, from, to, in)
	return true
}

// isSelfContained reports whether some code can be a body of its own, and gives it its variables and result.
func (x guesser) isSelfContained(part *ir.Body) bool {
	ok, uses, accesses, reads := true, map[*ir.Var]int{}, map[*ir.Var]int{}, map[*ir.Var]bool{}
	part.EachBody(func(inner *ir.Body) { inner.Uses(func(v **ir.Var) { uses[*v]++ }) })
	part.Walk(func(in *ir.Instr) {
		accesses[in.Var]++
		reads[in.Dst] = isRead(in)
		// A second read of an element would stop it from being moved out and changed in place.
		changes := in.IsPrim('∾', 2) || in.Op == ir.Call || in.Helper().IsUnder()
		ok = ok && in.Op != ir.Closure && in.Op != ir.Namespace && !(changes && slices.ContainsFunc(in.Args, func(v *ir.Var) bool {
			return reads[v] && v.Type.May(ir.KindArray)
		}))
	})
	for _, in := range part.Instrs {
		if in.Op == ir.Define {
			part.Vars = append(part.Vars, in.Var)
		}
		if in.Dst != nil && x.uses[in.Dst] > uses[in.Dst] {
			ok = ok && part.Result.Const != nil && in.Helper() != ir.NewBuilder && in.Helper() != ir.NewCellLoop && !in.Dst.Type.May(ir.KindNothing)
			part.Result = in.Dst
		}
		ok = ok && !in.IsTest() && in.Op != ir.While
	}
	return ok && !slices.ContainsFunc(part.Vars, func(v *ir.Var) bool { return accesses[v] != x.accesses[v] })
}

// clue is what code shows of some values that arithmetic mixes.
type clue struct {
	parent *clue
	// n is their length, if that is shown. isList means that one is a list, and isOther that one is put to another use.
	n               int
	isList, isOther bool
}

type clues map[*ir.Var]*clue

func (c clues) of(v *ir.Var) *clue {
	if c[v] == nil {
		t := v.TypeOf()
		c[v] = &clue{n: t.Point(), isList: t.Is(ir.KindArray), isOther: t.Len() > ir.MaxLanes || len(shapeOf(v)) > 1}
	}
	root := c[v]
	for root.parent != nil {
		root = root.parent
	}
	return root
}

func (c clues) mix(v, u *ir.Var) {
	if a, b := c.of(v), c.of(u); a != b && !isNumber(v) && !isNumber(u) {
		a.n, a.isList, a.isOther, b.parent = max(a.n, b.n), a.isList || b.isList, a.isOther || b.isOther, a
	}
}

// note takes in one instruction, and reports whether a guess could make it quicker.
func (c clues) note(in *ir.Instr) (gains bool) {
	isUnknown := func(v *ir.Var) bool { return !v.TypeOf().Is(ir.KindAtom) && pointOf(v) == 0 }
	switch h := in.Helper(); {
	case in.IsPervasive():
		for _, arg := range in.Args {
			c.mix(in.Dst, arg)
			if t := arg.TypeOf(); t.Is(ir.KindChar) || t.Elem().Is(ir.KindChar) {
				c.of(in.Dst).isOther = true
			}
		}
		return slices.ContainsFunc(in.Args, isUnknown)
	case in.Op == ir.Load, in.Op == ir.Take:
		c.mix(in.Var, in.Dst)
	case in.Op == ir.Define, in.Op == ir.Store:
		c.mix(in.Var, in.Args[0])
	case in.IsPrim('≡', 2), in.IsPrim('≢', 2):
		c.mix(in.Args[0], in.Args[1])
	case in.IsPrim('⌽', 1):
		c.mix(in.Dst, in.Args[0])
		c.of(in.Dst).isList = true
	case in.Op == ir.Unpack:
		list := c.of(in.Args[0])
		list.n, list.isOther = in.N, list.isOther || in.N < 2 || in.N > ir.MaxLanes
		return isUnknown(in.Args[0])
	case in.Op == ir.Item && in.Dst != nil, in.IsPrim('⊑', 1), in.IsPrim('⊑', 2) && in.Args[0].Const != nil:
		c.of(in.Args[len(in.Args)-1]).isList = true
	case primitiveFold(in) != 0:
		c.of(in.Args[2]).isList = true
		return isUnknown(in.Args[2])
	case in.IsPrim('⊑', 2):
		if c.of(in.Args[1]).isOther = true; len(shapeOf(in.Args[1])) == 2 {
			c.of(in.Args[0]).n = 2
		}
		return isUnknown(in.Args[0])
	case in.Op == ir.List, in.IsPrim('⋈', 2), in.IsTest(), in.Op == ir.While, in.Target != nil, h == ir.Put, h == ir.PutCell:
	default:
		for _, arg := range in.Args {
			c.of(arg).isOther = true
		}
	}
	return false
}

// suggest returns the guesses for each version of b that is worth having.
func suggest(b *ir.Body) (versions [][]guess) {
	c, gain, inside, mixed := clues{}, 0, map[*ir.Var]bool{}, map[*ir.Var]bool{}
	tables := map[*ir.Var]*ir.Var{}
	var subjects []guess
	var values []*ir.Var
	// Checking the elements of an array costs no more than a loop that must read them all.
	certain := map[*ir.Instr]bool{}
	for todo := slices.Clone(b.Instrs); len(todo) > 0; todo = todo[1:] {
		if certain[todo[0]] = true; todo[0].Op == ir.Loop && todo[0].Var != nil {
			todo = append(todo, todo[0].Bodies[0].Instrs...)
		}
	}
	b.Walk(func(in *ir.Instr) {
		if c.note(in) {
			gain++
		}
		if in.Helper() == ir.RightCell { // a row need not be made
			gain++
		}
		inside[in.Dst], inside[in.Var] = true, true
		if h := in.Helper(); h == ir.NewCellLoop && math.Abs(in.Args[0].Const.Num) == 1 && in.Args[1].Is(ir.ConstNothing) && !inside[in.Args[2]] {
			tables[in.Dst] = in.Args[2]
		} else if h == ir.RightCell && tables[in.Args[0]] != nil && tables[in.Args[0]].Const == nil {
			subjects, values = append(subjects, guess{v: tables[in.Args[0]], about: aboutRows}), append(values, in.Dst)
		}
		for i, arg := range in.Args {
			mixed[arg] = mixed[arg] || in.IsPervasive() || in.Op == ir.Unpack || primitiveFold(in) != 0 || in.Op == ir.Define || in.IsPrim('⊑', 2) && i == 0
			if arg.Const != nil || inside[arg] || arg.Type.May(ir.KindNothing) {
				continue
			}
			if isRead(in) && i == 0 && certain[in] {
				subjects, values = append(subjects, guess{v: arg, about: aboutElements}), append(values, in.Dst)
			} else {
				subjects, values = append(subjects, guess{v: arg}), append(values, arg)
			}
		}
	})
	// What is taken from a point has to be a number.
	b.Walk(func(in *ir.Instr) {
		if in.Op == ir.Item || in.Op == ir.Prim && in.Glyph == '⊑' {
			if part := c.of(in.Dst); !isNumber(in.Dst) && (part.isOther || part.isList || part.n > 0) {
				c.of(in.Args[len(in.Args)-1]).isOther = true
			}
		}
	})
	for _, usual := range []int{2, 3} {
		var guesses []guess
		isFounded := false // a list that is not one of many is seldom a point
		for i, g := range subjects {
			k, isBlind := c.of(values[i]), false
			if g.n = k.n; g.n == 0 && k.isList {
				g.n, isBlind = usual, true
			}
			isRepeated := slices.ContainsFunc(guesses, func(other guess) bool { return other.v == g.v })
			if mixed[values[i]] && !k.isOther && !isRepeated && g.mayHold() && !g.holds() {
				guesses, isFounded = append(guesses, g), isFounded || g.about != aboutValue || !isBlind
			}
		}
		if gain >= minGain && isFounded && (versions == nil || !slices.Equal(versions[0], guesses)) {
			versions = append(versions, guesses)
		}
	}
	return versions
}
