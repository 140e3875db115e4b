package gobind

import (
	"errors"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"
)

// Go instantiates only when it compiles, so a generic function is bound at a few type
// arguments, and a call takes the first that its arguments convert to. A type parameter
// whose constraint spells out its form, as S ~[]E does, follows from the others.

// maxInstances bounds the instances of one function.
const maxInstances = 16

var (
	anyType  = types.Universe.Lookup("any").Type()
	runeType = types.Universe.Lookup("rune").Type()
)

// generic returns the member for a generic function.
func (c *converter) generic(f *types.Func) *member {
	m := &member{name: f.Name(), title: f.Pkg().Name() + "." + f.Name()}
	m.code = func() jen.Code {
		var instances []jen.Code
		why := errors.New("it is generic, and no type that BQN values convert to satisfies its constraints")
		for _, arguments := range typeArguments(f.Signature().TypeParams(), typesOf(f.Signature().Params())) {
			instance, err := types.Instantiate(nil, f.Signature(), arguments, true)
			if err != nil {
				continue
			} else if err := c.checkCallable(instance.(*types.Signature)); err != nil {
				why = err
			} else if !slices.ContainsFunc(arguments, func(t types.Type) bool { return !c.nameable(t) }) {
				callee := c.qualified(f).TypesFunc(func(g *jen.Group) {
					for _, t := range arguments {
						g.Add(c.name(t))
					}
				})
				instances = append(instances, jen.Line().Add(c.instanceFunc(m.title, instance.(*types.Signature), callee)))
			}
		}
		if instances == nil {
			return unusable(m.title, why).Dot("Value").Call()
		}
		return bind("Generic").Call(instances...).Dot("Value").Call()
	}
	return m
}

// typeArguments returns the lists of type arguments to try, for a function with these parameters.
func typeArguments(typeParams *types.TypeParamList, params []types.Type) (lists [][]types.Type) {
	all := slices.Collect(typeParams.TypeParams())
	choices := []map[*types.TypeParam]types.Type{{}}
	for _, p := range all {
		if formOf(p) != nil {
			continue
		}
		options := candidates(p)
		// Only data tells types apart. With none to go by, or too many instances, the most general is taken.
		decided := slices.ContainsFunc(params, func(t types.Type) bool { return hasData(t, p, len(all)) })
		if !decided || len(choices)*len(options) > maxInstances {
			if slices.Contains(options, anyType) {
				options = []types.Type{anyType}
			}
			options = options[:min(len(options), 1)]
		}
		var extended []map[*types.TypeParam]types.Type
		for _, chosen := range choices {
			for _, t := range options {
				choice := map[*types.TypeParam]types.Type{p: t}
				for other, u := range chosen {
					choice[other] = u
				}
				extended = append(extended, choice)
			}
		}
		choices = extended
	}
	for _, chosen := range choices {
		var list []types.Type
		for _, p := range all {
			list = append(list, substitute(p, chosen, 4*len(all)))
		}
		if !slices.Contains(list, nil) {
			lists = append(lists, list)
		}
	}
	return lists
}

// candidates returns the types to try for p, the most particular first.
func candidates(p *types.TypeParam) []types.Type {
	constraint := p.Constraint().Underlying().(*types.Interface)
	list := []types.Type{types.Typ[types.Float64], types.Typ[types.Int], types.Typ[types.String], runeType}
	if types.Satisfies(anyType, constraint) {
		return append(slices.Delete(list, 1, 2), anyType)
	} else if constraint.IsMethodSet() {
		return []types.Type{p.Constraint()}
	}
	list = slices.DeleteFunc(list, func(t types.Type) bool { return !types.Satisfies(t, constraint) })
	if len(list) > 0 {
		return list
	}
	for _, t := range []types.BasicKind{types.Int64, types.Uint64, types.Float32, types.Uint32, types.Uint8, types.Bool} {
		if types.Satisfies(types.Typ[t], constraint) {
			return []types.Type{types.Typ[t]}
		}
	}
	return nil
}

// formOf returns the one type that p's constraint lists, or nil.
func formOf(p *types.TypeParam) types.Type {
	constraint := p.Constraint().Underlying().(*types.Interface)
	if constraint.NumEmbeddeds() != 1 {
		return nil
	}
	t := constraint.EmbeddedType(0)
	if union, ok := t.(*types.Union); ok && union.Len() > 1 {
		return nil
	} else if ok {
		t = union.Term(0).Type()
	}
	if types.IsInterface(t) {
		return nil
	}
	return t
}

// hasData reports whether a value of t has values of p in it, other than as a function's parameters and results.
func hasData(t types.Type, p *types.TypeParam, depth int) bool {
	if q, ok := t.(*types.TypeParam); ok {
		return q == p || depth > 0 && formOf(q) != nil && hasData(formOf(q), p, depth-1)
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		_, isFunc := t.Underlying().(*types.Signature)
		return (!isFunc || yielded(t) != nil) && slices.ContainsFunc(slices.Collect(named.TypeArgs().Types()),
			func(argument types.Type) bool { return hasData(argument, p, depth) })
	}
	if m, ok := t.(*types.Map); ok && hasData(m.Key(), p, depth) {
		return true
	}
	container, ok := t.(interface{ Elem() types.Type })
	return ok && hasData(container.Elem(), p, depth)
}

// substitute returns t with each type parameter replaced, or nil if it cannot.
func substitute(t types.Type, chosen map[*types.TypeParam]types.Type, depth int) types.Type {
	var parts []types.Type
	var rebuild func() types.Type
	switch t := t.(type) {
	case *types.TypeParam:
		if chosen[t] != nil || depth == 0 {
			return chosen[t]
		}
		return substitute(formOf(t), chosen, depth-1)
	case *types.Slice:
		parts, rebuild = []types.Type{t.Elem()}, func() types.Type { return types.NewSlice(parts[0]) }
	case *types.Pointer:
		parts, rebuild = []types.Type{t.Elem()}, func() types.Type { return types.NewPointer(parts[0]) }
	case *types.Chan:
		parts, rebuild = []types.Type{t.Elem()}, func() types.Type { return types.NewChan(t.Dir(), parts[0]) }
	case *types.Map:
		parts, rebuild = []types.Type{t.Key(), t.Elem()}, func() types.Type { return types.NewMap(parts[0], parts[1]) }
	default:
		return t
	}
	for i, part := range parts {
		if parts[i] = substitute(part, chosen, depth); parts[i] == nil {
			return nil
		}
	}
	return rebuild()
}
