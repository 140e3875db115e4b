package gogen

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// timeline numbers a function's instructions in the order that they are written,
// so that questions about what happens between two of them are searches in lists.
type timeline struct {
	at      map[*ir.Instr]int
	instrAt map[int]*ir.Instr
	spans   map[*ir.Body]span
	last    int
	// uses has the times at which each temporary is used, writes those at which each
	// named variable changes, and callTimes those at which a block may run.
	uses, writes map[*ir.Var][]int
	callTimes    []int
	loopSpans    []span
	// loops means that the function has a tail call of itself.
	loops bool
}

// span is a body's time. Its result is used at end.
type span struct{ start, end int }

func newTimeline(r *routine) timeline {
	t := timeline{at: map[*ir.Instr]int{}, instrAt: map[int]*ir.Instr{}, spans: map[*ir.Body]span{}, uses: map[*ir.Var][]int{}, writes: map[*ir.Var][]int{}}
	if r.chunkOf != nil {
		t.add(r.instrs, nil)
	} else {
		t.add(r.instrs, r.entry.Body.Result)
	}
	return t
}

func (t *timeline) use(v *ir.Var) {
	if v != nil && v.Const == nil {
		t.uses[v] = append(t.uses[v], t.last)
	}
}

func (t *timeline) add(instrs []*ir.Instr, result *ir.Var) {
	for _, in := range instrs {
		t.last++
		t.at[in], t.instrAt[t.last] = t.last, in
		for _, arg := range in.Args {
			t.use(arg)
		}
		if in.Writes() {
			t.writes[in.Var] = append(t.writes[in.Var], t.last)
		}
		if in.RunsCode() {
			t.callTimes = append(t.callTimes, t.last)
		}
		t.loops = t.loops || in.Op == ir.Again
		for _, b := range in.Bodies {
			start := t.last
			t.add(b.Instrs, b.Result)
			if t.spans[b] = (span{start, t.last}); in.Op == ir.Loop {
				t.loopSpans = append(t.loopSpans, t.spans[b])
			}
		}
	}
	t.last++
	t.use(result)
}

// end returns the time at which an instruction and its bodies are over.
func (t *timeline) end(in *ir.Instr) int {
	if n := len(in.Bodies); n > 0 {
		return t.spans[in.Bodies[n-1]].end
	}
	return t.at[in]
}

// within reports whether any of the sorted times is after one time and no later than another.
func within(times []int, after, until int) bool {
	i, _ := slices.BinarySearch(times, after+1)
	return i < len(times) && times[i] <= until
}

// lastNeeded returns the time until which a temporary defined at def is needed.
func (t *timeline) lastNeeded(v *ir.Var, def int) int {
	uses := t.uses[v]
	if len(uses) == 0 {
		return def
	}
	last := uses[len(uses)-1]
	for _, loop := range t.loopSpans {
		if def <= loop.start && loop.start < last && last <= loop.end {
			last = loop.end
		}
	}
	return last
}
