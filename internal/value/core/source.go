package core

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// Source is the text of a program, decoded, with LF line ends.
type Source struct {
	Name string // as errors show it
	Text string

	index      sync.Once
	lineStarts []int
}

// Span is a range of bytes in a Source.
type Span struct {
	Source     *Source
	Start, End int32
}

// Text returns the source that s covers.
func (s Span) Text() string { return s.Source.Text[s.Start:s.End] }

// line returns the number of the line on which s starts, from 1, and that line's first byte.
func (s Span) line() (number, start int) {
	src := s.Source
	src.index.Do(func() {
		src.lineStarts = []int{0}
		for i := range len(src.Text) {
			if src.Text[i] == '\n' {
				src.lineStarts = append(src.lineStarts, i+1)
			}
		}
	})
	number, _ = slices.BinarySearch(src.lineStarts, int(s.Start)+1)
	return number, src.lineStarts[number-1]
}

// Line returns the line on which s starts, from 1.
func (s Span) Line() int {
	line, _ := s.line()
	return line
}

// Column returns the column at which s starts, in characters from 1.
func (s Span) Column() int {
	_, start := s.line()
	return 1 + utf8.RuneCountInString(s.Source.Text[start:s.Start])
}

// String returns file:line:column.
func (s Span) String() string { return fmt.Sprintf("%s:%d:%d", s.Source.Name, s.Line(), s.Column()) }

// excerptSide is how many characters of a long line are shown on each side of the place.
const excerptSide = 100

// Excerpt returns two indented lines: the one on which s starts, and carets under s.
func (s Span) Excerpt() string {
	_, start := s.line()
	rest, _, _ := strings.Cut(s.Source.Text[s.Start:], "\n")
	before, after := []rune(s.Source.Text[start:s.Start]), []rune(rest)
	if len(before) > excerptSide {
		before = append([]rune{'…'}, before[len(before)-excerptSide:]...)
	}
	if len(after) > excerptSide {
		after = append(after[:excerptSide], '…')
	}
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(before))
	width := max(1, min(utf8.RuneCountInString(s.Text()), len(after)))
	return "  " + string(before) + string(after) + "\n  " + indent + strings.Repeat("^", width)
}
