package gobind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A library writes the Go API of one BQN file. For stats.bqn that is:
//
//	type StatsInstance      with a method for each signature, Exports and Close
//	func NewStatsInstance   and NewStatsInstanceWith
//	func StatsExports       ConfigureStats, CloseStats, and a function for each signature, on shared instances
type library struct {
	*converter
	file                                   string
	instance, constructor, exports, shared string
	survey                                 *survey
}

// BindExports declares the Go API of p's main file.
func (b *Binder) BindExports(ctx context.Context, p *ir.Program) error {
	unit, title := p.Units[0], upperFirst(b.prefix)
	l := library{b.newConverter(p), commentText(unit.Path), title + "Instance", "New" + title + "Instance", title + "Exports", b.fresh("shared"), newSurvey(p)}
	for _, name := range []string{l.instance, l.constructor, l.exports} {
		if err := b.host.checkFree(name); err != nil {
			return fmt.Errorf("%s: %w; rename it or the file", unit.Source.Name, err)
		}
	}
	signatures, err := l.readSignatures(ctx, unit)
	if err != nil {
		return err
	}
	l.declareInstance(signatures)
	l.declareLifetime(signatures)
	for i, s := range signatures {
		l.declareWrappers(i, s, l.declare())
	}
	p.Polls = p.Polls || l.watches
	return nil
}

func (h *Host) checkFree(name string) error {
	if obj := h.declared(name); obj != nil {
		return fmt.Errorf("%s is already declared at %s", name, h.fset.Position(obj.Pos()))
	}
	return nil
}

func (l library) readSignatures(ctx context.Context, unit *ir.Unit) ([]*signature, error) {
	exported := exportsOf(unit)
	if len(exported) == 0 {
		return nil, fmt.Errorf("%s exports nothing: define what Go should see with ⇐", unit.Source.Name)
	}
	signatures := findSignatures(unit.Source)
	if err := l.host.shareImports(ctx, qualifiers(signatures)); err != nil {
		return nil, err
	}
	taken := []string{l.instance, l.constructor, l.exports, "Exports", "init", "main", "_"}
	var faults []error
	for _, s := range signatures {
		err := s.parse(l.host)
		if err == nil {
			definition := exported[core.Normalize(s.name)]
			if err = l.checkSignature(s, definition, taken); err != nil {
				err = load.At(s.namedAt, "%v", err)
			} else {
				s.definedAt, s.state = definition.Site.Span, l.survey.stateOf(definition.Var)
			}
		}
		faults, taken = append(faults, err), append(taken, s.name)
	}
	return signatures, errors.Join(faults...)
}

// Exports reports whether a file exports anything.
func Exports(unit *ir.Unit) bool { return len(exportsOf(unit)) > 0 }

// exportsOf returns the Define of each field of the namespace that a file gives.
func exportsOf(unit *ir.Unit) map[string]*ir.Instr {
	definitions, exports := map[*ir.Var]*ir.Instr{}, map[string]*ir.Instr{}
	unit.Main.Body.WalkLocal(func(in *ir.Instr) {
		if in.Op == ir.Define {
			definitions[in.Var] = in
		} else if in.Op == ir.Namespace && in.Dst == unit.Main.Body.Result {
			for _, field := range in.Fields {
				exports[field.Name] = definitions[field.Var]
			}
		}
	})
	return exports
}

func (l library) checkSignature(s *signature, definition *ir.Instr, taken []string) error {
	if definition == nil {
		return fmt.Errorf("%s has a Go signature, but the file does not export it with ⇐", s.name)
	}
	if slices.Contains(taken, s.name) || types.Universe.Lookup(s.name) != nil {
		return fmt.Errorf("the Go name %s is already in use", s.name)
	}
	if err := l.host.checkFree(s.name); err != nil {
		return err
	}
	checker := l.newChecker()
	if err := checker.signature(s.function, fromGo, toGo); err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	s.shares, s.callsGo = checker.shares, checker.callsGo
	return nil
}

// turns returns why calls of the package's function take turns, or "" if they run in parallel.
func (l library) turns(s *signature) string {
	if s.state != nil {
		return "it " + describeState(s.state)
	} else if effect := l.survey.startingEffect(); effect != nil {
		return "when " + l.file + " starts it " + describeState(effect)
	} else if s.shares {
		return "an rt.Value or a function from BQN belongs to one instance"
	}
	return ""
}

func (l library) declareInstance(signatures []*signature) {
	table := l.fresh("exports")
	create := func(constructor string) jen.Code {
		return jen.Op("&").Id(l.instance).Values(bind(constructor).Call(jen.Op("&").Id(l.prefix+"Program"), jen.Id(table)))
	}
	with, options := l.free(l.constructor+"With", signatures), l.local("options")
	orFail := func(method string, arguments ...jen.Code) jen.Code {
		return jen.If(jen.Err().Op(":=").Add(l.receiver()).Dot("library_").Dot(method).Call(arguments...), jen.Err().Op("!=").Nil()).
			Block(jen.Return(jen.Nil(), jen.Err()))
	}
	exportsResult := jen.Params(jen.Qual(rtPath, "Value"), jen.Error())

	l.declare().Comment("// If this does not compile, the bqnc module in go.mod is older than the bqnc that wrote this file.").Line().
		Const().Id("_").Op("=").Add(bind("RuntimeIsAtLeastVersion2"))
	l.declare().Var().Id(table).Op("=").Index().Add(bind("Export")).ValuesFunc(func(g *jen.Group) {
		for _, s := range signatures {
			fields := []jen.Code{jen.Id("Name").Op(":").Lit(s.name),
				jen.Id("Line").Op(":").Lit(s.definedAt.Line()), jen.Id("Column").Op(":").Lit(s.definedAt.Column())}
			if l.turns(s) == "" {
				fields = append(fields, jen.Id("Parallel").Op(":").True())
			}
			if s.state == nil && !s.shares && !s.callsGo {
				fields = append(fields, jen.Id("Borrows").Op(":").True())
			}
			g.Line().Values(fields...)
		}
	})
	l.declare().Commentf("// %s is a run of %s with variables of its own.", l.instance, l.file).Line().
		Comment("// Its methods may be called from many goroutines, which take turns.").Line().
		Type().Id(l.instance).Struct(jen.Id("library_").Op("*").Add(bind("Library")))
	l.declare().Commentf("// %s runs %s. Separate instances work in parallel.", l.constructor, l.file).Line().
		Func().Id(l.constructor).Params().Params(jen.Op("*").Id(l.instance), jen.Error()).Block(
		jen.Return(jen.Id(with).Call(jen.Qual(rtPath, "Options").Values())))
	l.declare().Commentf("// %s is [%s] with options.", with, l.constructor).Line().
		Func().Id(with).Params(jen.Add(options).Qual(rtPath, "Options")).Params(jen.Op("*").Id(l.instance), jen.Error()).Block(
		l.receiver().Op(":=").Add(create("NewLibrary")), orFail("Configure", options), orFail("Start"), jen.Return(l.receiver(), jen.Nil()))
	l.declare().Commentf("// %s serves the package's functions. It starts when one is first called.", l.shared).Line().
		Var().Id(l.shared).Op("=").Add(create("NewSharedLibrary"))
	l.declare().Commentf("// %s returns the namespace of all that %s exports.", l.exports, l.file).Line().
		Func().Id(l.exports).Params().Add(exportsResult).Block(jen.Return(jen.Id(l.shared).Dot("Exports").Call()))
	l.declare().Commentf("// Exports is [%s] in this instance.", l.exports).Line().
		Add(l.method("Exports")).Params().Add(exportsResult).Block(jen.Return(l.receiver().Dot("library_").Dot("Exports").Call()))
}

// declareLifetime declares what sets up and ends instances.
func (l library) declareLifetime(signatures []*signature) {
	title, options := upperFirst(l.prefix), l.local("options")
	configure, closeAll, closeOne := l.free("Configure"+title, signatures), l.free("Close"+title, signatures), "Close"
	for hasSignature(signatures, closeOne) || l.host.declaresMethod(l.instance, closeOne) {
		closeOne += "_"
	}
	l.declare().Commentf("// %s sets the options of the instances behind the package's functions.", configure).Line().
		Commentf("// It fails if they are running: call it first, or after [%s].", closeAll).Line().
		Func().Id(configure).Params(jen.Add(options).Qual(rtPath, "Options")).Error().Block(
		jen.Return(jen.Id(l.shared).Dot("library_").Dot("Configure").Call(options)))
	l.declare().Commentf("// %s closes the instances behind the package's functions. A later call runs %s again.", closeAll, l.file).Line().
		Func().Id(closeAll).Params().Error().Block(jen.Return(jen.Id(l.shared).Dot("library_").Dot("Close").Call()))
	l.declare().Commentf("// %s waits for the call in progress, and flushes and closes the streams that BQN opened.", closeOne).Line().
		Comment("// Later calls fail with [rt.ErrClosed].").Line().
		Add(l.method(closeOne)).Params().Error().Block(jen.Return(l.receiver().Dot("library_").Dot("Close").Call()))
}

// free returns name, with underscores after it if the package or a signature has it.
func (l library) free(name string, signatures []*signature) string {
	for l.host.declares(name) || hasSignature(signatures, name) {
		name += "_"
	}
	return name
}

func hasSignature(signatures []*signature, name string) bool {
	return slices.ContainsFunc(signatures, func(s *signature) bool { return s.name == name })
}

func (l library) receiver() *jen.Statement { return l.local("instance") }

func (l library) method(name string) *jen.Statement {
	return jen.Func().Params(l.receiver().Op("*").Id(l.instance)).Id(name)
}

// declareWrappers writes the function and the method for export i.
func (l library) declareWrappers(i int, s *signature, decl *jen.Statement) {
	params := l.paramNames(s.function)
	var passed, plainResults []jen.Code
	for _, name := range params {
		passed = append(passed, name)
	}
	if s.function.Variadic() {
		passed[len(passed)-1] = jen.Add(params[len(params)-1]).Op("...")
	}
	values, _ := results(s.function)
	for _, t := range values {
		plainResults = append(plainResults, l.name(t))
	}

	doc := s.doc
	if len(doc) == 0 {
		doc = []string{fmt.Sprintf("%s calls the export of that name in %s.", s.name, l.file)}
	}
	concurrency := "Calls from many goroutines run in parallel, on a pool of instances."
	if why := l.turns(s); why != "" {
		concurrency = "Calls from many goroutines take turns, because " + why + "."
	}
	for _, line := range append(doc, "", concurrency) {
		decl.Comment("// " + commentText(strings.TrimPrefix(line, " "))).Line()
	}
	decl.Func().Id(s.name).Add(l.params(s.function, params)).Params(append(plainResults, jen.Error())...).Block(
		jen.Return(jen.Id(l.shared).Dot(s.name).Call(passed...))).Line().Line()

	body := jen.Func().Params(l.inParam(), l.local("export").Add(bind("Value"))).Block(l.callBQN(l.local("export"), s.function, params))
	call := jen.Id("Call").Call(jen.Lit(i), body)
	if l.contexts(s.function) > 0 {
		l.watches, call = true, jen.Id("CallContext").Call(params[0], jen.Lit(i), body)
	}
	decl.Commentf("// %s is [%[1]s] in this instance.", s.name).Line().
		Add(l.method(s.name), l.header(s.function, params, true)).Block(
		l.local("err").Op("=").Add(l.receiver()).Dot("library_").Op(".").Add(call),
		jen.Return())
}

// paramNames keeps the author's names, unless they would hide something that the wrapper uses.
func (l library) paramNames(s *types.Signature) (names []*jen.Statement) {
	reserved := regexp.MustCompile(`^(instance|in|export|result|items|err|bind|r\d+|_?)_*$|Go_`)
	var used []string
	for i, param := range slices.Collect(s.Params().Variables()) {
		name := param.Name()
		for reserved.MatchString(name) || slices.Contains(used, name) || l.host.declaresType(name) ||
			types.Universe.Lookup(name) != nil || isImport(l.host.types.Scope().Lookup(name)) {
			name = fmt.Sprint(cmp.Or(strings.ReplaceAll(name, "_", ""), "x"), "Arg", i+1)
		}
		used, names = append(used, name), append(names, jen.Id(name))
	}
	return names
}

// commentText returns text that means nothing to the go command in a comment.
func commentText(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' || r == '\uFEFF' {
			return ' '
		}
		return r
	}, text)
	if strings.HasPrefix(strings.TrimSpace(text), "+build") {
		return `\` + strings.TrimSpace(text)
	}
	return text
}
