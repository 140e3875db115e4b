package core

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// AppendNumber appends f as BQN writes it, with the fewest digits that read back exactly.
func AppendNumber(buf []byte, f float64) []byte {
	if f < 0 {
		buf, f = append(buf, "¯"...), -f
	}
	switch {
	case f != f:
		return append(buf, "NaN"...)
	case math.IsInf(f, 0):
		return append(buf, "∞"...)
	case f < 1e15 && f == math.Trunc(f):
		return strconv.AppendInt(buf, int64(f), 10)
	case f >= 1e-4 && f < 1e15:
		return strconv.AppendFloat(buf, f, 'f', -1, 64)
	}
	var scratch [32]byte
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(scratch[:0], f, 'e', -1, 64), []byte("e"))
	buf = append(append(buf, mantissa...), 'e')
	if exponent[0] == '-' {
		buf = append(buf, "¯"...)
	}
	return append(buf, bytes.TrimLeft(exponent[1:], "0")...)
}

// ShapeText returns a shape as errors show it: ⟨2,3⟩.
func ShapeText(shape []int) string {
	parts := make([]string, len(shape))
	for i, n := range shape {
		parts[i] = strconv.Itoa(n)
	}
	return "⟨" + strings.Join(parts, ",") + "⟩"
}

// String describes v on one short line, for errors.
func (v Value) String() string { return describe(v, 80) }

func describe(v Value, limit int) string {
	d := describer{limit: limit}
	d.value(v)
	return string(d.text)
}

// describer stops descending once its text has limit bytes, which bounds its depth too.
type describer struct {
	text  []byte
	limit int
}

func (d *describer) add(s string) { d.text = append(d.text, s...) }

// items writes n items, or as many as fit.
func (d *describer) items(open, separator, end string, n int, item func(i int)) {
	d.add(open)
	for i := range n {
		if i > 0 {
			d.add(separator)
		}
		if len(d.text) >= d.limit {
			d.add("…")
			break
		}
		item(i)
	}
	d.add(end)
}

func (d *describer) value(v Value) {
	switch {
	case v.IsNum():
		d.text = AppendNumber(d.text, v.n)
	case v.IsChar() && v.Char() == 0:
		d.add("@")
	case v.IsChar() && v.Char() < ' ':
		d.add("@+" + strconv.Itoa(int(v.Char())))
	case v.IsChar():
		d.add("'" + string(v.Char()) + "'")
	case v.IsArray():
		d.array(v.Array())
	default:
		d.object(v)
	}
}

func (d *describer) array(a *Array) {
	if a.rank == 0 {
		d.items("<", "", "", 1, func(int) { d.value(a.At(0)) })
		return
	}
	if a.rank > 1 {
		d.items("", "‿", "⥊", a.Rank(), func(i int) { d.value(Int(a.Shape()[i])) })
	}
	if a.Narrowest().IsChar() {
		d.items(`"`, "", `"`, a.n, func(i int) { d.add(string(a.At(i).Char())) })
	} else {
		d.items("⟨", ",", "⟩", a.n, func(i int) { d.value(a.At(i)) })
	}
}

func (d *describer) object(v Value) {
	switch op := v.Op(); {
	case op.Layout != nil:
		fields := op.Layout.Fields
		d.items("{", "‿", "⇐}", len(fields), func(i int) { d.add(fields[i].Name.String()) })
	case op.Form == FormPrimitive:
		d.add(string(op.Glyph))
	case op.Form == FormSystem:
		d.add(op.Name)
	case op.Form == FormBlock:
		if text := op.Span.Text(); len(text) <= 40 && !strings.Contains(text, "\n") {
			d.add(text)
		} else {
			d.add("{…}")
		}
	case op.Form == FormData:
		d.add("·")
	default:
		parts := v.Parts()
		d.items("(", "", ")", len(parts), func(i int) { d.value(parts[i]) })
	}
}
