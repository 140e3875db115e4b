package ir

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
)

// String returns p as `bqnc emit -ir` prints it.
func (p *Program) String() string {
	w := printer{names: make(map[*Var]string), taken: make(map[string]int)}
	for _, u := range p.Units {
		w.entry("unit "+strconv.Quote(u.Path), u.Main, 0)
	}
	return w.String()
}

// String returns c in BQN notation.
func (c *Const) String() string {
	parts := make([]string, len(c.Parts))
	for i, part := range c.Parts {
		parts[i] = part.String()
	}
	switch c.Kind {
	case ConstNumber:
		return core.Num(c.Num).String()
	case ConstChar:
		return core.Char(c.Rune).String()
	case ConstString:
		return strconv.Quote(c.Text)
	case ConstPrimitive:
		return string(c.Rune)
	case ConstNothing:
		return "·"
	case ConstList:
		return "⟨" + strings.Join(parts, ",") + "⟩"
	case ConstApply:
		parts[0], parts[1] = parts[1], parts[0]
	}
	return "(" + strings.Join(parts, " ") + ")"
}

type printer struct {
	strings.Builder
	names map[*Var]string
	taken map[string]int
}

func (w *printer) name(v *Var) string {
	if v.Const != nil {
		return v.Const.String()
	}
	if w.names[v] == "" {
		name := v.Name
		if w.taken[name]++; w.taken[name] > 1 || name == "" {
			name += "%" + strconv.Itoa(w.taken[name])
		}
		w.names[v] = name
	}
	return w.names[v]
}

func (w *printer) line(depth int, words ...string) {
	fmt.Fprintf(w, "%s%s\n", strings.Repeat("  ", depth), strings.Join(words, " "))
}

func (w *printer) entry(title string, e *Entry, depth int) {
	if e == nil {
		return
	}
	words := []string{title}
	for _, v := range e.Params() {
		words = append(words, w.name(v)+v.Type.String())
	}
	w.line(depth, words...)
	w.body(e.Body, depth+1)
}

func (w *printer) body(b *Body, depth int) {
	for _, in := range b.Instrs {
		w.line(depth, w.words(in)...)
		for _, body := range in.Bodies {
			w.line(depth+1, "body")
			w.body(body, depth+2)
		}
		if f := in.Func; f != nil {
			w.entry("call", f.Call, depth+1)
			w.entry("monadic", f.Monadic, depth+1)
			w.entry("undo", f.Undo, depth+1)
			w.entry("swap-undo", f.SwapUndo, depth+1)
		}
	}
	if b.Result != nil {
		w.line(depth, "result", w.name(b.Result))
	}
}

func (w *printer) words(in *Instr) []string {
	var words []string
	if in.Dst != nil {
		words = append(words, w.name(in.Dst)+in.Dst.Type.String(), "=")
	}
	words = append(words, in.Op.String())
	if in.Soft {
		words = append(words, "soft")
	}
	if in.Glyph != 0 {
		words = append(words, string(in.Glyph))
	}
	switch in.Op {
	case Unpack, Item, UnpackCells, Cell, Lane:
		words = append(words, strconv.Itoa(in.N))
	case Run, Update:
		words = append(words, Helper(in.N).String())
	case Fuse:
		for _, s := range in.Chain.Steps {
			words = append(words, fmt.Sprintf("%c%v", s.Glyph, s.Operands))
		}
		words = append(words, in.Chain.End.String())
	}
	if in.Text != "" && in.Op != Cases && in.Op != Need {
		words = append(words, strconv.Quote(in.Text))
	}
	if in.Var != nil {
		words = append(words, w.name(in.Var))
	}
	for _, v := range in.Args {
		words = append(words, w.name(v))
	}
	for _, f := range in.Fields {
		words = append(words, f.Name+"⇐"+w.name(f.Var))
	}
	return words
}
