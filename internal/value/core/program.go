package core

import (
	"path/filepath"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"sync"
)

// Program is what the compiler makes of a script and its imports. Instances share it.
type Program struct {
	// Units is the compiled files, the main one first.
	Units []Unit
	// Files is the embedded data, by slash-separated path from the main script's folder.
	Files map[string]string
	// New returns an Instance that is followed in memory by the program's variables.
	New func() *Instance
	// Setup, if not nil, makes a new instance's constants.
	Setup func(in *Instance)

	// Sites has four numbers for each place: its unit, first byte, end, and 1 more
	// than the index of the site that it was inlined into, or 0.
	Sites string
	// Lines has, between semicolons, a Go line counted from that of the function
	// Anchor, its site, and then the site of each step if it runs a fused chain.
	Lines  string
	Anchor func()

	decode     sync.Once
	goFile     string
	anchorLine int
	sites      []int
	lines      map[int][]int
}

// Unit is a compiled file.
type Unit struct {
	// Path is slash-separated, and relative to the main script's folder unless it was imported by an absolute one.
	Path   string
	Source *Source
	// Run evaluates the file; its argument is a *File. It returns Nothing if there is no result.
	Run func(in *Instance, file Value) Value
	// Once means that the file's variables are in the instance, so Run cannot serve an import with arguments.
	Once bool
}

// Start returns a new instance of p whose main script is in the folder root. It runs no unit.
func (p *Program) Start(root string) *Instance {
	in := p.New()
	in.Init(p, WithSeparator(root))
	if p.Setup != nil {
		p.Setup(in)
	}
	return in
}

// WithSeparator returns a folder's path with a trailing separator.
func WithSeparator(dir string) string {
	return strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator)
}

func numbers(text string) []int {
	fields := strings.Fields(text)
	out := make([]int, len(fields))
	for i, f := range fields {
		out[i], _ = strconv.Atoi(f)
	}
	return out
}

// Locate returns the BQN place of a line of Go, and then those that it was
// inlined into, or nil if the line is not this program's. step is Instance.Step.
func (p *Program) Locate(goFile string, goLine, step int) []Span {
	if p.Anchor == nil {
		return nil
	}
	p.decode.Do(func() {
		anchor := runtime.FuncForPC(reflect.ValueOf(p.Anchor).Pointer())
		p.goFile, p.anchorLine = anchor.FileLine(anchor.Entry())
		p.sites, p.lines = numbers(p.Sites), make(map[int][]int)
		for entry := range strings.SplitSeq(p.Lines, ";") {
			if n := numbers(entry); len(n) > 1 {
				p.lines[n[0]] = n[1:]
			}
		}
	})
	sites := p.lines[goLine-p.anchorLine]
	if goFile != p.goFile || sites == nil {
		return nil
	}
	var spans []Span
	for site := sites[min(step, len(sites)-1)]; site >= 0; site = p.sites[4*site+3] - 1 {
		s := p.sites[4*site:]
		spans = append(spans, Span{p.Units[s[0]].Source, int32(s[1]), int32(s[2])})
	}
	return spans
}
