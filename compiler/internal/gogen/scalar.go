package gogen

// Primitives, and the code in line that stands for them on atoms.

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

func (w *writer) primCall(in *ir.Instr) expr {
	return value(jen.Qual(primPath, in.Valence().Name).Call(withInstance(w.args(in, 0)...)...))
}

func (w *writer) prim(instrs []*ir.Instr) {
	in := instrs[0]
	general := func() expr { return w.primCall(in) }
	x := in.Args[len(in.Args)-1]
	switch {
	case in.IsScalar():
		w.defineStable(in, w.scalar(in))
		return
	case !w.hot:
	case in.IsPervasive() && (w.offsetsChar(instrs) || w.onChars(instrs)), in.Glyph == '⊑' && w.pick(instrs, general):
		return
	case in.IsPervasive() && mayBeNumbers(in.Args):
		fast := func() expr { return w.arithmetic(in.Glyph, w.numbers(in.Args)...) }
		w.guarded(instrs, w.areKind(in.Args, ir.KindNumber), fast, general, in.Site)
		return
	case in.IsPrim('≠', 1) && !slices.Contains(w.floating, x):
		w.defineStable(in, expr{code: abi("LengthOf", w.read(x).as(asValue)), rep: asInt})
		return
	case in.IsPrim('≡', 2) || in.IsPrim('≢', 2):
		if w.matchAtom(in) {
			return
		}
	case in.IsPrim('!', 1) || in.IsPrim('!', 2):
		if x.TypeOf().Is(ir.KindBool) && (len(in.Args) == 1 || !w.counted(in.Args[0])) {
			w.failIf(not(w.read(x).operand(asBool)), general().code, in.Site)
			w.defineStable(in, number(1))
			return
		}
	}
	w.define(instrs, general(), in.Site)
}

func mayBeNumbers(args []*ir.Var) bool {
	return !slices.ContainsFunc(args, func(v *ir.Var) bool { return !v.TypeOf().May(ir.KindNumber) })
}

// numbers returns arguments that are known to be numbers.
func (w *writer) numbers(args []*ir.Var) []expr {
	out := make([]expr, len(args))
	for i, v := range args {
		if out[i] = w.read(v); out[i].rep == asValue {
			out[i] = float(out[i].as(asFloat))
		}
	}
	return out
}

// areKind returns the checks that make args all numbers, or all characters.
func (w *writer) areKind(args []*ir.Var, kind ir.Kinds) []jen.Code {
	var checks []jen.Code
	for i, v := range args {
		if !v.TypeOf().Is(kind) && !slices.Contains(args[:i], v) {
			checks = append(checks, method(w.read(v).code, map[ir.Kinds]string{ir.KindNumber: "IsNum", ir.KindChar: "IsChar"}[kind]))
		}
	}
	return checks
}

// guarded writes the first of instrs as fast if all the checks pass, in which case
// no argument is an array, and as general otherwise.
func (w *writer) guarded(instrs []*ir.Instr, checks []jen.Code, fast, general func() expr, sites ...*ir.Site) {
	in := instrs[0]
	if len(checks) == 0 {
		w.defineStable(in, fast())
		return
	}
	var quick expr
	before := w.block(func() { quick = fast() })
	slow := general()
	// A comparison that only decides a branch never needs to be a number.
	var test *ir.Instr
	if next := instrs[min(1, len(instrs)-1)]; quick.rep == asBool && (next.Op == ir.Guard || next.Op == ir.While) &&
		next.Args[0] == in.Dst && len(w.uses[in.Dst]) == 1 && !w.homes[in.Dst].captured {
		test, w.homes[in.Dst].rep = next, asBool
	}
	keeping := w.keeping(instrs)
	to := w.declareEmpty(in.Dst, w.homes[in.Dst].rep)
	assign := func(e expr) jen.Code { return jen.Id(to.name).Op("=").Add(e.as(to.rep)) }
	w.emit(jen.If(join("&&", checks)).Block(append(before, assign(quick))...).Else().Block(w.block(func() {
		if test == nil {
			w.emitAt(assign(keeping.wrap(slow)), sites...)
			return
		}
		condition := value(jen.Id(w.names.name("condition")))
		w.emitAt(jen.Add(condition.code).Op(":=").Add(slow.code), sites...)
		w.checkBool(condition, test)
		w.emit(assign(condition))
	})...))
	w.keep(in, keeping)
}

func (w *writer) fused(instrs []*ir.Instr) {
	in := instrs[0]
	chain := in.Chain
	sites := []*ir.Site{in.Site}
	for _, step := range chain.Steps {
		sites = append(sites, step.Site)
	}
	sites = append(sites, in.Site)
	general := func() expr {
		return value(method(jen.Id(w.chain(chain)), "Run", withInstance(w.args(in, 0)...)...))
	}
	nudges := slices.ContainsFunc(chain.Steps, func(s ir.Step) bool { return catalog.NudgeOf(s.Glyph) != 0 })
	if !w.hot || nudges || chain.End != ir.EndArray || !mayBeNumbers(in.Args) {
		w.define(instrs, general(), sites...)
		return
	}
	w.guarded(instrs, w.areKind(in.Args, ir.KindNumber), func() expr {
		leaves, results := w.numbers(in.Args), make([]expr, len(chain.Steps))
		for i, step := range chain.Steps {
			var operands []expr
			for _, k := range step.Operands {
				if k >= 0 {
					operands = append(operands, leaves[k])
				} else {
					operands = append(operands, results[-k-1])
				}
			}
			results[i] = w.arithmetic(step.Glyph, operands...)
		}
		return results[len(results)-1]
	}, general, sites...)
}

var comparisons = map[rune]string{'<': "<", '>': ">", '≠': "!=", '=': "==", '≤': "<=", '≥': ">="}

// arithmetic returns an element-wise primitive on numbers.
func (w *writer) arithmetic(glyph rune, args ...expr) expr {
	x := args[len(args)-1]
	if x.number != nil && args[0].number != nil {
		x = float(abi("Float", x.as(asFloat))) // Go's arithmetic on constants is not that of float64
	}
	if len(args) == 1 {
		return monadicArithmetic(glyph, x)
	}
	left := args[0]
	infix := func(r rep, op string) expr { return binary(r, left.operand(asFloat), op, x.operand(asFloat)) }
	logical := left.rep == asBool && x.rep == asBool
	switch {
	case comparisons[glyph] != "":
		if left.isIntegral() && x.isIntegral() {
			return binary(asBool, left.operand(asInt), comparisons[glyph], x.operand(asInt))
		}
		return infix(asBool, comparisons[glyph])
	case logical && (glyph == '∧' || glyph == '×' || glyph == '⌊'):
		return binary(asBool, left.operand(asBool), "&&", x.operand(asBool))
	case logical && (glyph == '∨' || glyph == '⌈'):
		return binary(asBool, left.operand(asBool), "||", x.operand(asBool))
	case glyph == '+' || glyph == '-':
		return infix(asFloat, string(glyph))
	case glyph == '×' || glyph == '∧':
		return float(jen.Float64().Call(infix(asFloat, "*").code)) // the conversion forbids a fused multiply-add
	case glyph == '÷' && x.number != nil && *x.number != 0:
		return float(jen.Float64().Call(infix(asFloat, "/").code))
	case glyph == '|' && left.number != nil && *left.number >= 1 && *left.number < 1<<53 && *left.number == float64(int64(*left.number)):
		return w.remainder(int(*left.number), x)
	}
	name := map[rune]string{'÷': "Divide", '⋆': "Power", '√': "Root", '⌊': "Minimum", '⌈': "Maximum", '|': "Modulus", '¬': "SpanOf", '∨': "Or"}[glyph]
	return float(abi(name, left.as(asFloat), x.as(asFloat)))
}

func monadicArithmetic(glyph rune, x expr) expr {
	switch glyph {
	case '+':
		return x
	case '-':
		return binary(asFloat, jen.Lit(0), "-", x.operand(asFloat))
	case '¬':
		if x.rep == asBool {
			return boolean(not(x.operand(asBool)))
		}
		return binary(asFloat, jen.Lit(1), "-", x.operand(asFloat))
	case '÷':
		return float(abi("Divide", jen.Lit(1), x.as(asFloat)))
	case '×':
		return float(abi("Sign", x.as(asFloat)))
	case '⋆':
		return float(abi("Exponential", x.as(asFloat)))
	}
	return float(jen.Qual("math", map[rune]string{'√': "Sqrt", '⌊': "Floor", '⌈': "Ceil", '|': "Abs"}[glyph]).Call(x.as(asFloat)))
}

// remainder returns m|x, which Go works out on an integer with a multiplication.
func (w *writer) remainder(m int, x expr) expr {
	n := jen.Id(w.names.name("rest"))
	w.emit(jen.Add(n).Op(":=").Add(x.as(asFloat)))
	w.emit(jen.If(abi("IsCount", n)).Block(jen.Add(n).Op("=").Add(abi("Remainder", jen.Lit(m), n))).
		Else().Block(jen.Add(n).Op("=").Add(abi("Modulus", jen.Lit(m), n))))
	return float(n)
}

// equalAtoms returns e≡atom, where atom is a number or, if isChar, a character.
func (w *writer) equalAtoms(e, atom expr, isChar bool) expr {
	if isChar {
		return boolean(method(e.as(asValue), "Same", atom.as(asValue)))
	}
	if e.rep != asValue {
		return w.arithmetic('=', e, atom)
	}
	return binary(asBool, method(e.code, "IsNum"), "&&", w.arithmetic('=', float(e.as(asFloat)), atom).code)
}

// matchAtom writes ≡ or ≢ with an atom as a comparison, and reports whether it could.
func (w *writer) matchAtom(in *ir.Instr) bool {
	atom, other := in.Args[0], in.Args[1]
	if t := atom.TypeOf(); !t.Is(ir.KindNumber) && !t.Is(ir.KindChar) {
		atom, other = other, atom
	}
	t := atom.TypeOf()
	if !t.Is(ir.KindNumber) && !t.Is(ir.KindChar) || slices.Contains(w.floating, other) {
		return false
	}
	e := w.equalAtoms(w.read(other), w.read(atom), t.Is(ir.KindChar))
	if in.Glyph == '≢' {
		e = boolean(not(e.operand(asBool)))
	}
	w.defineStable(in, e)
	return true
}

// offsetsChar writes a character plus or minus a number, and reports whether the first of instrs is one.
func (w *writer) offsetsChar(instrs []*ir.Instr) bool {
	in := instrs[0]
	if !in.IsPrim('+', 2) && !in.IsPrim('-', 2) {
		return false
	}
	char, offset := in.Args[0], in.Args[1]
	if in.Glyph == '+' && !char.TypeOf().Is(ir.KindChar) {
		char, offset = offset, char
	}
	if t := offset.TypeOf(); !char.TypeOf().Is(ir.KindChar) || !t.May(ir.KindNumber) || in.Glyph == '-' && t.May(ir.KindChar) {
		return false
	}
	point := jen.Id(w.names.name("code"))
	w.emit(jen.Add(point).Op(":=").Add(w.arithmetic(in.Glyph, w.numbers(in.Args)...).code))
	checks := append(w.areKind([]*ir.Var{offset}, ir.KindNumber), abi("IsCodePoint", point))
	w.guarded(instrs, checks, func() expr { return value(abi("Char", jen.Rune().Call(point))) }, func() expr { return w.primCall(in) }, in.Site)
	return true
}

// onChars writes a comparison or difference with a character, and reports whether the first of instrs is one.
func (w *writer) onChars(instrs []*ir.Instr) bool {
	in := instrs[0]
	if len(in.Args) != 2 || in.Glyph != '-' && comparisons[in.Glyph] == "" {
		return false
	}
	left, right := in.Args[0].TypeOf(), in.Args[1].TypeOf()
	if !left.May(ir.KindChar) || !right.May(ir.KindChar) || left.May(ir.KindNumber) && right.May(ir.KindNumber) {
		return false
	}
	fast := func() expr { return w.arithmetic(in.Glyph, w.numbers(in.Args)...) }
	w.guarded(instrs, w.areKind(in.Args, ir.KindChar), fast, func() expr { return w.primCall(in) }, in.Site)
	return true
}
