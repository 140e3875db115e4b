package gobind

import (
	"cmp"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// State is what a call can leave behind, or what could differ between two runs of the files. An export
// that reaches none can run in any instance, if the files can be run again unnoticed. These count:
//
//	a change of a variable   by a block that may run after the variable's own has returned,
//	                         if that one is a file, or may run while the files do
//	a system value           unless it is pure, or is used only in calls and keeps nothing between them
//	•Go, a computed import   always

var (
	pureValues = []string{"while", "currenterror", "args", "name", "exit", "repr", "fmt", "parsefloat", "toutf8", "fromutf8",
		"platform", "listsys", "type", "glyph", "source", "decompose", "ns", "cmp", "delay", "math", "bit", "bloq"}
	valuesPureInCalls = []string{"hashmap", "makerand", "rand", "unixtime", "timed", "maxtime"}
	repeatableValues  = []string{"hashmap", "makerand"}
	hashMapReaders    = []string{"count", "keys", "values", "has", "get"}
)

// A survey is what a program's state is.
type survey struct {
	*flow
	early  map[*ir.Instr]bool // may run while the files do
	causes []*ir.Instr
}

func newSurvey(p *ir.Program) *survey {
	s := &survey{flow: newFlow(p)}
	var called []*ir.Var
	for _, unit := range p.Units {
		unit.Main.Body.WalkLocal(func(in *ir.Instr) {
			if in.Op == ir.Call || in.Op == ir.Import || in.Op == ir.Apply && in.Args[0].Const == nil {
				called = append(called, in.Args...)
			}
		})
	}
	s.early = s.reach(called...)
	p.Walk(func(in *ir.Instr) {
		if s.isState(in) {
			s.causes = append(s.causes, in)
		}
	})
	return s
}

func (s *survey) isState(in *ir.Instr) bool {
	switch in.Op {
	case ir.Store:
		return s.changesLasting(in) && !s.runsDuring(in, s.owner[in.Var], map[*ir.Instr]bool{})
	case ir.System:
		if in.Text == "hashmap" && s.early[in] {
			return !s.onlyUsed(in.Dst, s.isHarmlessHashMap)
		}
		return !slices.Contains(pureValues, in.Text) && (s.early[in] || !slices.Contains(valuesPureInCalls, in.Text))
	case ir.Import:
		return in.Unit == nil
	}
	return in.Op == ir.Go
}

// changesLasting reports whether in changes, from an inner block, a variable that may be made while the files run.
func (s *survey) changesLasting(in *ir.Instr) bool {
	owner := s.owner[in.Var]
	return in.Op == ir.Store && s.within[in] != owner && (owner == nil || s.early[owner])
}

// isHarmlessHashMap reports whether a use of •HashMap makes a map in a call, or one that is only read.
func (s *survey) isHarmlessHashMap(u use) bool {
	if u.in.Op == ir.Apply && u.in.Args[0].Glyph() == '˜' {
		return s.onlyUsed(u.in.Dst, s.isHarmlessHashMap)
	}
	reads := func(u use) bool { return u.in.Op == ir.Get && slices.Contains(hashMapReaders, u.in.Text) }
	return s.within[u.in] != nil && !s.early[u.in] || u.in.Op == ir.Call && u.index == 0 && s.onlyUsed(u.in.Dst, reads)
}

// runsDuring reports whether in can run only while the enclosing block does. assumed has the blocks already asked about.
func (s *survey) runsDuring(in, block *ir.Instr, assumed map[*ir.Instr]bool) bool {
	for inner := s.within[in]; inner != block; inner = s.within[inner] {
		if !assumed[inner] {
			assumed[inner] = true
			if !s.isOnlyCalled(inner, assumed) {
				return false
			}
		}
	}
	return true
}

// isOnlyCalled reports whether nothing is done with a block but to call it, while the one around it runs.
func (s *survey) isOnlyCalled(block *ir.Instr, assumed map[*ir.Instr]bool) bool {
	var calls func(u use) bool
	choice := func(u use) bool {
		return u.in.Op == ir.Apply && u.in.Args[0].Glyph() == '◶' && u.index == 2 && calls(u)
	}
	calls = func(u use) bool {
		switch in := u.in; in.Op {
		case ir.Call:
			return u.index == 0 && s.runsDuring(in, s.within[block], assumed)
		case ir.List:
			return s.onlyUsed(in.Dst, choice)
		case ir.Apply:
			made, _ := s.origin(in.Args[0])
			glyph := in.Args[0].Glyph()
			return (glyph != 0 && glyph != '˙' || made != nil && made.Op == ir.System && made.Text == "while") && s.onlyUsed(in.Dst, calls)
		}
		return u.in.Op == ir.Train && s.onlyUsed(u.in.Dst, calls)
	}
	leaksSelf := func(e *ir.Entry) bool { return !s.onlyUsed(e.Self, calls) }
	return block.Func.Class == core.ClassFunction && s.onlyUsed(block.Dst, calls) && !slices.ContainsFunc(block.Func.Entries(), leaksSelf)
}

// startingEffect returns state that running the files again would disturb, or make differently, or nil if there is none.
func (s *survey) startingEffect() *ir.Instr {
	for _, in := range s.causes {
		repeatable := in.Op == ir.Store || in.Op == ir.System && slices.Contains(repeatableValues, in.Text)
		if !repeatable && (s.early[in] || in.Op == ir.Import && s.within[in] == nil) {
			return in
		}
	}
	return nil
}

// stateOf returns the first state that a call of the variable's value may use, or nil if there is none.
// Such a call can put nothing where a later one finds it.
func (s *survey) stateOf(export *ir.Var) (first *ir.Instr) {
	if len(s.causes) == 0 {
		return nil
	}
	reached := s.reach(export)
	s.Walk(func(in *ir.Instr) {
		// reach does not follow what a block was given to store, even while the files ran.
		if first == nil && reached[in] && (s.changesLasting(in) || slices.Contains(s.causes, in)) {
			first = in
		}
	})
	return first
}

// describeState completes a sentence about code that has this state.
func describeState(in *ir.Instr) string {
	switch in.Op {
	case ir.Store:
		return "uses the variable " + in.Var.Name + ", which changes"
	case ir.System:
		entry, _ := stdlib.Lookup(in.Text)
		return "uses " + cmp.Or(entry.Spelling, "•"+in.Text)
	case ir.Go:
		return "uses •Go"
	}
	return "imports a file by a computed name"
}
