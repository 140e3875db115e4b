package opt

// What unbox does with the elements of short lists.
//
//	reading one                       the element
//	arithmetic, a fold of it, Match   code on numbers
//	a structural primitive            whatever it does to 1+↕n, here and now
//	a point from an array             read in place, from its row
//	points that a loop collects       numbers in one builder, packed at the end
//	one chosen by a computed index    a branch for each

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
)

// onElements writes what in comes to, and reports whether it could.
func (u *unboxer) onElements(in *ir.Instr) bool {
	if list, i, ok := place(in); ok && u.parts[list] != nil {
		u.same.same[in.Dst] = u.parts[list][i]
		return true
	}
	if in.Op == ir.Run && (u.onScratch(in) || u.collect(in)) || u.chooseElement(in) {
		return true
	}
	if in.Dst == nil {
		return false
	}
	if v := u.reduced(in); v != nil {
		u.same.same[in.Dst] = v
		return true
	}
	n := in.Dst.Type.Point()
	if n == 0 {
		return false
	}
	parts := u.computed(in, n)
	if parts == nil {
		return u.readInPlace(in, n)
	}
	u.assemble(in.Dst, parts)
	return true
}

func pointOf(v *ir.Var) int { return v.TypeOf().Point() }

// numbers returns a number, or the elements of a point, or else nil.
func (u *unboxer) numbers(v *ir.Var) []*ir.Var {
	if isNumber(v) {
		return []*ir.Var{v}
	} else if n := pointOf(v); n > 0 {
		return u.elements(v, n)
	}
	return nil
}

func (u *unboxer) fold(glyph rune, site *ir.Site, parts []*ir.Var) *ir.Var {
	result := parts[len(parts)-1]
	for _, part := range slices.Backward(parts[:len(parts)-1]) {
		result = u.scalar(glyph, site, part, result)
	}
	return result
}

// reduced returns the number that in makes of points, or nil.
func (u *unboxer) reduced(in *ir.Instr) *ir.Var {
	switch {
	case in.Op == ir.Derived && in.Glyph == '´':
		p, w, x := catalog.Lookup(in.Args[0].Glyph()), in.Args[1], in.Args[2]
		if p == nil || !p.Dyadic.Pervasive() || pointOf(x) == 0 {
			return nil
		} else if w.Is(ir.ConstNothing) {
			return u.fold(p.Glyph, in.Site, u.numbers(x))
		} else if isNumber(w) {
			return u.fold(p.Glyph, in.Site, append(slices.Clone(u.numbers(x)), w))
		}
	case (in.IsPrim('≡', 2) || in.IsPrim('≢', 2)) && pointOf(in.Args[0]) > 0 && pointOf(in.Args[0]) == pointOf(in.Args[1]):
		equal := u.fold('∧', in.Site, u.lanewise('=', in.Site, in.Args, pointOf(in.Args[0])))
		if in.Glyph == '≢' {
			return u.scalar('¬', in.Site, equal)
		}
		return equal
	}
	return nil
}

// lanewise returns arithmetic on numbers and points of length n, or nil if the arguments are anything else.
func (u *unboxer) lanewise(glyph rune, site *ir.Site, args []*ir.Var, n int) []*ir.Var {
	if slices.ContainsFunc(args, func(v *ir.Var) bool { return !isNumber(v) && pointOf(v) != n }) {
		return nil
	}
	operands := make([][]*ir.Var, n)
	for _, arg := range args {
		parts := u.numbers(arg)
		for i := range operands {
			operands[i] = append(operands[i], parts[i%len(parts)])
		}
	}
	results := make([]*ir.Var, n)
	for i := range results {
		results[i] = u.scalar(glyph, site, operands[i]...)
	}
	return results
}

// computed returns the n elements of the point that in makes from numbers and points, or nil.
func (u *unboxer) computed(in *ir.Instr, n int) []*ir.Var {
	switch {
	case in.IsPervasive():
		return u.lanewise(in.Glyph, in.Site, in.Args, n)
	case in.Helper() == ir.Replace && picks(in) && pointOf(in.Args[1]) == n && isNumber(in.Args[2]):
		if _, i, ok := place(&ir.Instr{Op: ir.Prim, Glyph: '⊑', Args: in.Args[:2]}); ok {
			return slices.Replace(slices.Clone(u.numbers(in.Args[1])), i, i+1, in.Args[2])
		}
	case in.Op == ir.Prim && len(in.Args) == 1 && among(in.Glyph, "⌽»«"):
		return u.moved(in.Glyph, nil, in.Args, n)
	case in.Op == ir.Prim && len(in.Args) == 2 && among(in.Glyph, "∾≍»«"):
		return u.moved(in.Glyph, nil, in.Args, n)
	case in.Op == ir.Prim && len(in.Args) == 2 && among(in.Glyph, "⌽↑↓⊏⥊") && in.Args[0].Const != nil:
		return u.moved(in.Glyph, in.Args[0].Const, in.Args[1:], n)
	}
	return nil
}

// moved returns the n elements that a structural primitive gives, after a constant left argument if there is one, or nil.
func (u *unboxer) moved(glyph rune, left *ir.Const, args []*ir.Var, n int) (result []*ir.Var) {
	in := u.instance
	values, parts := []core.Value{core.Nothing}, []*ir.Var{ir.Number(0)}
	if left != nil {
		values[0] = left.Value(in)
	}
	for _, arg := range args {
		var labels []int
		for _, part := range u.numbers(arg) {
			labels, parts = append(labels, len(parts)), append(parts, part)
		}
		if labels == nil {
			return nil
		} else if values = append(values, in.Ints(labels...)); isNumber(arg) {
			values[len(values)-1] = core.Int(labels[0])
		}
	}
	var out core.Value
	if in.Try(func() { out = in.Call(core.Primitive(glyph), values[len(values)-2], values[len(values)-1]) }) != nil {
		return nil
	}
	for i := range n {
		result = append(result, parts[int(out.Array().At(i).Num())])
	}
	return result
}

// readInPlace writes an instruction that takes a point from an array so that it does not make the point, and reports whether in is one.
func (u *unboxer) readInPlace(in *ir.Instr, n int) bool {
	read := &ir.Instr{Op: ir.ReadLanes, Args: slices.Clone(in.Args)}
	switch h := in.Helper(); {
	case h == ir.At:
	case h == ir.AtSpread:
		read.Args = []*ir.Var{in.Args[0], u.emit(&ir.Instr{Op: ir.Run, N: int(ir.SpreadIndex), Args: read.Args}, number)}
	case in.Op == ir.Item && in.Text == "":
		read.Args = append(read.Args, natural(in.N))
	case h == ir.MajorCell:
		read.N = 1
	case h == ir.RightCell && u.def[in.Args[0]].Args[1].Is(ir.ConstNothing):
		read.Args[0], read.N = u.def[in.Args[0]].Args[2], 1
	case in.Op == ir.Prim && in.Glyph == '⊑' || h == ir.Extract && picks(in):
		x, find := in.Args[len(in.Args)-1], &ir.Instr{Op: ir.Run, N: int(ir.Place), Glyph: in.Glyph, Args: read.Args, Site: in.Site}
		if len(in.Args) == 1 {
			find.Glyph, find.Args = ir.FirstGlyph, []*ir.Var{ir.Number(0), x}
		}
		if !x.TypeOf().Is(ir.KindArray) || !isNumber(find.Args[0]) {
			return false
		}
		read.Args = []*ir.Var{x, u.emit(find, number)}
		in.Op, in.N, in.Glyph, in.Args = ir.Run, int(ir.At), 0, slices.Clone(read.Args)
	default:
		return false
	}
	u.do(in)
	u.lanes[in.Dst] = u.emit(read, lanesOf(n))
	u.parts[in.Dst] = u.split(read.Dst, in.Dst.Type)
	return true
}

// collect writes a helper of a builder of points, and reports whether in is one.
func (u *unboxer) collect(in *ir.Instr) bool {
	h, b := in.Helper(), in.Args[0]
	if isFinish(in) && h != ir.FinishScan && in.Dst.Type.Len() > 0 { // what gives it its shape need not be made
		in.N, in.Args = int(ir.Finish), in.Args[:1]
	}
	if h == ir.NewBuilder {
		b = in.Dst
	}
	n := u.builders[b]
	if n == 0 {
		return false
	}
	switch h {
	case ir.NewBuilder:
		in.Args[0], b.Type = u.run(ir.TableIndex, number, in.Args[0], natural(n), natural(0)), number
		u.do(in)
	case ir.Put:
		for j, part := range u.elements(in.Args[2], n) {
			u.do(&ir.Instr{Op: ir.Run, N: int(ir.Put), Args: []*ir.Var{b, u.run(ir.TableIndex, number, in.Args[1], natural(n), natural(j)), part}})
		}
	default:
		// The points go through a builder of their own, which the helper then finishes.
		in.Args[0] = u.run(ir.PackPoints, ir.Any, b, natural(n))
		u.do(in)
	}
	return true
}

// chooseElement writes a read at a computed index from a list that need not then be made, and reports whether in is one.
func (u *unboxer) chooseElement(in *ir.Instr) bool {
	var list, i *ir.Var
	if in.Helper() == ir.At {
		list, i = in.Args[0], in.Args[1]
	} else if in.IsPrim('⊑', 2) {
		list, i = in.Args[1], in.Args[0]
	}
	if !u.loose[list] || len(u.parts[list]) > ir.MaxItems || i.Const != nil || !isNumber(i) || !isNumber(in.Dst) && pointOf(in.Dst) == 0 {
		return false
	}
	choice := &ir.Instr{Op: ir.Cases, Dst: in.Dst, Site: in.Site}
	for k, part := range u.parts[list] {
		choice.Bodies = append(choice.Bodies, &ir.Body{Instrs: []*ir.Instr{{Op: ir.IfMatch, Args: []*ir.Var{i, natural(k)}}}, Result: part})
	}
	if last := choice.Bodies[len(choice.Bodies)-1]; in.Op == ir.Run {
		last.Instrs = nil
	} else {
		in.Dst = &ir.Var{Type: in.Dst.Type}
		choice.Bodies = append(choice.Bodies, &ir.Body{Instrs: []*ir.Instr{in}, Result: in.Dst})
	}
	u.loose[list] = false
	u.cases(choice)
	u.loose[list] = true
	return true
}
