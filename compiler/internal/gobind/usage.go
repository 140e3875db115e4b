package gobind

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/compiler/internal/resolve"
	"github.com/bqnc/bqnc/internal/value/core"
)

// checkUsage returns the reads and calls of Go that are sure to fail. A call
// that the program may be making in order to catch its error gets a warning.
func (r *reader) checkUsage() (faults []error) {
	r.Walk(func(in *ir.Instr) {
		switch {
		case in.Op == ir.Get || in.Op == ir.Item && !in.Soft && in.Text != "":
			if why := r.checkRead(in); why != "" {
				faults = append(faults, load.At(in.Site.Span, "•Go: %s", why))
			}
		case in.Op == ir.Call:
			if why := r.checkCall(in); why != "" && r.mayBeCaught(in) {
				r.Warnings = append(r.Warnings, fmt.Sprintf("%s: warning: %s", in.Site.Span, why))
			} else if why != "" {
				faults = append(faults, load.At(in.Site.Span, "•Go: %s", why))
			}
		}
	})
	return faults
}

func (r *reader) checkRead(in *ir.Instr) string {
	k := r.value(in.Args[0])
	isWide := k.form == number && k.goType != nil && r.atom(k.goType, fromGo) == "Wide" && (in.Text == "nearest" || in.Text == "digits")
	if k.form != object && (k.goType == nil || in.Op == ir.Item || isWide) {
		return ""
	}
	members := r.membersOfKnown(k)
	if m := find(members, in.Text); m != nil && m.fault != nil {
		return fmt.Sprintf("%s cannot be read: %v", m.title, m.fault)
	} else if m != nil {
		return ""
	}
	var names []string
	for _, m := range members {
		names = append(names, m.name)
	}
	name := in.Site.Span.Text()
	if core.Normalize(name) != in.Text {
		name = in.Text // the place is that of an alias
	}
	if nearest := resolve.Nearest(in.Text, names); nearest != "" {
		name += "; did you mean " + nearest + "?"
	}
	if k.goType == nil {
		return "the package " + k.made.Text + " has no member " + name
	}
	return "the Go type " + r.describe(k.goType) + " has no field or method " + name
}

// checkCall follows bind.Func's rules for spreading arguments.
func (r *reader) checkCall(in *ir.Instr) string {
	callee, w, x := r.value(in.Args[0]).callee, in.Args[1], r.value(in.Args[2])
	if callee == nil || w.MaybeNothing || in.Args[2].MaybeNothing {
		return ""
	}
	s := callee.call
	if err := r.checkCallable(s); err != nil {
		return callee.title + " cannot be called from BQN: " + err.Error()
	}
	fixed, atLeast := s.Params().Len(), ""
	if s.Variadic() {
		fixed, atLeast = fixed-1, "at least "
	}
	arguments := x.items
	allChars := len(x.items) > 0 && !slices.ContainsFunc(x.items, func(k known) bool { return k.form != character && k.form != unknown })
	switch {
	case !w.Is(ir.ConstNothing) && (fixed != 2 || s.Variadic()):
		return fmt.Sprintf("%s takes no left argument: its parameters are %s", callee.title, r.describe(s.Params()))
	case !w.Is(ir.ConstNothing):
		arguments = []known{r.value(w), x}
	case !s.Variadic() && fixed <= 1:
		arguments = []known{x}[:fixed]
	case x.form == unknown || s.Variadic() && fixed <= 1 && (allChars || fixed == 0 && x.form == character):
		return ""
	case s.Variadic() && fixed <= 1 && x.form != list:
		arguments = []known{x}
	case x.form == text && (x.constant == nil || len([]rune(x.constant.Text)) == fixed):
		return ""
	case len(arguments) < fixed || len(arguments) > fixed && !s.Variadic():
		return fmt.Sprintf("%s takes a list of %s%d arguments, %s, and is given %s", callee.title, atLeast, fixed, r.describe(s.Params()), r.show(x))
	}
	for i, k := range arguments {
		at := min(i, s.Params().Len()-1)
		t := s.Params().At(at).Type()
		if i >= fixed {
			t = t.(*types.Slice).Elem()
		}
		if !r.mayBe(k, t) {
			return fmt.Sprintf("%s: cannot convert %s to the Go type %s", parameterPlace(callee.title, s, at), r.show(k), r.describe(t))
		}
	}
	return ""
}

// mayBeCaught reports whether call is in a block that is given to ⎊, or to an operation that uses it.
func (r *reader) mayBeCaught(call *ir.Instr) (caught bool) {
	isCatch := func(in *ir.Instr) bool { return in.Op == ir.Apply && in.Args[0].Glyph() == '⎊' }
	catches := func(in *ir.Instr) bool {
		for inner := range r.reach(in.Args[0]) {
			if isCatch(inner) {
				return true
			}
		}
		return isCatch(in)
	}
	r.Walk(func(in *ir.Instr) {
		if !caught && r.within[call] != nil && (in.Op == ir.Apply || in.Op == ir.Call) {
			caught = catches(in) && r.reach(in.Args[1:]...)[call]
		}
	})
	return caught
}
