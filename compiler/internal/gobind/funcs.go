package gobind

import (
	"fmt"
	"go/types"

	"github.com/dave/jennifer/jen"
)

func (b *Binder) numbered(stem string, i int) *jen.Statement { return b.local(fmt.Sprint(stem, i)) }

// goFunc returns the bind.Func by which BQN calls callee, a Go function.
func (c *converter) goFunc(name string, s *types.Signature, callee *jen.Statement) *jen.Statement {
	if err := c.checkCallable(s); err != nil {
		return unusable(name, err)
	}
	arguments, err := c.local("arguments"), c.local("err")
	var body, passed, assigned, converted []jen.Code
	fixed := s.Params().Len()
	for i, t := range typesOf(s.Params()) {
		value, argument := jen.Null(), c.numbered("a", i)
		if s.Variadic() && i == s.Params().Len()-1 {
			rest := jen.Add(arguments).Index(jen.Lit(i), jen.Empty())
			value.Add(bind("Rest").Call(c.in(), rest, c.function(t.(*types.Slice).Elem(), toGo)))
			argument.Op("...")
			fixed--
		} else {
			value.Add(c.convert(t, toGo, jen.Add(arguments).Index(jen.Lit(i))))
		}
		body, passed = append(body, c.numbered("a", i).Op(":=").Add(value)), append(passed, argument)
	}
	values, fails := results(s)
	for i, t := range values {
		body = append(body, jen.Var().Add(c.numbered("r", i), c.name(t)))
		assigned, converted = append(assigned, c.numbered("r", i)), append(converted, c.convert(t, fromGo, c.numbered("r", i)))
	}
	if fails {
		assigned = append(assigned, err)
	}
	call := callee.Call(passed...)
	if assigned != nil {
		call = jen.List(assigned...).Op("=").Add(call)
	}
	body = append(body,
		bind("Outside").Call(c.in(), jen.Lit(name), jen.Func().Params().Params(jen.Add(err).Error()).Block(call, jen.Return(err))),
		jen.Return(c.oneValue(converted)))
	return c.funcLiteral(name, fixed, s.Variadic(), body)
}

// funcLiteral returns a bind.Func whose Body has these statements.
func (b *Binder) funcLiteral(name string, params int, variadic bool, body []jen.Code) *jen.Statement {
	fields := []jen.Code{jen.Id("Name").Op(":").Lit(name), jen.Id("Params").Op(":").Lit(params)}
	if variadic {
		fields = append(fields, jen.Id("Variadic").Op(":").True())
	}
	function := jen.Func().Params(b.inParam(), b.local("arguments").Index().Add(bind("Value"))).Add(bind("Value")).Block(body...)
	return bind("Func").Values(append(fields, jen.Id("Body").Op(":").Add(function))...)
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
		arguments = append(arguments, c.convert(t, fromGo, params[i]))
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
	way, call := "MustCallback", c.local("enter").Call(jen.Func().Params().Block(c.callBQN(c.v(), s, params)))
	_, fails := results(s)
	if fails {
		way, call = "Callback", c.local("err").Op("=").Add(call)
	}
	body := []jen.Code{call}
	if s.Results().Len() > 0 {
		body = append(body, jen.Return())
	}
	return []jen.Code{
		jen.If(bind("IsNil").Call(c.v())).Block(jen.Return(jen.Nil())),
		bind("NeedFunction").Types(c.name(t)).Call(c.v()),
		c.local("enter").Op(":=").Add(bind(way)).Call(c.in()),
		jen.Return(jen.Func().Add(c.header(s, params, fails)).Block(body...)),
	}
}
