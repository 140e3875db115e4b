package gogen

import (
	"slices"
	"strconv"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/stdlib"
)

// instr writes the first of instrs, which are the rest of the current body.
func (w *writer) instr(instrs []*ir.Instr) {
	in := instrs[0]
	switch in.Op {
	case ir.Load, ir.Take:
		w.load(instrs)
	case ir.Define, ir.Store:
		w.store(in)
	case ir.Update:
		w.update(in)
	case ir.Call:
		w.call(instrs)
	case ir.Derived:
		w.derivedCall(instrs)
	case ir.Prim:
		w.prim(instrs)
	case ir.Fuse:
		w.fused(instrs)
	case ir.Run:
		w.helper(instrs)
	case ir.Apply:
		name := [...]string{2: "Apply1", 3: "Apply2"}[len(in.Args)]
		w.define(instrs, value(method(instance, name, w.args(in, 0)...)), in.Site)
	case ir.Train:
		w.define(instrs, value(method(instance, "Train", w.args(in, 0)...)), in.Site)
	case ir.List:
		if len(in.Args) == 2 && slices.ContainsFunc(in.Args, func(v *ir.Var) bool { return !v.TypeOf().May(ir.KindAtom) }) {
			w.define(instrs, value(abi("NestedPair", withInstance(w.args(in, 0)...)...)), in.Site)
			break
		}
		w.define(instrs, value(method(instance, "List", w.args(in, 0)...)), in.Site)
	case ir.Closure:
	case ir.Namespace:
		w.defineStable(in, w.object(in))
	case ir.Get, ir.Item:
		w.item(instrs)
	case ir.Cell:
		w.define(instrs, value(abi("MajorCell", instance, w.read(in.Args[0]).as(asValue), jen.Lit(in.N))), in.Site)
	case ir.Unpack, ir.UnpackCells:
		w.mustFit(in)
	case ir.Need:
		w.failIf(method(w.read(in.Args[0]).as(asValue), "IsNothing"), abi("Fail", jen.Lit(in.Text)), in.Site)
	case ir.Cases:
		w.casesValue(in)
		return
	case ir.Loop:
		w.loop(in)
		return
	case ir.While:
		w.while(in)
	case ir.Again:
		w.again(in)
	case ir.MakeLanes, ir.Lane, ir.ReadLanes:
		w.defineStable(in, w.lanes(in))
	case ir.Release:
		if h := w.homes[in.Args[0]]; h.captured {
			w.emit(method(instance, "Assign", jen.Op("&").Add(w.field(h)), abi("Num", jen.Lit(0))))
		}
	case ir.System:
		w.define(instrs, value(w.system(in.Text, w.read(in.Args[0]).as(asValue))), in.Site)
	case ir.Import:
		w.define(instrs, value(w.importCall(in)), in.Site)
	case ir.Go:
		w.define(instrs, value(jen.Id(w.GoBindings[in.Text]).Call(instance)), in.Site)
	}
	w.releaseAll(w.deadArgs(in))
}

// system returns a call of a system value's constructor.
func (g *generator) system(name string, file jen.Code) jen.Code {
	if entry, _ := stdlib.Lookup(name); !entry.PerFile {
		return abi("Shared", instance, jen.Lit(name), g.constructor(name), file)
	}
	return jen.Add(g.constructor(name)).Call(instance, abi("File", file))
}

func (g *generator) constructor(name string) jen.Code {
	entry, _ := stdlib.Lookup(name)
	return g.qualified(entry.Package, entry.Func)
}

func (w *writer) importCall(in *ir.Instr) jen.Code {
	left := w.arg(in, 1).as(asValue)
	if in.Unit == nil {
		path := method(instance, "Text", jen.Lit(in.Text))
		return method(instance, "Call", w.system("import", w.read(in.Args[0]).as(asValue)), left, path)
	}
	return method(instance, "ImportUnit", jen.Lit(w.places.units[in.Unit.Source]), left)
}

func runeLiteral(r rune) jen.Code {
	if unicode.IsPrint(r) {
		return jen.LitRune(r)
	}
	return jen.Lit(int(r))
}

func glyphLiteral(glyph rune) jen.Code {
	if glyph == ir.FirstGlyph {
		return abiName("First")
	}
	return jen.LitRune(glyph)
}

// item writes a Get or an Item.
func (w *writer) item(instrs []*ir.Instr) {
	in := instrs[0]
	t := in.Args[0].TypeOf()
	if ns := t.Known(ir.Namespace); ns != nil && ns.FieldVar(in.Text) != nil {
		if h := w.homes[ns.FieldVar(in.Text)]; h != nil && h.exported && !h.v.Mutable && !ns.Writable {
			if h.scope.static {
				w.defineStable(in, value(w.field(h)))
			} else {
				w.defineStable(in, value(jen.Add(frameIn(w.read(in.Args[0]).as(asValue), h.scope)).Dot(h.field)))
			}
			return
		}
	}
	switch from := w.read(in.Args[0]).as(asValue); {
	case in.Op == ir.Get:
		w.define(instrs, value(method(from, "Field", w.fieldName(in.Text))), in.Site)
	case in.Text != "" && t.May(ir.KindObject):
		w.define(instrs, value(abi("Item", from, jen.Lit(in.N), w.fieldName(in.Text))), in.Site)
	default:
		w.define(instrs, w.element(in.Dst, from, jen.Lit(in.N)))
	}
}

// lanes returns the result of a MakeLanes, Lane or ReadLanes.
func (w *writer) lanes(in *ir.Instr) expr {
	const names = "XYZW"
	r, first := repOf(in.Dst.Type), w.read(in.Args[0])
	switch {
	case in.Op == ir.Lane:
		return float(jen.Add(first.code).Dot(names[in.N : in.N+1]))
	case in.Op == ir.MakeLanes:
		fields := make([]jen.Code, len(in.Args))
		for i, v := range in.Args {
			fields[i] = keyed(names[i:i+1], w.read(v).as(asFloat))
		}
		return expr{code: jen.Add(r.goType()).Values(fields...), rep: r}
	}
	name, index := "Row", number(0)
	if len(in.Args) == 2 {
		name, index = [...]string{"Element", "Row"}[in.N], w.read(in.Args[1])
	}
	return expr{code: abi(name+strconv.Itoa(in.Dst.Type.Lanes), first.as(asValue), index.as(asInt)), rep: r}
}

// helper writes a Run.
func (w *writer) helper(instrs []*ir.Instr) {
	in := instrs[0]
	h := in.Helper()
	if w.numberHelper(in) {
		return
	}
	if in.Moves && slices.Contains(w.held, in.Args[0]) {
		name := map[ir.Helper]string{ir.At: "Move", ir.AtSpread: "MoveSpread"}[h]
		w.define(instrs, value(abi(name, withInstance(w.helperArgs(in, h)...)...)))
		return
	}
	if h == ir.At {
		w.define(instrs, w.element(in.Dst, w.read(in.Args[0]).as(asValue), w.read(in.Args[1]).as(asInt)))
		return
	}
	if h == ir.Detach && !w.isOnlyHolder(in) {
		h = ir.Extract
	}
	if h == ir.AtSpread {
		w.define(instrs, w.spread(in))
		return
	}
	info := h.Info()
	call := func() expr {
		return expr{code: abi(info.Name, withInstance(w.helperArgs(in, h)...)...), rep: helperRep(info.Result)}
	}
	isPick := h == ir.PickAt || h == ir.Extract && in.Glyph == '⊑' && isNumber(in.Args[0])
	switch {
	case info.Result == ir.NoResult:
		w.emitAt(call().code, in.Site)
	case !w.hot || !isPick || !w.pick(instrs, call):
		w.define(instrs, call(), in.Site)
	}
}

// spread returns the result of an AtSpread, which is nearly always an At.
func (w *writer) spread(in *ir.Instr) expr {
	array := w.read(in.Args[0]).as(asValue)
	i := jen.Id(w.names.name("at"))
	w.emit(jen.Add(i).Op(":=").Add(abi("Spread", array, w.read(in.Args[1]).as(asInt), w.read(in.Args[2]).as(asInt))))
	return w.element(in.Dst, array, i)
}

// helperArgs returns the arguments of a Run or Update, as h takes them.
func (w *writer) helperArgs(in *ir.Instr, h ir.Helper) (args []jen.Code) {
	if in.Glyph != 0 {
		args = append(args, glyphLiteral(in.Glyph))
	}
	for i := range in.Args {
		if r := helperRep(h.Info().Params[i]); r.isState() {
			args = append(args, jen.Op("&").Add(w.read(in.Args[i]).code))
		} else {
			args = append(args, w.arg(in, i).as(r))
		}
	}
	return args
}

// numberHelper writes the helpers that have a quicker form, mostly for numbers, and reports whether in is one.
func (w *writer) numberHelper(in *ir.Instr) bool {
	switch h := in.Helper(); {
	case h == ir.NewBuilder && isNumber(in.Dst):
		w.defineStable(in, expr{code: method(instance, "NewNumBuilder", w.read(in.Args[0]).as(asInt)), rep: asBuilder}, in.Site)
	case h == ir.Place && w.hot:
		at, l := jen.Id(w.names.name("at")), w.find(in.Args[1], in.Args[0])
		w.emit(jen.Add(at).Op(":=").Add(l.at))
		w.failIf(not(jen.Parens(join("&&", l.checks))), jen.Add(at).Op("=").Add(abi("Place", withInstance(w.helperArgs(in, h)...)...)), in.Site)
		w.defineStable(in, expr{code: at, rep: asInt})
	case h == ir.Narrow:
		w.defineStable(in, w.read(in.Args[0]))
	case h == ir.IsNarrowed:
		op, isLive := w.opIndex[in.Args[0].Type.Object]
		if !isLive {
			op = -1
		}
		w.defineStable(in, boolean(abi("HasOp", w.read(in.Args[0]).code, jen.Lit(op))))
	case h == ir.Put && isNumber(in.Args[0]):
		w.emit(method(w.read(in.Args[0]).code, "PutNum", w.read(in.Args[1]).as(asInt), w.read(in.Args[2]).as(asFloat)))
	case (h == ir.RepeatCount || h == ir.ChooseIndex && in.Args[1].Const.Num > 1) && in.Args[0].TypeOf().Is(ir.KindBool):
		w.defineStable(in, w.read(in.Args[0]))
	case w.hot && (h == ir.RepeatCount || h == ir.ChooseIndex):
		limit, count := jen.Lit(1<<30), w.read(in.Args[0])
		if h == ir.ChooseIndex {
			limit = jen.Lit(int(in.Args[1].Const.Num))
		}
		if count.number != nil {
			return false
		}
		n := jen.Id(w.names.name("n"))
		guess, isRight := count.as(asInt), abi("IsIndex", count.as(asValue), limit)
		if count.rep == asInt {
			isRight = jen.Parens(jen.Uint().Call(n).Op("<").Add(limit))
		} else if h == ir.ChooseIndex && in.Args[1].Const.Num == 2 { // comparing is quicker than converting there and back
			guess, isRight = abi("IntBit", count.as(asBool)), abi("IsBool", count.as(asValue))
		}
		w.emit(jen.Add(n).Op(":=").Add(guess))
		w.failIf(not(isRight), jen.Add(n).Op("=").Add(abi(h.String(), withInstance(w.helperArgs(in, h)...)...)), in.Site)
		w.defineStable(in, expr{code: n, rep: asInt})
	default:
		return false
	}
	return true
}

// isOnlyHolder reports whether the function holds the array of a Detach, and gives it up at its next use.
func (w *writer) isOnlyHolder(in *ir.Instr) bool {
	x := in.Args[1]
	return slices.Contains(w.held, x) && !w.isLive(x, w.uses[x][len(w.uses[x])-1])
}
