package abi

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Constants makes a program's constants in a new instance. Go compiles a string much
// faster than code, so each is text in this notation, where a count ends with a space:
//
//	n1.5 ␣    a number, as Go writes it    'c        a character, by its code point and a space
//	"3 abc    a string of that many bytes  p+        a primitive
//	l2 …      a list of that many values   a2 …      a modifier and its operands
//	t3 …      a train                      .         Nothing
func Constants(in *Instance, constants []Value, texts []string) {
	for i, text := range texts {
		d := decoder{in, text}
		constants[i] = d.value().Hold()
	}
}

type decoder struct {
	in   *Instance
	rest string
}

func (d *decoder) value() Value {
	tag := d.rest[0]
	d.rest = d.rest[1:]
	switch tag {
	case '.':
		return core.Nothing
	case 'p':
		glyph, size := utf8.DecodeRuneInString(d.rest)
		d.rest = d.rest[size:]
		return core.Primitive(glyph)
	}
	var word string
	word, d.rest, _ = strings.Cut(d.rest, " ")
	if tag == 'n' {
		f, _ := strconv.ParseFloat(word, 64)
		return core.Num(f)
	}
	n, _ := strconv.Atoi(word)
	switch tag {
	case '\'':
		return core.Char(rune(n))
	case '"':
		text := d.rest[:n]
		d.rest = d.rest[n:]
		return d.in.Text(text)
	}
	parts := make([]Value, n)
	for i := range parts {
		parts[i] = d.value()
	}
	switch {
	case tag == 'l':
		return d.in.List(parts...)
	case tag == 't':
		return core.Train(parts[0], parts[1], parts[2])
	case n == 2:
		return d.in.Apply1(parts[0], parts[1])
	}
	return d.in.Apply2(parts[0], parts[1], parts[2])
}
