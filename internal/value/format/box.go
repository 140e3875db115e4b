// Package format turns values into text: source code for •Repr, and for •Fmt
// and •Show the framed pictures that CBQN draws.
//
// A picture takes two passes, so that its cost is its area however deep the
// value. The first measures a tree of boxes, each with its place in its parent.
// The second paints them all on one canvas.
//
//	atom, string, most empty arrays   one line
//	list of one-line elements         one line in ⟨⟩, unless brackets would nest three deep
//	characters of any other rank      the rows in a frame, quoted once
//	otherwise                         a table in a frame, numeric columns aligned
package format

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A box is one line of text, or a frame around other boxes.
type box struct {
	x, y          int // in the parent
	width, height int
	text          []rune // the line, or the frame's top edge
	mark          rune   // on the frame's left edge, for the rank
	corner        rune   // at the bottom left
	inside        []box
}

// Fmt returns the picture of v, its lines separated by line feeds. It does not consume v.
func Fmt(in *core.Instance, v core.Value) core.Value {
	if v.IsNum() {
		return Number(in, v.Num())
	}
	b := measure(in, v)
	if b.height == 1 {
		return characters(in, b.text)
	}
	stride := b.width + 1
	out := in.New(core.C32, core.Product([]int{b.height, stride}))
	core.Repeat(out, 0, core.Char(' '), out.Count())
	canvas := out.Int32s()
	for end := b.width; end < len(canvas); end += stride {
		canvas[end] = '\n'
	}
	b.paint(canvas, stride)
	out.Truncate(len(canvas) - 1)
	return in.Squeeze(out).Value()
}

// paint draws b with its top left corner at the start of canvas.
func (b *box) paint(canvas []rune, stride int) {
	copy(canvas, b.text)
	if b.height == 1 {
		return
	}
	bottom := (b.height - 1) * stride
	canvas[stride], canvas[bottom], canvas[bottom+b.width-1] = b.mark, b.corner, '┘'
	for i := range b.inside {
		child := &b.inside[i]
		child.paint(canvas[child.y*stride+child.x:], stride)
	}
}

func lineBox(text []rune) box { return box{width: len(text), height: 1, text: text} }

// frame returns a box of this width around content that is height lines tall.
func frame(rank, width, height int, inside []box) box {
	top := []rune{'┌', '─'}
	if rank == 0 {
		top[1] = '·'
	} else if rank > 5 {
		top = appendNumber(top[:1], float64(rank))
	}
	mark := [...]rune{'·', '·', '╵', '╎', '┆', '┊'}[min(rank, 5)]
	return box{width: width, height: height + 2, text: top, mark: mark, corner: ' ', inside: inside}
}

func measure(in *core.Instance, v core.Value) box {
	l := line{in: in}
	if !v.IsArray() {
		l.value(v)
		return lineBox(l.text)
	}
	switch a := v.Array(); {
	case a.Count() == 0:
		return measureEmpty(&l, a)
	case a.Rank() == 1 && isText(a):
		l.quoted(a)
	case a.Rank() == 1 && a.Type().IsNum():
		l.put('⟨', ' ')
		l.separated(a, ' ')
		l.put(' ', '⟩')
	case isText(a):
		return measureText(in, a)
	default:
		return measureTable(in, a)
	}
	return lineBox(l.text)
}

func measureEmpty(l *line, a *core.Array) box {
	switch {
	case a.Rank() == 1:
		l.put('⟨', '⟩')
	case a.Rank() == 2 && a.Shape()[1] == 0:
		b := frame(2, 2, a.Len(), nil)
		if b.text[1] = '┐'; a.Len() == 0 {
			b.corner = '└'
		}
		return b
	default:
		l.put('↕')
		l.shape(a)
	}
	return lineBox(l.text)
}

// boxSize is about the bytes that a box and a short text take.
const boxSize = 128

// tableShape returns the rows and columns in which a, which is not empty, is drawn.
func tableShape(a *core.Array) (rows, columns int) {
	if a.Rank() == 0 {
		return 1, 1
	}
	columns = a.Shape()[a.Rank()-1]
	return a.Count() / columns, columns
}

// gapBefore returns the blank lines above a row: one for each cell of rank 2 or more that it starts.
func gapBefore(a *core.Array, row int) int {
	gap, shape := 0, a.Shape()
	for axis := len(shape) - 2; row > 0 && row%shape[axis] == 0; axis-- {
		gap, row = gap+1, row/shape[axis]
	}
	return gap
}

func measureText(in *core.Instance, a *core.Array) box {
	rows, columns := tableShape(a)
	in.Reserve(rows*boxSize + 4*a.Count())
	inside, y := make([]box, rows), 1
	for row := range inside {
		text := append(make([]rune, 0, columns+2), ' ')
		if gap := gapBefore(a, row); gap > 0 {
			text[0], y = '·', y+gap
		}
		for i := range columns {
			text = append(text, visible(a.At(row*columns+i).Char()))
		}
		inside[row] = lineBox(text)
		inside[row].x, inside[row].y = 1, y
		y++
	}
	quote := '"'
	if a.Rank() == 0 {
		quote = '\''
	}
	inside[0].text[0] = quote
	inside[rows-1].text = append(inside[rows-1].text, quote)
	return frame(a.Rank(), columns+4, y-1, inside)
}

// visible replaces a control character with its picture.
func visible(c rune) rune {
	switch {
	case c < ' ':
		return '␀' + c
	case c == 0x7f:
		return '␡'
	}
	return c
}

func measureTable(in *core.Instance, a *core.Array) box {
	const margin = 2
	in.Reserve(a.Count() * boxSize)
	in.Enter(4 * core.FrameCost)
	cells := make([]box, a.Count())
	for i := range cells {
		cells[i] = measure(in, a.At(i))
	}
	in.Leave(4 * core.FrameCost)

	rows, columns := tableShape(a)
	x := margin
	for column := range columns {
		if rows > 1 {
			alignNumbers(a, cells, column, columns)
		}
		right := 0
		for i := column; i < len(cells); i += columns {
			cells[i].x += x
			right = max(right, cells[i].x+cells[i].width)
		}
		x = right + 1
	}
	y := 1
	for row := range rows {
		y += gapBefore(a, row)
		height := 0
		for i := row * columns; i < (row+1)*columns; i++ {
			cells[i].y, height = y, max(height, cells[i].height)
		}
		y += height
	}
	if a.Rank() == 1 && y == 2 && !nestsBrackets(cells) {
		text := append(make([]rune, 0, x+1), '⟨', ' ')
		for _, cell := range cells {
			text = append(append(text, cell.text...), ' ')
		}
		return lineBox(append(text, '⟩'))
	}
	return frame(a.Rank(), x-1+margin, y-1, cells)
}

// nestsBrackets reports whether one ⟨ opens inside another, quoted or not, in a row of lines.
func nestsBrackets(cells []box) bool {
	depth := 0
	for _, cell := range cells {
		for _, c := range cell.text {
			if c == '⟩' {
				depth--
			} else if c == '⟨' {
				if depth++; depth == 2 {
					return true
				}
			}
		}
	}
	return false
}

// alignNumbers indents the cells of a column that has only numbers: to line up
// their points if they have one exponent, and otherwise their ends.
func alignNumbers(a *core.Array, cells []box, column, columns int) {
	exponent := func(i int) []rune { return cells[i].text[indexOrEnd(cells[i].text, 'e'):] }
	anchor := '.'
	for i := column; i < len(cells); i += columns {
		if !a.At(i).IsNum() {
			return
		}
		if !slices.Equal(exponent(i), exponent(column)) {
			anchor = ' ' // which no number has
		}
	}
	widest := 0
	for i := column; i < len(cells); i += columns {
		widest = max(widest, indexOrEnd(cells[i].text, anchor))
	}
	for i := column; i < len(cells); i += columns {
		cells[i].x = widest - indexOrEnd(cells[i].text, anchor)
	}
}

func indexOrEnd(text []rune, c rune) int {
	if i := slices.Index(text, c); i >= 0 {
		return i
	}
	return len(text)
}
