package gobind

import (
	"fmt"
	"go/types"

	"github.com/bqnc/bqnc/internal/value/core"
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

// atom returns the name of t's converters in rt/bind, if it has ones that need no others.
func (c *converter) atom(t types.Type, d direction) string {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		if obj := named.Obj(); obj.Name() == "Value" && obj.Pkg().Path() == rtPath {
			return "Value"
		}
	}
	if i, ok := types.Unalias(t).(*types.Interface); ok && i.Empty() && c.objects {
		return "Any"
	}
	basic, ok := t.Underlying().(*types.Basic)
	switch {
	case !ok:
		return ""
	case basic.Name() == "rune" || basic.Kind() == types.UntypedRune:
		return "Rune"
	case basic.Kind() == types.Uint8 && d == toGo:
		return "Byte"
	case basic.Info()&types.IsInteger != 0:
		return "Integer"
	case basic.Info()&types.IsFloat != 0:
		return "Float"
	case basic.Info()&types.IsBoolean != 0:
		return "Bool"
	case basic.Info()&types.IsString != 0:
		return "String"
	}
	return ""
}

// isObject reports whether a value of t stays a Go value, seen through its methods and fields.
func (c *converter) isObject(t types.Type) bool {
	if !c.objects {
		return false
	}
	hasMethods := func() bool {
		for method := range types.NewMethodSet(t).Methods() {
			if method.Obj().Exported() {
				return true
			}
		}
		return false
	}
	switch u := t.Underlying().(type) {
	case *types.Struct, *types.Interface:
		return true
	case *types.Pointer:
		return isStruct(u.Elem()) || hasMethods()
	case *types.Slice, *types.Map, *types.Array:
		return hasMethods()
	}
	return false
}

func isStruct(t types.Type) bool {
	_, ok := t.Underlying().(*types.Struct)
	return ok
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
}

func (c *converter) newChecker() *checker { return &checker{c, map[string]bool{}} }

func key(t types.Type, d direction) string { return string(d) + " " + types.TypeString(t, nil) }

func (c *checker) refuse(t types.Type, why string) error {
	return fmt.Errorf("the Go type %s cannot be converted%s", c.describe(t), why)
}

func (c *checker) check(t types.Type, d direction) error {
	if c.seen[key(t, d)] {
		return nil
	}
	c.seen[key(t, d)] = true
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
		if isStruct(u.Elem()) {
			return c.check(u.Elem(), d)
		}
	case *types.Struct:
		return c.fields(t, u, d)
	case *types.Signature:
		if _, fails := results(u); d == toGo && !fails && !c.objects {
			return c.refuse(t, ": a function that comes from BQN can fail, so its last result must be an error")
		}
		return c.signature(u, d.reverse(), d)
	case *types.Interface:
		return c.refuse(t, "; rt.Value can stand for any BQN value")
	}
	return c.refuse(t, "")
}

func (c *checker) fields(t types.Type, s *types.Struct, d direction) error {
	names := map[string]string{}
	for _, field := range dataFields(s) {
		name := core.Normalize(field.Name())
		if !c.visible(field) {
			return c.refuse(t, ": its field "+field.Name()+" is private to its package")
		} else if names[name] != "" {
			return c.refuse(t, ": its fields "+names[name]+" and "+field.Name()+" are one name in BQN")
		} else if err := c.check(field.Type(), d); err != nil {
			return fmt.Errorf("field %s of %s: %w", field.Name(), c.describe(t), err)
		}
		names[name] = field.Name()
	}
	return nil
}

func dataFields(s *types.Struct) (fields []*types.Var) {
	for field := range s.Fields() {
		if field.Name() != "_" {
			fields = append(fields, field)
		}
	}
	return fields
}

func (c *checker) signature(s *types.Signature, params, result direction) error {
	for _, t := range typesOf(s.Params()) {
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
	if s.TypeParams().Len() > 0 {
		return fmt.Errorf("the Go type %s cannot be converted: it is generic", c.describe(s))
	}
	return c.newChecker().signature(s, toGo, fromGo)
}
