package gobind

import (
	"fmt"
	"go/types"
	"slices"
)

// A direction is the way that a value crosses, named as the converters are.
type direction string

const (
	fromGo direction = "From"
	toGo   direction = "To"
)

func (d direction) reverse() direction {
	if d == fromGo {
		return toGo
	}
	return fromGo
}

// isNamed reports whether t is the type of this name in a package, or an instance of it.
func isNamed(t types.Type, path, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == path
}

// atom returns the name of t's converter in rt/bind, less its direction, if it has one that needs no others.
func (c *converter) atom(t types.Type, d direction) string {
	switch _, unnamed := types.Unalias(t).(*types.Interface); {
	case isNamed(t, rtPath, "Value"):
		return "Value"
	case unnamed && isEmptyInterface(t) && (c.objects || d == toGo):
		return "Any"
	case unnamed && isEmptyInterface(t):
		return "Data"
	case !c.objects && isNamed(t, "time", "Time"):
		return "Time"
	case !c.objects && isNamed(t, "time", "Duration"):
		return map[direction]string{fromGo: "Wide", toGo: "Duration"}[d]
	}
	basic, ok := t.Underlying().(*types.Basic)
	wide := []types.BasicKind{types.Int, types.Int64, types.Uint, types.Uint64, types.Uintptr}
	switch {
	case !ok:
		return ""
	case basic.Name() == "rune" || basic.Kind() == types.UntypedRune:
		return "Rune"
	case basic.Kind() == types.Uint8 && d == toGo:
		return "Byte"
	case c.objects && d == fromGo && slices.Contains(wide, basic.Kind()):
		return "Wide"
	case basic.Info()&types.IsInteger != 0:
		return "Integer"
	case basic.Info()&types.IsFloat != 0:
		return map[direction]string{fromGo: "Float", toGo: "Rounded"}[d]
	case basic.Info()&types.IsBoolean != 0:
		return "Bool"
	case basic.Info()&types.IsString != 0:
		return "String"
	}
	return ""
}

// isObject reports whether a value of t stays a Go value, seen through its methods and fields.
func (c *converter) isObject(t types.Type) bool {
	if !c.objects || isNamed(t, rtPath, "Value") {
		return false
	}
	switch t.Underlying().(type) {
	case *types.Struct, *types.Pointer:
		return true
	case *types.Interface:
		return !isEmptyInterface(t)
	case *types.Slice, *types.Map, *types.Array:
		return hasMethods(t)
	}
	return false
}

func hasMethods(t types.Type) bool {
	for method := range types.NewMethodSet(t).Methods() {
		if method.Obj().Exported() {
			return true
		}
	}
	return false
}

func is[T types.Type](t types.Type) bool {
	_, ok := t.Underlying().(T)
	return ok
}

var isStruct, isSlice, isChannel = is[*types.Struct], is[*types.Slice], is[*types.Chan]

func isEmptyInterface(t types.Type) bool {
	i, ok := t.Underlying().(*types.Interface)
	return ok && i.Empty()
}

// matrixData returns the type of the Data of an rt.Matrix, or nil for any other type.
func (c *converter) matrixData(t types.Type) types.Type {
	if c.objects || !isNamed(t, rtPath, "Matrix") {
		return nil
	}
	return types.NewSlice(types.Unalias(t).(*types.Named).TypeArgs().At(0))
}

// timeBehind returns time.Time if t is that, or is defined as it, and otherwise nil.
func (c *converter) timeBehind(t types.Type) types.Type {
	s, ok := t.Underlying().(*types.Struct)
	if c.objects || !ok || s.NumFields() == 0 || s.Field(0).Pkg().Path() != "time" {
		return nil
	}
	if time := s.Field(0).Pkg().Scope().Lookup("Time"); time != nil && types.Identical(s, time.Type().Underlying()) {
		return time.Type()
	}
	return nil
}

// yielded returns what an iterator yields, or nil if t is not one.
func yielded(t types.Type) *types.Tuple {
	if s, ok := t.Underlying().(*types.Signature); ok && s.Params().Len() == 1 && s.Results().Len() == 0 {
		if yield, ok := s.Params().At(0).Type().(*types.Signature); ok && yield.Results().Len() == 1 && yield.Results().At(0).Type() == types.Typ[types.Bool] {
			return yield.Params()
		}
	}
	return nil
}

// check returns why t cannot cross in direction d, or nil if it can.
func (c *converter) check(t types.Type, d direction) error {
	// A result is passed straight to its converter, so its type need not be written.
	if d == fromGo && (c.atom(t, d) != "" || c.isObject(t)) {
		return nil
	}
	return c.newChecker().check(t, d)
}

// A checker walks one type, which may refer to itself.
type checker struct {
	*converter
	seen map[string]bool
	// shares means that Go may get something that lives in the instance, and callsGo that BQN may get a Go function.
	shares, callsGo bool
}

func (c *converter) newChecker() *checker { return &checker{converter: c, seen: map[string]bool{}} }

func key(t types.Type, d direction) string { return string(d) + " " + types.TypeString(t, nil) }

func (c *checker) refuse(t types.Type, why string) error {
	return fmt.Errorf("the Go type %s cannot be converted%s", c.describe(t), why)
}

func (c *checker) check(t types.Type, d direction) error {
	if c.seen[key(t, d)] {
		return nil
	}
	c.seen[key(t, d)] = true
	c.shares = c.shares || c.atom(t, d) == "Value"
	if c.atom(t, d) == "" && !c.isObject(t) {
		if err := c.parts(t, d); err != nil {
			return err
		}
	}
	if !c.nameable(t) {
		return c.refuse(t, ": generated code cannot name it")
	}
	return nil
}

// parts checks what a composite type is made of.
func (c *checker) parts(t types.Type, d direction) error {
	if data := c.matrixData(t); data != nil {
		return c.check(data, d)
	} else if c.timeBehind(t) != nil {
		return nil
	}
	switch u := t.Underlying().(type) {
	case *types.Slice:
		return c.check(u.Elem(), d)
	case *types.Array:
		return c.check(u.Elem(), d)
	case *types.Map:
		if key, ok := u.Key().Underlying().(*types.Basic); !ok || key.Info()&types.IsOrdered == 0 {
			return c.refuse(t, ": its keys are not numbers, runes or strings")
		} else if err := c.check(u.Key(), d); err != nil {
			return err
		}
		return c.check(u.Elem(), d)
	case *types.Pointer:
		return c.check(u.Elem(), d)
	case *types.Chan:
		if c.objects {
			return nil
		}
	case *types.Struct:
		return c.fields(t, u, d)
	case *types.Signature:
		if _, fails := results(u); d == toGo && !fails && !c.objects {
			return c.refuse(t, ": a function that comes from BQN can fail, so its last result must be an error")
		}
		c.shares, c.callsGo = c.shares || d == toGo, c.callsGo || d == fromGo
		return c.signature(u, d.reverse(), d)
	case *types.Interface:
		if u.Empty() {
			return nil
		} else if isNamed(t, "context", "Context") {
			return c.refuse(t, ": only the first parameter can be a context")
		}
		return c.refuse(t, "; rt.Value can stand for any BQN value")
	}
	return c.refuse(t, "")
}

func (c *checker) signature(s *types.Signature, params, result direction) error {
	for _, t := range typesOf(s.Params())[c.contexts(s):] {
		if err := c.check(t, params); err != nil {
			return err
		}
	}
	values, _ := results(s)
	for _, t := range values {
		if err := c.check(t, result); err != nil {
			return err
		}
	}
	return nil
}

// checkCallable returns why BQN cannot call a Go function, or nil if it can.
func (c *converter) checkCallable(s *types.Signature) error {
	return c.newChecker().signature(s, toGo, fromGo)
}

// contexts returns 1 if the first parameter is a context that is kept from BQN, and otherwise 0.
func (c *converter) contexts(s *types.Signature) int {
	if !c.objects && s.Params().Len() > 0 && isNamed(s.Params().At(0).Type(), "context", "Context") {
		return 1
	}
	return 0
}
