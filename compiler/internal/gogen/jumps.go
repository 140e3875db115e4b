package gogen

// The writer ends each body of a block with a jump past the others. Where an else says the same, it is used.

import (
	"go/token"
	"slices"
)

// maxElses is how many jumps to one label may be replaced, since each indents the code after it.
const maxElses = 3

func (f *listing) replaceJumps() {
	jumps := map[string][]*line{}
	for _, l := range f.lines {
		if l.kind(0) == token.GOTO {
			jumps[l.words[1].text] = append(jumps[l.words[1].text], l)
		}
	}
	for _, label := range slices.Clone(f.lines) {
		if !label.isLabel() {
			continue
		}
		to := jumps[label.words[0].text]
		left := len(to)
		for _, jump := range slices.Backward(to) {
			if len(to) <= maxElses && f.replaceJump(jump, label) {
				left--
			}
		}
		if left == 0 {
			label.words = nil
			f.measure()
		}
	}
}

func (l *line) isLabel() bool { return len(l.words) == 2 && l.kind(1) == token.COLON }

// opener returns the line that opens the block around l.
func (f *listing) opener(l *line) *line {
	i := l.index - 1
	for f.lines[i].end == l.end || f.lines[i].depth > l.depth {
		i--
	}
	return f.lines[i]
}

// fallsTo reports whether control that reaches a line goes on to label with nothing done.
func (f *listing) fallsTo(l, label *line) bool {
	for l != label {
		switch {
		case l.index > label.index || l.kind(0) != token.RBRACE:
			return false
		case l.opens():
			l = f.lines[f.lines[l.index+1].end]
		case f.opener(l).kind(0) == token.FOR:
			return false
		default:
			l = f.lines[l.index+1]
		}
	}
	return true
}

// replaceJump removes a jump that ends the first branch of an if, by moving what it skips into the else.
func (f *listing) replaceJump(jump, label *line) bool {
	closer := f.lines[jump.index+1]
	if f.fallsTo(closer, label) {
		jump.words = nil
		f.measure()
		return true
	}
	start := f.opener(jump)
	if closer.kind(0) != token.RBRACE || start.kind(0) != token.IF || len(closer.words) > 3 || label.index < jump.index {
		return false
	}
	last := closer
	if closer.opens() {
		last = f.lines[f.lines[closer.index+1].end]
	}
	end := min(start.end, label.index)
	skipped := f.lines[last.index+1 : end]
	// Another jump may lead into what is skipped, and Go allows none into a block.
	if !f.fallsTo(f.lines[end], label) || slices.ContainsFunc(skipped, func(l *line) bool { return l.isLabel() && l.depth == start.depth }) {
		return false
	}
	if first := skipped[0]; len(first.words) == 1 && first.opens() && f.lines[first.index+1].end == end-1 {
		first.words, f.lines[end-1].words = nil, nil
	}
	jump.words, last.words = nil, nil
	closer.words = scan("} else {")
	f.lines = slices.Insert(f.lines, end, &line{words: scan("}"), at: closer.at})
	f.measure()
	return true
}
