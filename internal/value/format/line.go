package format

import (
	"github.com/bqnc/bqnc/internal/value/core"
)

// A line is one-line text being written: all of •Repr, or an atom of •Fmt.
type line struct {
	in     *core.Instance
	text   []rune
	source bool // the text must be BQN source
	parted bool // a part of a compound has just ended, and must not run into the next
}

// Repr returns source code for v, and fails if v contains a block, a namespace
// or a system value. It does not consume v.
func Repr(in *core.Instance, v core.Value) core.Value {
	l := line{in: in, source: true}
	l.value(v)
	return characters(in, l.text)
}

// characters returns text as a BQN string. Unlike a Go string, it keeps surrogates.
func characters(in *core.Instance, text []rune) core.Value {
	out := in.New(core.C32, len(text))
	copy(out.Int32s(), text)
	return in.Squeeze(out).Value()
}

func (l *line) put(text ...rune) {
	if l.parted && isWordChar(l.text[len(l.text)-1]) && isWordChar(text[0]) {
		l.text = append(l.text, ' ')
	}
	if cap(l.text)-len(l.text) < len(text) {
		l.in.Reserve(5 * (len(l.text) + len(text)))
	}
	l.text, l.parted = append(l.text, text...), false
}

func (l *line) putString(s string) { l.put([]rune(s)...) }

func isWordChar(c rune) bool {
	switch c {
	case '¯', 'π', '∞', '_':
		return true
	case '×', '÷', 'ß':
		return false
	}
	return '0' <= c && c <= '9' || 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || 'À' <= c && c <= 'þ'
}

func (l *line) value(v core.Value) {
	l.in.Poll()
	switch {
	case v.IsNum():
		var buf [numberSize]rune
		l.put(appendNumber(buf[:0], v.Num())...)
	case v.IsChar() && v.Char() == 0:
		l.put('@')
	case v.IsChar():
		l.put('\'', v.Char(), '\'')
	default:
		l.in.Enter(3 * core.FrameCost)
		if v.IsArray() {
			l.array(v.Array())
		} else {
			l.object(v)
		}
		l.in.Leave(3 * core.FrameCost)
	}
}

func (l *line) array(a *core.Array) {
	switch {
	case !l.source:
		if b := measure(l.in, a.Value()); b.height == 1 {
			l.put(b.text...)
		} else {
			l.putString("*array*")
		}
	case a.Rank() == 0:
		l.put('(', '<')
		l.value(a.At(0))
		l.put(')')
	case a.Rank() == 1:
		l.list(a)
	default:
		l.put('(')
		l.shape(a)
		l.put('⥊')
		l.list(a)
		l.put(')')
	}
}

func (l *line) shape(a *core.Array) {
	for i, length := range a.Shape() {
		if i > 0 {
			l.put('‿')
		}
		l.value(core.Int(length))
	}
}

// list writes a's elements as a string, a strand of atoms, or in brackets.
func (l *line) list(a *core.Array) {
	if isText(a) {
		l.quoted(a)
		return
	}
	strand := a.Count() > 1
	for i := 0; strand && i < a.Count(); i++ {
		strand = a.At(i).IsNum() || a.At(i).IsChar()
	}
	if strand {
		l.separated(a, '‿')
		return
	}
	l.put('⟨')
	l.separated(a, ',')
	l.put('⟩')
}

func (l *line) separated(a *core.Array, separator rune) {
	for i := range a.Count() {
		if i > 0 {
			l.put(separator)
		}
		l.value(a.At(i))
	}
}

func isText(a *core.Array) bool {
	return a.Count() > 0 && (a.Type().IsChar() || a.Type() == core.Boxed && a.Narrowest().IsChar())
}

func (l *line) quoted(a *core.Array) {
	l.put('"')
	for i := range a.Count() {
		c := a.At(i).Char()
		if l.put(c); c == '"' {
			l.put(c)
		}
	}
	l.put('"')
}

func (l *line) object(v core.Value) {
	switch op := v.Op(); {
	case op.Form == core.FormPrimitive:
		l.put(op.Glyph)
	case v.Compound() != nil:
		l.compound(v)
	case l.source:
		panic(core.Errorf("•Repr: cannot represent the %s %s", v.Class(), v))
	case op.Form == core.FormSystem:
		l.putString(op.Name)
	case op.Form == core.FormBlock && !v.IsNamespace():
		l.putString("(" + v.Class().String() + " block)")
	default:
		l.put('{')
		for i, field := range op.Layout.Fields {
			if i > 0 {
				l.put('‿')
			}
			l.putString(field.Name.String())
		}
		l.put('⇐', '}')
	}
}

func isTrain(v core.Value) bool {
	form := v.Op().Form
	return form == core.FormTrain2 || form == core.FormTrain3
}

// compound writes a train or derived function with the parentheses that it needs.
// Modifiers associate to the left, and 3-trains to the right.
func (l *line) compound(v core.Value) {
	parts, train := v.Parts(), isTrain(v)
	last := len(parts) - 1
	for i, part := range parts {
		enclose := isTrain(part)
		if train && i == last {
			enclose = part.Op().Form == core.FormTrain2
		} else if !train && i > 0 {
			enclose = part.Compound() != nil || part.IsNamespace()
		}
		l.parted = l.parted || i > 0
		if enclose {
			l.put('(')
		}
		if l.value(part); enclose {
			l.put(')')
		}
	}
	if train && !parts[last].IsObject() {
		l.putString("{𝔽}") // gives data the role of a function
	}
}
