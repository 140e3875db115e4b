package gogen

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// tables is the data that the functions have asked for.
type tables struct {
	constants  []jen.Code
	constList  []*ir.Const
	constIndex map[string]int
	// declared has the package-level variable for each field name and chain, by its text.
	declared              map[string]string
	variables             []jen.Code
	evaluates, hasLayouts bool
}

func (g *generator) qualified(pkg, name string) jen.Code {
	g.file.ImportAlias(pkg, "sys_"+path.Base(pkg))
	if evaluator, _ := stdlib.Lookup("bqn"); pkg == evaluator.Package {
		g.evaluates = true
	}
	return jen.Qual(pkg, name)
}

// encode writes c as abi.Constants reads it.
func encode(b *strings.Builder, c *ir.Const) {
	switch c.Kind {
	case ir.ConstNumber:
		b.WriteString("n" + strconv.FormatFloat(c.Num, 'g', -1, 64) + " ")
	case ir.ConstChar:
		fmt.Fprintf(b, "'%d ", c.Rune)
	case ir.ConstString:
		fmt.Fprintf(b, `"%d %s`, len(c.Text), c.Text)
	case ir.ConstPrimitive:
		b.WriteString("p" + string(c.Rune))
	case ir.ConstNothing:
		b.WriteString(".")
	default:
		fmt.Fprintf(b, "%c%d ", "lat"[c.Kind-ir.ConstList], len(c.Parts))
		for _, part := range c.Parts {
			encode(b, part)
		}
	}
}

// constant returns the index of c among the instance's constants.
func (g *generator) constant(c *ir.Const) int {
	var b strings.Builder
	encode(&b, c)
	i, ok := g.constIndex[b.String()]
	if !ok {
		if i = len(g.constants); i == 0 {
			g.constIndex = map[string]int{}
		}
		g.constIndex[b.String()], g.constList = i, append(g.constList, c)
		g.constants = append(g.constants, jen.Lit(i).Op(":").Lit(b.String()))
	}
	return i
}

// shared returns the name of a package-level variable with this value, declaring it if key is new.
func (g *generator) shared(key, hint string, value jen.Code) string {
	if g.declared[key] == "" {
		if g.declared == nil {
			g.declared = map[string]string{}
		}
		g.declared[key] = g.global(hint)
		g.variables = append(g.variables, jen.Id(g.declared[key]).Op("=").Add(value))
	}
	return g.declared[key]
}

func (g *generator) fieldName(name string) jen.Code {
	return jen.Id(g.shared("."+name, "field"+name, abi("Intern", jen.Lit(name))))
}

func keyed(key string, value jen.Code) jen.Code { return jen.Id(key).Op(":").Add(value) }

// lines returns a composite literal's braces with an element on each line.
func lines(elements ...jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, elements...)
}

func (g *generator) chain(c *ir.Chain) string {
	key := fmt.Sprint(c.End, c.EndGlyph)
	var steps []jen.Code
	for _, s := range c.Steps {
		var left jen.Code = abiName("None")
		if len(s.Operands) == 2 {
			left = jen.Lit(s.Operands[0])
		}
		key += fmt.Sprint(s.Glyph, s.Operands)
		steps = append(steps, jen.Values(keyed("Glyph", jen.LitRune(s.Glyph)), keyed("W", left), keyed("X", jen.Lit(s.Operands[len(s.Operands)-1]))))
	}
	fields := []jen.Code{keyed("Steps", jen.Index().Add(abiName("Step")).Values(steps...)), keyed("End", abiName("End"+c.End.String()))}
	if c.EndGlyph != 0 {
		fields = append(fields, keyed("EndGlyph", jen.LitRune(c.EndGlyph)))
	}
	return g.shared(key, "chain", abiName("Chain").Values(fields...))
}

// declare writes everything but the functions.
func (g *generator) declare() {
	sources := make([]string, len(g.Units))
	for i, u := range g.Units {
		sources[i] = g.shared(fmt.Sprint("source ", i), "source", abiName("Source").Values(keyed("Name", jen.Lit(u.Source.Name)), keyed("Text", jen.Lit(u.Source.Text))))
	}
	g.declareFrames()
	g.declareOps(sources)
	g.file.Comment(g.fixed("constants") + " is the text of each of k, as abi.Constants reads it.")
	g.file.Var().Id(g.fixed("constants")).Op("=").Index().String().Add(lines(g.constants...))
	for _, v := range g.variables {
		g.file.Var().Add(v)
	}
	g.declareProgram(sources)
}

func fieldsOf(s *scope) (fields []jen.Code) {
	for _, h := range s.fields {
		fields = append(fields, jen.Id(h.field).Add(h.rep.goType()))
	}
	return fields
}

func (g *generator) declareFrames() {
	object := jen.Id("Object").Add(abiName("Object"))
	g.file.Comment(g.fixed("globals") + " is an instance, its constants, and the variables of the files that run once.")
	g.file.Type().Id(g.fixed("globals")).Struct(append([]jen.Code{
		jen.Id("Instance").Add(abiName("Instance")), object, jen.Id("k").Index(jen.Lit(len(g.constants))).Add(abiName("Value")),
	}, fieldsOf(g.statics)...)...)
	for _, s := range g.frames {
		fields := []jen.Code{object}
		if up := s.parent.frame(); up != nil {
			fields = append(fields, jen.Id("up").Op("*").Id(up.typeName))
		}
		g.file.Comment(fmt.Sprintf("%s is variables of %s.", s.typeName, s.routine.name))
		g.file.Type().Id(s.typeName).Struct(append(fields, fieldsOf(s)...)...)
	}
}

// declareOps writes the behaviour of each block and namespace. Go fills in the
// blocks' when it compiles, and the namespaces' when the program starts.
func (g *generator) declareOps(sources []string) {
	var ops, derived, layouts []jen.Code
	for i, in := range g.objects {
		if in.Op == ir.Namespace {
			layouts = append(layouts, jen.Id(g.fixed("ops")).Index(jen.Lit(i)).Op("=").Add(g.namespaceOp(in)))
			continue
		}
		f := in.Func
		span := keyed("Span", abiName("Span").Values(keyed("Source", jen.Op("&").Id(sources[g.places.units[f.Span.Source]])),
			keyed("Start", jen.Lit(int(f.Span.Start))), keyed("End", jen.Lit(int(f.Span.End)))))
		kind := int(f.Class - core.ClassFunction)
		op := []jen.Code{keyed("Class", abiName([...]string{"Function", "Modifier1", "Modifier2"}[kind])), keyed("Form", abiName("Block")), span}
		if kind > 0 {
			op = append(op, keyed("Call1", abiName("CallModifier1")), keyed("Call2", abiName("CallModifier2")))
		}
		switch {
		case !f.Call.Escapes:
		case kind == 0:
			op = append(op, g.entryPoints(f)...)
		case f.Immediate:
			op = append(op, keyed("Apply", jen.Id(g.entries[f.Call].name)))
		default:
			op = append(op, keyed("Derived", jen.Op("&").Id(g.fixed("derived")).Index(jen.Lit(len(derived)))))
			made := []jen.Code{keyed("Class", abiName("Function")), keyed("Form", abiName("Derived"+strconv.Itoa(kind))), span}
			derived = append(derived, jen.Values(append(made, g.entryPoints(f)...)...))
		}
		ops = append(ops, jen.Lit(i).Op(":").Values(op...))
	}
	g.file.Comment(g.fixed("ops") + " is the behaviour of each block and namespace.")
	g.file.Var().Id(g.fixed("ops")).Op("=").Index(jen.Lit(max(1, len(g.objects)))).Add(abiName("Op")).Add(lines(ops...))
	if derived != nil {
		g.file.Var().Id(g.fixed("derived")).Op("=").Index(jen.Op("...")).Add(abiName("Op")).Add(lines(derived...))
	}
	if layouts != nil {
		// A variable, and not init, so that it comes before any package variable that runs the program.
		g.file.Var().Id(g.fixed("layouts")).Op("=").Func().Params().Bool().Block(append(layouts, jen.Return(jen.True()))...).Call()
		g.hasLayouts = true
	}
}

func (g *generator) entryPoints(f *ir.Func) []jen.Code {
	name := func(e *ir.Entry) jen.Code { return jen.Id(g.entries[e].name) }
	var monadic, dyadic jen.Code = abiName("CallWithNothing"), name(f.Call)
	if f.Monadic != nil {
		monadic = name(f.Monadic)
	} else if f.Call.W == nil {
		monadic, dyadic = dyadic, abiName("IgnoreLeft")
	}
	points := []jen.Code{keyed("Call1", monadic), keyed("Call2", dyadic)}
	if f.Undo != nil {
		points = append(points, keyed("Undo1", abiName("UndoWithNothing")), keyed("Undo2", name(f.Undo)))
	}
	if f.SwapUndo != nil {
		points = append(points, keyed("SwapUndo", name(f.SwapUndo)))
	}
	return points
}

func (g *generator) namespaceOp(in *ir.Instr) jen.Code {
	var fields []jen.Code
	for _, f := range in.Fields {
		h := g.homes[f.Var]
		offset := func(typeName, field string) *jen.Statement {
			return jen.Qual("unsafe", "Offsetof").Call(jen.Id(typeName).Values().Dot(field))
		}
		at := offset(h.scope.typeName, h.field)
		if h.scope.static {
			at = offset(g.fixed("globals"), h.field).Op("-").Add(offset(g.fixed("globals"), "Object"))
		}
		fields = append(fields, jen.Line().Add(abiName("Field")).Values(keyed("Name", g.fieldName(f.Name)), keyed("Offset", jen.Uint32().Call(at))))
	}
	return abi("Namespace", fields...)
}

func (g *generator) declareProgram(sources []string) {
	globals := jen.Id("g")
	setup := []jen.Code{
		jen.Add(globals).Op(":=").Add(g.globalsOf()),
		jen.Add(globals).Dot("Object").Op("=").Add(abi("NewObject", jen.Op("&").Id(g.fixed("ops")).Index(jen.Lit(0)))),
		abi("Constants", instance, jen.Add(globals).Dot("k").Index(jen.Op(":")), jen.Id(g.fixed("constants"))),
	}
	setup = slices.Insert(setup, 0, g.definePrimitives())
	if g.hasLayouts {
		setup = append(setup, jen.Id("_").Op("=").Id(g.fixed("layouts")))
	}
	if g.evaluates && g.linksFFI() {
		evaluator, _ := stdlib.Lookup("bqn")
		setup = append(setup, jen.Qual(evaluator.Package, "UseFFI").Call(instance, g.constructor("ffi")))
	}
	g.file.Func().Id(g.fixed("setup")).Params(jen.Id("in").Op("*").Add(abiName("Instance"))).Block(setup...)

	var units, files []jen.Code
	for i, u := range g.Units {
		units = append(units, jen.Values(keyed("Path", jen.Lit(u.Path)), keyed("Source", jen.Op("&").Id(sources[i])),
			keyed("Run", jen.Id(g.entries[u.Main].name)), keyed("Once", jen.Lit(u.Once))))
	}
	for _, name := range slices.Sorted(maps.Keys(g.Files)) {
		files = append(files, jen.Lit(name).Op(":").Lit(g.Files[name]))
	}
	fields := []jen.Code{
		keyed("Units", jen.Index().Add(abiName("Unit")).Add(lines(units...))),
		keyed("New", jen.Func().Params().Op("*").Add(abiName("Instance")).Block(jen.Return(jen.Op("&").New(jen.Id(g.fixed("globals"))).Dot("Instance")))),
		keyed("Setup", jen.Id(g.fixed("setup"))), keyed("Anchor", jen.Id(g.fixed("anchor"))),
		keyed("Sites", jen.Id(g.fixed("sites"))), keyed("Lines", jen.Id(g.fixed("lines"))),
	}
	if files != nil {
		fields = append(fields, keyed("Files", jen.Map(jen.String()).String().Add(lines(files...))))
	}
	program := g.options.Prefix + "Program"
	g.file.Comment(program + " describes the compiled program to the runtime.")
	g.file.Var().Id(program).Op("=").Add(abiName("Program")).Add(lines(fields...))
	g.file.Const().Id(g.fixed("sites")).Op("=").Lit(g.places.sitesText())
	g.file.Const().Id(g.fixed("lines")).Op("=").Lit(g.places.linesPlaceholder())
	if g.options.Package == "main" && !g.Library {
		g.file.Line().Func().Id("main").Params().Block(abi("Main", jen.Op("&").Id(program)))
	}
}

// definePrimitives returns the call that makes the program's primitives available
// as values. Naming them one by one lets the linker drop the rest of the runtime.
func (g *generator) definePrimitives() jen.Code {
	asValue, undoes := map[rune]bool{}, false
	var note func(c *ir.Const)
	note = func(c *ir.Const) {
		if c.Kind == ir.ConstPrimitive {
			asValue[c.Rune], undoes = true, undoes || strings.ContainsRune(undoers, c.Rune)
		}
		for _, part := range c.Parts {
			note(part)
		}
	}
	for _, c := range g.constList {
		note(c)
	}
	g.Walk(func(in *ir.Instr) {
		undoes = undoes || in.Op == ir.Derived && strings.ContainsRune(undoers, in.Glyph)
		if in.Chain != nil {
			asValue[in.Chain.EndGlyph] = true
			for _, s := range in.Chain.Steps {
				asValue[catalog.NudgeOf(s.Glyph)] = true
			}
		}
	})
	if undoes || g.Library { // libraries share the table, so they may not write it one by one
		return abi("DefinePrimitives")
	}
	var ops []jen.Code
	for _, p := range catalog.All {
		if asValue[p.Glyph] {
			ops = append(ops, jen.Qual(primPath, p.OpName()))
		}
	}
	return abi("DefineSome", ops...)
}

// undoers are the modifiers that may derive functions from primitives that the program never names.
const undoers = "⁼⌾⍟"

func (g *generator) linksFFI() bool {
	named := g.FFI
	g.Walk(func(in *ir.Instr) { named = named || in.Op == ir.System && in.Text == "ffi" })
	return named
}
