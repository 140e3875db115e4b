package editor

import (
	"fmt"
	"strings"
	"unicode"
)

const (
	// Prompt starts an entry. It is CBQN's, which editor plugins look for.
	Prompt         = "   "
	continuePrompt = " … "
)

// display returns how a character is shown, and the columns that takes.
func display(c rune) (string, int) {
	switch {
	case c == '\t':
		return "  ", 2
	case unicode.IsControl(c):
		return "^" + string(c&0x7f^'@'), 2
	case unicode.In(c, unicode.Mn, unicode.Me, unicode.Cf):
		return string(c), 0
	case unicode.Is(wide, c):
		return string(c), 2
	}
	return string(c), 1
}

// wide has the main blocks of East Asian characters and emoji.
var wide = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x1100, Hi: 0x115f, Stride: 1}, {Lo: 0x2e80, Hi: 0xa4cf, Stride: 1}, {Lo: 0xac00, Hi: 0xd7a3, Stride: 1},
		{Lo: 0xf900, Hi: 0xfaff, Stride: 1}, {Lo: 0xff01, Hi: 0xff60, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x1f300, Hi: 0x1faff, Stride: 1}, {Lo: 0x20000, Hi: 0x3fffd, Stride: 1}},
}

// A picture is text as rows of the screen, with the place of the cursor.
type picture struct {
	rows        []string
	row, column int
}

// layOut breaks rows itself, short of the last column, where terminals differ.
func layOut(b *buffer, width int) (p picture) {
	row, used := []byte(Prompt), len(Prompt)
	for i := 0; ; i++ {
		shown, columns := "", 0
		if i < len(b.text) && b.text[i] != '\n' {
			shown, columns = display(b.text[i])
		}
		if used+columns >= width {
			p.rows, row, used = append(p.rows, string(row)), row[:0], 0
		}
		if i == b.at {
			p.row, p.column = len(p.rows), used
		}
		switch {
		case i == len(b.text):
			p.rows = append(p.rows, string(row))
			return p
		case b.text[i] == '\n':
			p.rows, row, used = append(p.rows, string(row)), append(row[:0], continuePrompt...), len(Prompt)
		default:
			row, used = append(row, shown...), used+columns
		}
	}
}

// write ignores a failure, since a terminal that has gone fails the next read too.
func (e *Editor) write(text string) { _, _ = e.Out.Write([]byte(text)) }

// erasure returns what removes the entry from the screen.
func (e *Editor) erasure() string {
	if !e.drawn {
		return ""
	}
	return "\r" + motion(e.row, 'A') + "\x1b[J"
}

func motion(count int, direction byte) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%d%c", count, direction)
}

// draw shows the entry, with a note under it if there is one. If the
// screen is too short it shows the part around the cursor.
func (e *Editor) draw(note string) {
	width, height := e.Size()
	p := layOut(&e.buffer, width)
	room := max(1, height-1)
	first := max(0, min(p.row-room/2, len(p.rows)-room))
	rows := p.rows[first:min(len(p.rows), first+room)]
	if note != "" {
		line := bufferOf(note)
		rows = append(rows, layOut(&line, width).rows[0])
	}
	text := e.erasure() + strings.Join(rows, "\n")
	if e.drawn, e.row = true, p.row-first; e.at < len(e.text) || note != "" {
		text += "\r" + motion(len(rows)-1-e.row, 'A') + motion(p.column, 'C')
	}
	e.write(text)
}

// leave shows the whole entry for good, and then more text.
func (e *Editor) leave(after string) {
	const unbroken = 1 << 30 // so that the terminal knows which rows are one line
	e.write(e.erasure() + strings.Join(layOut(&e.buffer, unbroken).rows, "\n") + after)
	e.drawn = false
}
