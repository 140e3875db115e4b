package profile

import (
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A place is a frame of the profile: an expression, and the block that it is in. One with no source is a mode.
type place struct {
	core.Span
	block string
}

// A mode is how the code that a sample was waiting on is run.
type mode string

const (
	compiled  mode = "compiled"
	evaluated mode = "evaluated"
	walked    mode = "tree-walked"
	// background is time that no BQN code was waiting on directly: the collector's, and the worker threads'.
	background mode = "runtime"
)

func (m mode) place() place { return place{block: "(" + string(m) + ")"} }

// walker matches the runtime's functions that call the parts of a train or combinator.
var walker = regexp.MustCompile(`/(core\.(atop|fork)|modifier\.(Swap|Atop|Over|Before|After|Valences))[12]$`)

// A cost is time spent at an expression, in what it calls that is not compiled BQN.
type cost struct {
	place
	mode
}

// A translator builds the BQN profile.
type translator struct {
	program *core.Program
	root    string
	blocks  []Block

	out       *profile.Profile
	functions map[place]*profile.Function // by a place with no extent
	locations map[place]*profile.Location
	spent     map[cost]time.Duration
}

func newTranslator(p *core.Program, root string, blocks []Block) *translator {
	if p.Sampled != nil {
		p.Sampled.Units, p = p.Units, p.Sampled
	}
	return &translator{program: p, root: root, blocks: blocks,
		functions: map[place]*profile.Function{}, locations: map[place]*profile.Location{}, spent: map[cost]time.Duration{}}
}

func (t *translator) translate(in *profile.Profile) *profile.Profile {
	t.out = &profile.Profile{SampleType: in.SampleType, PeriodType: in.PeriodType, Period: in.Period,
		TimeNanos: in.TimeNanos, DurationNanos: in.DurationNanos,
		Mapping: []*profile.Mapping{{ID: 1, File: t.program.Units[0].Path, HasFunctions: true, HasFilenames: true, HasLineNumbers: true}}}
	for _, sample := range in.Sample {
		stack, m := t.stack(sample)
		t.spent[cost{stack[0], m}] += time.Duration(sample.Value[len(sample.Value)-1])
		if m == evaluated || m == walked {
			stack = slices.Insert(stack, 0, m.place())
		}
		translated := &profile.Sample{Value: sample.Value}
		for _, p := range stack {
			translated.Location = append(translated.Location, t.location(p))
		}
		t.out.Sample = append(t.out.Sample, translated)
	}
	return t.out.Compact()
}

// stack returns the BQN places of a sample, innermost first, and how the innermost code was being run.
func (t *translator) stack(sample *profile.Sample) (stack []place, m mode) {
	m = compiled
	for _, location := range sample.Location {
		for _, frame := range location.Line {
			switch name := frame.Function.Name; {
			case stack != nil:
			case strings.Contains(name, "/bqnc/compiler/"):
				m = evaluated
			case m == compiled && walker.MatchString(name):
				m = walked
			}
			for _, span := range t.program.Locate(runtime.Frame{File: frame.Function.Filename, Line: int(frame.Line)}, "", 0) {
				stack = append(stack, place{span, t.blockAt(span)})
			}
		}
	}
	if stack == nil {
		if m == compiled {
			m = background
		}
		stack = []place{background.place()} // or the stack was too deep to be recorded whole
	}
	return stack, m
}

// blockAt names the innermost named block around span, or else its file.
func (t *translator) blockAt(span core.Span) string {
	for _, b := range slices.Backward(t.blocks) { // a block is listed before those inside it
		if t.program.Units[b.Unit].Source == span.Source && b.Start <= span.Start && span.Start < b.End {
			return b.Name
		}
	}
	return span.Source.Name
}

func (t *translator) location(p place) *profile.Location {
	if t.locations[p] == nil {
		line := profile.Line{Function: t.function(place{core.Span{Source: p.Source}, p.block})}
		if p.Source != nil {
			line.Line, line.Column = int64(p.Line()), int64(p.Column())
		}
		t.locations[p] = &profile.Location{ID: uint64(len(t.locations) + 1), Mapping: t.out.Mapping[0], Line: []profile.Line{line}}
		t.out.Location = append(t.out.Location, t.locations[p])
	}
	return t.locations[p]
}

func (t *translator) function(p place) *profile.Function {
	if t.functions[p] == nil {
		f := &profile.Function{ID: uint64(len(t.functions) + 1), Name: p.block}
		if p.Source != nil {
			if f.Filename = filepath.FromSlash(p.Source.Name); !filepath.IsAbs(f.Filename) {
				f.Filename = filepath.Join(t.root, f.Filename)
			}
		}
		t.functions[p], t.out.Function = f, append(t.out.Function, f)
	}
	return t.functions[p]
}
