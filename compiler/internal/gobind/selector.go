package gobind

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// A value of a named number, string or func type is an ordinary BQN value, which has no fields.
// So reading one of its methods is rewritten as a call of a selector, for a type that is chosen now:
//
//	the value's own, if that is known
//	that which Go functions and fields give, if they have the name of the one that gave the value
//	the only one in the program that has the method

// noteSource records that a Go function or field of this name gives a t.
func (c *converter) noteSource(name string, t types.Type) {
	if c.objects && !c.isObject(t) && !isChannel(t) && hasMethods(t) && c.nameable(t) &&
		!slices.ContainsFunc(c.sources[name], func(u types.Type) bool { return types.Identical(t, u) }) {
		c.sources[name] = append(c.sources[name], t)
	}
}

// anySource is the name under which every such type is noted.
const anySource = ""

// bindSelectors rewrites the reads that may be of such a method.
func (r *reader) bindSelectors() {
	selectors := map[*ir.Instr]string{}
	r.Walk(func(in *ir.Instr) {
		if in.Op != ir.Get {
			return
		}
		if receivers := r.receivers(in); len(receivers) > 0 {
			selectors[in] = r.selector(in.Text, receivers)
		}
	})
	r.EachBody(func(b *ir.Body) {
		for i := 0; i < len(b.Instrs); i++ {
			if in := b.Instrs[i]; selectors[in] != "" {
				made := &ir.Instr{Op: ir.Go, Dst: &ir.Var{}, Text: "." + selectors[in], Site: in.Site}
				r.GoBindings[made.Text] = selectors[in]
				in.Op, in.Args, in.Text = ir.Call, []*ir.Var{made.Dst, ir.Nothing(), in.Args[0]}, ""
				b.Instrs = slices.Insert(b.Instrs, i, made)
				i++
			}
		}
	})
}

// receivers returns the types whose method a Get may be reading.
func (r *reader) receivers(get *ir.Instr) []types.Type {
	having := func(list ...types.Type) []types.Type {
		return slices.DeleteFunc(slices.Clone(list), func(t types.Type) bool { return find(r.methodsOf(t), get.Text) == nil })
	}
	switch k := r.value(get.Args[0]); {
	case k.form == object || k.form == namespace:
		return nil
	case k.goType != nil && r.nameable(k.goType):
		return having(k.goType)
	}
	source, _ := r.origin(get.Args[0])
	if source != nil && source.Op == ir.Call {
		source, _ = r.origin(source.Args[0])
	}
	if source != nil && (source.Op == ir.Get || source.Op == ir.Item) {
		if list := having(r.sources[source.Text]...); len(list) > 0 {
			return list
		}
	}
	return having(r.sources[anySource]...)
}

// selector declares the function that makes a selector, and returns its name.
func (r *reader) selector(field string, receivers []types.Type) string {
	m := find(r.methodsOf(receivers[0]), field)
	var names []string
	for _, t := range receivers {
		names = append(names, r.describe(t))
	}
	k := fmt.Sprint("select ", field, receivers)
	r.once(k, "select"+m.name, func(name string, decl *jen.Statement) {
		var body []jen.Code
		if len(receivers) > 1 {
			why := fmt.Errorf("the value could be a Go %s; say which, as in (%s 𝕩).%s", strings.Join(names, " or "), names[0], m.name)
			body = append(body, jen.Return(unusable(m.name, why).Dot("Value").Call()))
		} else {
			body = append(body,
				r.v().Op(":=").Add(bind("Argument")).Call(r.in(), jen.Lit(m.title), r.local("receiver"), r.function(receivers[0], toGo)),
				jen.Id("_").Op("=").Add(r.v()), jen.Return(m.code()))
		}
		method := jen.Func().Params(r.inParam(), r.local("receiver").Add(bind("Value"))).Add(bind("Value")).Block(body...)
		decl.Func().Id(name).Params(jen.Op("*").Add(bind("Instance"))).Add(bind("Value")).Block(jen.Return(bind("Selector").Call(jen.Lit(field), method)))
	})
	return r.made[k]
}
