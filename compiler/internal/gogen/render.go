package gogen

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// places ties lines of Go to places in BQN. Line numbers are known only once the
// file is formatted, so each line that can fail ends in a marker until then.
type places struct {
	// secret starts every marker, so that no text of the user's can pass for one. It does not reach the output.
	secret string
	units  map[*core.Source]int
	marks  [][]*ir.Site
	index  map[site]int
	table  []string
}

// site is a place as core.Program lists it.
type site struct {
	span   core.Span
	caller int
}

func newPlaces(p *ir.Program) *places {
	ps := &places{secret: rand.Text(), units: map[*core.Source]int{}, index: map[site]int{}}
	for i, u := range p.Units {
		ps.units[u.Source] = i
	}
	return ps
}

func (ps *places) anchor() string { return ps.secret + "anchor" }

func (ps *places) linesPlaceholder() string { return ps.secret + "lines" }

// mark returns the comment for a line that fails at these sites.
func (ps *places) mark(sites []*ir.Site) string {
	for _, s := range sites {
		ps.number(s)
	}
	ps.marks = append(ps.marks, sites)
	return ps.secret + strconv.Itoa(len(ps.marks)-1)
}

func (ps *places) number(s *ir.Site) int {
	if s == nil {
		return -1
	}
	key := site{s.Span, ps.number(s.Caller)}
	n, ok := ps.index[key]
	if !ok {
		n = len(ps.table)
		ps.index[key] = n
		ps.table = append(ps.table, fmt.Sprint(ps.units[s.Source], s.Start, s.End, key.caller+1))
	}
	return n
}

func (ps *places) sitesText() string { return strings.Join(ps.table, " ") }

// Render returns the file's formatted text.
func (o *Output) Render() ([]byte, error) {
	var marked bytes.Buffer
	if err := o.File.Render(&marked); err != nil {
		return nil, err
	}
	ps := o.places
	var out bytes.Buffer
	var table strings.Builder
	line, anchor := 0, 0
	for text := range strings.Lines(marked.String()) {
		line++
		code, marker, found := strings.Cut(text, "// "+ps.secret)
		n, err := strconv.Atoi(strings.TrimSpace(marker))
		switch {
		case !found:
			out.WriteString(text)
		case err != nil:
			anchor = line
			out.WriteString(strings.TrimSpace(code) + "\n")
		default:
			fmt.Fprintf(&table, "%d", line-anchor)
			for _, s := range ps.marks[n] {
				fmt.Fprintf(&table, " %d", ps.number(s))
			}
			table.WriteString(";")
			fmt.Fprintf(&out, "%s// at %s\n", code, printable(ps.marks[n][0].Span.String()))
		}
	}
	return bytes.Replace(out.Bytes(), []byte(ps.linesPlaceholder()), []byte(table.String()), 1), nil
}
