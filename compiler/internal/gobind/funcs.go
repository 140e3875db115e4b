package gobind

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"
)

func (b *Binder) numbered(stem string, i int) *jen.Statement { return b.local(fmt.Sprint(stem, i)) }

// A binding is a Go function that BQN calls.
type binding struct {
	name   string
	s      *types.Signature
	callee jen.Code
	// exact refuses an iterator of another type, which is left to another instance of a generic function.
	exact bool
	// held means that the BQN function stands for the callee.
	held bool
}

// goFunc returns the bind.Func by which BQN calls callee, a Go function.
func (c *converter) goFunc(name string, s *types.Signature, callee jen.Code) *jen.Statement {
	return c.bindFunc(binding{name: name, s: s, callee: callee})
}

// instanceFunc is goFunc for an instance of a generic function.
func (c *converter) instanceFunc(name string, s *types.Signature, callee jen.Code) *jen.Statement {
	return c.bindFunc(binding{name: name, s: s, callee: callee, exact: true})
}

// funcValue is goFunc for a t in the variable v.
func (c *converter) funcValue(t types.Type, s *types.Signature) *jen.Statement {
	return c.bindFunc(binding{name: c.describe(t), s: s, callee: c.v(), held: c.objects})
}

func (c *converter) bindFunc(b binding) *jen.Statement {
	if err := c.checkCallable(b.s); err != nil {
		return unusable(b.name, err)
	}
	fixed := b.s.Params().Len() - c.contexts(b.s)
	var more []jen.Code
	if b.s.Variadic() {
		fixed, more = fixed-1, append(more, jen.Id("Variadic").Op(":").True())
	}
	if b.held {
		more = append(more, jen.Id("Held").Op(":").Add(b.callee))
	}
	if _, fails := results(b.s); fails && c.builtin && c.read["try"] {
		more = append(more, jen.Id("Try").Op(":").Add(c.funcBody(c.callGo(b, true))))
	}
	return c.funcLiteral(b.name, fixed, c.callGo(b, false), more...)
}

// parameterPlace names parameter i of a function, for errors.
func parameterPlace(name string, s *types.Signature, i int) string {
	if param := s.Params().At(i).Name(); param != "" && param != "_" && !strings.ContainsAny(param, "#~") {
		return name + ": parameter " + param
	}
	return fmt.Sprint(name, ": parameter ", i+1)
}

// callGo returns statements that convert the arguments, call, and return the results. With try, a final error is one of those.
func (c *converter) callGo(b binding, try bool) (body []jen.Code) {
	arguments, err, skipped := c.local("arguments"), c.local("err"), c.contexts(b.s)
	var passed, assigned, converted []jen.Code
	for i, t := range typesOf(b.s.Params()) {
		value, argument, place := jen.Null(), c.numbered("a", i), jen.Lit(parameterPlace(b.name, b.s, i))
		switch {
		case i < skipped:
			value.Add(bind("Context").Call(c.in()))
		case b.s.Variadic() && i == b.s.Params().Len()-1:
			rest := jen.Add(arguments).Index(jen.Lit(i-skipped), jen.Empty())
			value.Add(bind("Arguments").Call(c.in(), place, rest, c.function(t.(*types.Slice).Elem(), toGo)))
			argument.Op("...")
		default:
			to := c.function(t, toGo)
			if b.exact && yielded(t) != nil && slices.ContainsFunc(typesOf(yielded(t)), func(t types.Type) bool { return t != anyType }) {
				to = bind("Exactly").Call(to)
			}
			value.Add(bind("Argument").Call(c.in(), place, jen.Add(arguments).Index(jen.Lit(i-skipped)), to))
		}
		body, passed = append(body, c.numbered("a", i).Op(":=").Add(value)), append(passed, argument)
	}
	values, fails := results(b.s)
	if try {
		values, fails = typesOf(b.s.Results()), false
	}
	for i, t := range values {
		body = append(body, jen.Var().Add(c.numbered("r", i), c.name(t)))
		assigned, converted = append(assigned, c.numbered("r", i)), append(converted, c.convert(t, fromGo, c.numbered("r", i)))
	}
	if fails {
		assigned = append(assigned, err)
	}
	call := jen.Add(b.callee).Call(passed...)
	if assigned != nil {
		call = jen.List(assigned...).Op("=").Add(call)
	}
	return append(body,
		bind("Outside").Call(c.in(), jen.Lit(b.name), jen.Func().Params().Params(jen.Add(err).Error()).Block(call, jen.Return(err))),
		jen.Return(c.oneValue(converted)))
}

// funcLiteral returns a bind.Func whose Body has these statements, with more fields.
func (b *Binder) funcLiteral(name string, params int, body []jen.Code, more ...jen.Code) *jen.Statement {
	fields := []jen.Code{jen.Id("Name").Op(":").Lit(name), jen.Id("Params").Op(":").Lit(params)}
	return bind("Func").Values(append(append(fields, more...), jen.Id("Body").Op(":").Add(b.funcBody(body)))...)
}

func (b *Binder) funcBody(body []jen.Code) jen.Code {
	return jen.Func().Params(b.inParam(), b.local("arguments").Index().Add(bind("Value"))).Add(bind("Value")).Block(body...)
}

// unusable returns a bind.Func that fails when it is called. That a program reads
// a field of some name does not show that it is this one, so the build goes on.
func unusable(name string, why error) *jen.Statement {
	return bind("Func").Values(jen.Id("Name").Op(":").Lit(name),
		jen.Id("Body").Op(":").Add(bind("Unusable").Call(jen.Lit(name+" cannot be called from BQN: "+why.Error()))))
}

// oneValue returns @, a value, or a list of several.
func (b *Binder) oneValue(values []jen.Code) jen.Code {
	switch len(values) {
	case 0:
		return bind("Nil").Call()
	case 1:
		return values[0]
	}
	return bind("List").Call(append([]jen.Code{b.in()}, values...)...)
}

// callBQN returns the statement that calls f on params, and assigns the variables r0, r1 and so on.
func (c *converter) callBQN(f jen.Code, s *types.Signature, params []*jen.Statement) jen.Code {
	var arguments []jen.Code
	for i, t := range typesOf(s.Params()) {
		if i >= c.contexts(s) {
			arguments = append(arguments, c.convert(t, fromGo, params[i]))
		}
	}
	if len(arguments) > 2 || len(arguments) == 2 && c.objects {
		arguments = []jen.Code{c.oneValue(arguments)}
	}

	result, items := c.local("result"), c.local("items")
	values, _ := results(s)
	var read, targets, converted []jen.Code
	if len(values) > 1 {
		read = append(read, jen.Add(items).Op(":=").Add(bind("Items")).Call(result, jen.Lit(len(values))))
	}
	for i, t := range values {
		item := result
		if len(values) > 1 {
			item = jen.Add(items).Index(jen.Lit(i))
		}
		targets, converted = append(targets, c.numbered("r", i)), append(converted, c.convert(t, toGo, item))
	}
	if targets != nil {
		read = append(read, jen.List(targets...).Op("=").List(converted...))
	}
	reader := jen.Func().Params(jen.Add(result, bind("Value"))).Block(read...)
	return bind("Apply").Call(append([]jen.Code{c.in(), f, reader}, arguments...)...)
}

// header returns the parameters and named results of a function of type s, which ends with err if fails.
func (c *converter) header(s *types.Signature, params []*jen.Statement, fails bool) *jen.Statement {
	var named []jen.Code
	values, _ := results(s)
	for i, t := range values {
		named = append(named, c.numbered("r", i).Add(c.name(t)))
	}
	if fails {
		named = append(named, c.local("err").Error())
	}
	if named == nil {
		return c.params(s, params)
	}
	return c.params(s, params).Params(named...)
}

func (c *converter) params(s *types.Signature, names []*jen.Statement) *jen.Statement {
	return jen.ParamsFunc(func(g *jen.Group) {
		for i, name := range names {
			g.Add(name, paramType(s, i, c.name))
		}
	})
}

// toFunc returns the body of a converter that makes a Go function of a BQN one.
func (c *converter) toFunc(t types.Type, s *types.Signature) []jen.Code {
	params := make([]*jen.Statement, s.Params().Len())
	for i := range params {
		params[i] = c.numbered("a", i)
	}
	way, passed := "MustCallback", []jen.Code{jen.Func().Params().Block(c.callBQN(c.v(), s, params))}
	_, fails := results(s)
	if c.contexts(s) > 0 {
		c.watches = true
		way, passed = "CallbackContext", []jen.Code{params[0], passed[0]}
	} else if fails {
		way = "Callback"
	}
	call := c.local("enter").Call(passed...)
	if fails {
		call = c.local("err").Op("=").Add(call)
	}
	body := []jen.Code{call}
	if s.Results().Len() > 0 {
		body = append(body, jen.Return())
	}
	fromList := jen.Null()
	if each := yielded(t); c.objects && each.Len() == 1 {
		fromList = jen.If(c.v().Dot("IsArray").Call()).Block(jen.Return(bind("ToSeq").Call(c.in(), c.v(), c.function(each.At(0).Type(), toGo))))
	}
	return []jen.Code{
		jen.If(bind("IsNil").Call(c.v())).Block(jen.Return(jen.Nil())),
		fromList,
		bind("NeedFunction").Types(c.name(t)).Call(c.v()),
		c.local("enter").Op(":=").Add(bind(way)).Call(c.in()),
		jen.Return(jen.Func().Add(c.header(s, params, fails)).Block(body...)),
	}
}
