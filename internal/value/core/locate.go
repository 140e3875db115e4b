package core

import (
	"path"
	"reflect"
	"runtime"
	"strconv"
	"strings"
)

// places is a Program's tables, decoded.
type places struct {
	sites []int
	lines map[goLine][]int
	calls map[goCall][]int
	// anchor is where Program.Anchor is, and pkg how the names of its package's functions start.
	anchor goLine
	pkg    string
}

type goLine struct {
	file string
	line int
}

type goCall struct {
	function string
	line     int
	callee   string
}

func numbers(fields []string) []int {
	out := make([]int, len(fields))
	for i, f := range fields {
		out[i], _ = strconv.Atoi(f)
	}
	return out
}

func whereIs(anchor func()) (at goLine, pkg string) {
	f := runtime.FuncForPC(reflect.ValueOf(anchor).Pointer())
	at.file, at.line = f.FileLine(f.Entry())
	return at, f.Name()[:strings.LastIndexByte(f.Name(), '.')+1]
}

func (p *Program) decodePlaces() {
	ps := &places{sites: numbers(strings.Fields(p.Sites)), lines: map[goLine][]int{}, calls: map[goCall][]int{}}
	parts := p.Parts
	if p.Anchor != nil {
		parts = []Part{{p.Anchor, p.Lines}}
		ps.anchor, ps.pkg = whereIs(p.Anchor)
	}
	for _, part := range parts {
		anchor, _ := whereIs(part.Anchor)
		for entry := range strings.SplitSeq(part.Lines, ";") {
			if n := numbers(strings.Fields(entry)); len(n) > 1 {
				ps.lines[goLine{anchor.file, anchor.line + n[0]}] = n[1:]
			}
		}
	}
	function := ""
	for entry := range strings.SplitSeq(p.Calls, ";") {
		if fields := strings.Fields(entry); len(fields) == 1 {
			function = ps.pkg + fields[0]
		} else if len(fields) > 2 {
			n := numbers(fields)
			ps.calls[goCall{function, n[0], fields[1]}] = n[2:]
		}
	}
	p.places = ps
}

// calleeName returns a function's name as Program.Calls has it.
func calleeName(function string) string {
	name := path.Base(strings.TrimSuffix(function, "[...]"))
	if strings.Contains(function, "/rt/abi.") || strings.Contains(function, "/rt/prim.") {
		if strings.Count(name, ".") == 1 {
			return name
		}
	}
	return name[strings.LastIndexByte(name, '.')+1:]
}

// Locate returns the BQN place of a Go frame, and then those that it was inlined into, or nil if
// the frame is not this program's. callee is the function that it is calling, and step is Instance.Step.
func (p *Program) Locate(f runtime.Frame, callee string, step int) []Span {
	p.decode.Do(p.decodePlaces)
	ps := p.places
	sites := ps.lines[goLine{f.File, f.Line}]
	if f.File == ps.anchor.file {
		f.Line -= ps.anchor.line
	}
	for _, name := range [...]string{calleeName(callee), "*"} {
		if sites == nil {
			sites = ps.calls[goCall{f.Function, f.Line, name}]
		}
	}
	if sites == nil {
		return nil
	}
	var spans []Span
	for site := sites[min(step, len(sites)-1)]; site >= 0; site = ps.sites[4*site+3] - 1 {
		s := ps.sites[4*site:]
		spans = append(spans, Span{p.Units[s[0]].Source, int32(s[1]), int32(s[2])})
	}
	return spans
}
