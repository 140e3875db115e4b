package gogen

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// places ties lines of Go to places in BQN. Line numbers are known only once the text
// is final, so until then it has markers: comments that stand for lists of sites. One at the
// end of a line says where that can fail. One on a line of its own says what the code after it is for.
type places struct {
	// secret starts every marker, so that no text of the user's can pass for one. It does not reach the output.
	secret string
	units  map[*core.Source]int
	marks  [][]*ir.Site
}

func newPlaces(p *ir.Program) *places {
	ps := &places{secret: rand.Text(), units: map[*core.Source]int{}}
	for i, u := range p.Units {
		ps.units[u.Source] = i
	}
	return ps
}

// mark returns the text of a marker.
func (ps *places) mark(sites []*ir.Site) string {
	ps.marks = append(ps.marks, sites)
	return ps.secret + strconv.Itoa(len(ps.marks)-1)
}

// cut returns a line without its marker, and the marker's sites.
func (ps *places) cut(line string) (code string, sites []*ir.Site) {
	code, marker, found := strings.Cut(line, "// "+ps.secret)
	if found {
		n, _ := strconv.Atoi(strings.TrimSpace(marker))
		sites = ps.marks[n]
	}
	return strings.TrimSpace(code), sites
}

// siteTable numbers sites, as core.Program lists them.
type siteTable struct {
	units   map[*core.Source]int
	index   map[site]int
	entries []string
}

type site struct {
	span   core.Span
	caller int
}

func (ps *places) newTable() *siteTable { return &siteTable{units: ps.units, index: map[site]int{}} }

func (t *siteTable) number(s *ir.Site) int {
	if !s.IsPlaced() {
		return -1
	}
	key := site{s.Span, t.number(s.Caller)}
	n, ok := t.index[key]
	if !ok {
		n = len(t.entries)
		t.index[key] = n
		t.entries = append(t.entries, fmt.Sprint(t.units[s.Source], s.Start, s.End, key.caller+1))
	}
	return n
}

// numbers returns those of sites, each after a space.
func (t *siteTable) numbers(sites ...*ir.Site) string {
	var text []byte
	for _, s := range sites {
		text = strconv.AppendInt(append(text, ' '), int64(t.number(s)), 10)
	}
	return string(text)
}

func (t *siteTable) String() string { return strings.Join(t.entries, " ") }

// lookAhead is how far a statement's first instruction may be from the first that has a site.
const lookAhead = 8

// locate marks what follows as the code of the first of instrs.
func (w *writer) locate(instrs []*ir.Instr) {
	if !w.options.readable() && !w.options.Profiled {
		return
	}
	for i, in := range instrs[:min(len(instrs), lookAhead)] {
		if in.Op == ir.System { // it is made at the start of its file, far from its site
			return
		} else if in.Site != nil {
			w.locateAt(in.Site)
			return
		} else if i == 0 && in.Op != ir.Lane && slices.ContainsFunc(in.Args, func(v *ir.Var) bool { return v.Const == nil }) {
			return // it finishes what came before
		}
	}
}

// expression returns the site that a profile charges for a line with these: the part
// of a tacit function if there is one, and all of a fused chain.
func expression(sites []*ir.Site) *ir.Site {
	whole := *innermost(sites[0])
	for _, s := range sites[1:] {
		if s = innermost(s); s != nil && s.Source == whole.Source && s.Line() == whole.Line() {
			whole.Start, whole.End = min(whole.Start, s.Start), max(whole.End, s.End)
		}
	}
	return &whole
}

// innermost returns s as if a tacit function were a block that had been inlined there.
func innermost(s *ir.Site) *ir.Site {
	switch {
	case s == nil || s.Part.Source == nil || s.Part == s.Span:
		return s
	case !s.IsPlaced():
		return &ir.Site{Span: s.Part}
	}
	return &ir.Site{Span: s.Part, Caller: &ir.Site{Span: s.Span, Caller: s.Caller}}
}

func (w *writer) locateAt(s *ir.Site) { w.emit(jen.Comment(w.places.mark([]*ir.Site{s}))) }
