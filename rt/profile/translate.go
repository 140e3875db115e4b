package profile

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A line is a place in the profile. One with no source stands for time that no
// BQN code was waiting on directly: the collector's, and the worker threads'.
type line struct {
	source *core.Source
	number int
	block  string
}

// A translator builds the BQN profile.
type translator struct {
	program *core.Program
	root    string
	blocks  []Block

	out       *profile.Profile
	functions map[line]*profile.Function // by a line whose number is 0
	locations map[line]*profile.Location
	spent     map[line]time.Duration
	total     time.Duration
}

func newTranslator(p *core.Program, root string, blocks []Block) *translator {
	return &translator{program: p, root: root, blocks: blocks,
		functions: map[line]*profile.Function{}, locations: map[line]*profile.Location{}, spent: map[line]time.Duration{}}
}

func (t *translator) translate(in *profile.Profile) *profile.Profile {
	t.out = &profile.Profile{SampleType: in.SampleType, PeriodType: in.PeriodType, Period: in.Period,
		TimeNanos: in.TimeNanos, DurationNanos: in.DurationNanos,
		Mapping: []*profile.Mapping{{ID: 1, File: t.program.Units[0].Path, HasFunctions: true, HasFilenames: true, HasLineNumbers: true}}}
	for _, sample := range in.Sample {
		stack := t.stack(sample)
		translated := &profile.Sample{Value: sample.Value}
		for _, l := range stack {
			translated.Location = append(translated.Location, t.location(l))
		}
		t.out.Sample = append(t.out.Sample, translated)
		cost := time.Duration(sample.Value[len(sample.Value)-1])
		t.spent[stack[0]] += cost
		t.total += cost
	}
	return t.out.Compact()
}

// stack returns the BQN lines of a sample, innermost first.
func (t *translator) stack(sample *profile.Sample) (stack []line) {
	for _, location := range sample.Location {
		for _, frame := range location.Line {
			for _, span := range t.program.Locate(runtime.Frame{File: frame.Function.Filename, Line: int(frame.Line)}, "", 0) {
				stack = append(stack, line{span.Source, span.Line(), t.blockAt(span)})
			}
		}
	}
	if stack == nil {
		return []line{{block: "(runtime)"}}
	}
	return stack
}

// blockAt names the innermost named block around span, or else its file.
func (t *translator) blockAt(span core.Span) string {
	for _, b := range slices.Backward(t.blocks) { // a block is listed before those inside it
		if t.program.Units[b.Unit].Source == span.Source && b.Start < span.Start && span.Start < b.End {
			return b.Name
		}
	}
	return span.Source.Name
}

func (t *translator) location(l line) *profile.Location {
	if t.locations[l] == nil {
		t.locations[l] = &profile.Location{ID: uint64(len(t.locations) + 1), Mapping: t.out.Mapping[0],
			Line: []profile.Line{{Function: t.function(line{l.source, 0, l.block}), Line: int64(l.number)}}}
		t.out.Location = append(t.out.Location, t.locations[l])
	}
	return t.locations[l]
}

func (t *translator) function(l line) *profile.Function {
	if t.functions[l] == nil {
		f := &profile.Function{ID: uint64(len(t.functions) + 1), Name: l.block}
		if l.source != nil {
			if f.Filename = filepath.FromSlash(l.source.Name); !filepath.IsAbs(f.Filename) {
				f.Filename = filepath.Join(t.root, f.Filename)
			}
		}
		t.functions[l], t.out.Function = f, append(t.out.Function, f)
	}
	return t.functions[l]
}

const hottestShown = 10

func (t *translator) printHottest(w io.Writer) {
	if t.total == 0 {
		fmt.Fprintln(w, "profile: the run was too short for any samples")
		return
	}
	lines := slices.SortedFunc(maps.Keys(t.spent), func(a, b line) int {
		return cmp.Or(cmp.Compare(t.spent[b], t.spent[a]), cmp.Compare(a.number, b.number))
	})
	fmt.Fprintf(w, "profile: %.2f s of processor time; the hottest lines are\n", t.total.Seconds())
	for _, l := range lines[:min(len(lines), hottestShown)] {
		fmt.Fprintf(w, "%6.1f%%  %s\n", 100*t.spent[l].Seconds()/t.total.Seconds(), l)
	}
}

// String returns the place, the block's name and the start of the source line.
func (l line) String() string {
	if l.source == nil {
		return l.block
	}
	place := fmt.Sprintf("%s:%d", l.source.Name, l.number)
	if l.block != l.source.Name {
		place += " in " + l.block
	}
	text := strings.SplitN(l.source.Text, "\n", l.number+1)[l.number-1]
	return fmt.Sprintf("%-28s %.60s", place, strings.TrimSpace(text))
}
