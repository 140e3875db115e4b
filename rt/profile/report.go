package profile

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	linesShown, expressionsShown = 10, 5
	leastShare                   = 0.01 // of the total, for an expression to be shown
	width                        = 72   // characters of source
)

// A line gathers the costs of the expressions that start on it.
type line struct {
	source *core.Source
	number int
	block  string
}

// report prints the share of each mode, and the hottest lines, with carets under their hottest expressions.
func (t *translator) report(w io.Writer) {
	var total time.Duration
	modes, lines, costs := map[mode]time.Duration{}, map[line]time.Duration{}, map[line][]cost{}
	for c, d := range t.spent {
		l := line{block: c.block}
		if c.Source != nil {
			l.source, l.number = c.Source, c.Line()
		}
		total, modes[c.mode], lines[l], costs[l] = total+d, modes[c.mode]+d, lines[l]+d, append(costs[l], c)
	}
	if total == 0 {
		fmt.Fprintln(w, "profile: the run was too short for any samples")
		return
	}
	share := func(d time.Duration) float64 { return d.Seconds() / total.Seconds() }
	fmt.Fprintf(w, "profile: %.2f s of processor time:", total.Seconds())
	for _, m := range []mode{compiled, evaluated, walked} {
		fmt.Fprintf(w, " %.0f%% %s,", 100*share(modes[m]), m)
	}
	fmt.Fprintf(w, " %.0f%% in the collector and other threads\nthe hottest lines are\n", 100*share(modes[background]))

	hottest := slices.SortedFunc(maps.Keys(lines), func(a, b line) int {
		return cmp.Or(cmp.Compare(lines[b], lines[a]), cmp.Compare(a.String(), b.String()))
	})
	for _, l := range hottest[:min(len(hottest), linesShown)] {
		fmt.Fprintf(w, "%6.1f%%  %s\n", 100*share(lines[l]), l)
		if l.source == nil {
			continue
		}
		all := costs[l]
		slices.SortFunc(all, func(a, b cost) int {
			return cmp.Or(cmp.Compare(t.spent[b], t.spent[a]), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.mode, b.mode))
		})
		shown := ""
		for i, c := range all[:min(len(all), expressionsShown)] {
			if i > 0 && share(t.spent[c]) < leastShare {
				break
			}
			text, carets := excerpt(c.Span)
			if text != shown {
				fmt.Fprintf(w, "%17s%s\n", "", text)
			}
			note := ""
			if shown = text; c.mode != compiled {
				note = ", " + string(c.mode)
			}
			fmt.Fprintf(w, "%14.1f%%  %s column %d%s\n", 100*share(t.spent[c]), carets, c.Column(), note)
		}
	}
}

func (l line) String() string {
	switch {
	case l.source == nil:
		return l.block
	case l.block == l.source.Name:
		return fmt.Sprintf("%s:%d", l.source.Name, l.number)
	}
	return fmt.Sprintf("%s:%d in %s", l.source.Name, l.number, l.block)
}

// excerpt returns the line on which s starts, or the piece of a long one, and carets to go under it.
func excerpt(s core.Span) (text, carets string) {
	before := s.Source.Text[:s.Start]
	before = strings.TrimLeft(before[strings.LastIndexByte(before, '\n')+1:], " \t")
	after, _, _ := strings.Cut(s.Source.Text[s.Start:], "\n")
	all, at := []rune(strings.ReplaceAll(before+after, "\t", " ")), len([]rune(before))
	// Pieces overlap, so that one shows something on each side of the place.
	from := max(0, at-width/4) / (width / 2) * (width / 2)
	if len(all) <= width {
		from = 0
	}
	all = all[from:min(len(all), from+width)]
	length := max(1, min(len([]rune(s.Text())), len(all)-(at-from)))
	return string(all), strings.Repeat(" ", at-from) + strings.Repeat("^", length)
}
