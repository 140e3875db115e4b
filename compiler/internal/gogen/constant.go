package gogen

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// constant is an array or function that each instance makes once. People read it as a field
// with a name, and the code that makes it. In a build it is an element of k, and text to decode.
type constant struct {
	*ir.Const
	text string
	// field follows the globals wherever it is used. It is filled in when all are known.
	field *jen.Statement
	name  string
}

// encode writes c as abi.Constants reads it.
func encode(b *strings.Builder, c *ir.Const) {
	switch c.Kind {
	case ir.ConstNumber:
		b.WriteString("n" + strconv.FormatFloat(c.Num, 'g', -1, 64) + " ")
	case ir.ConstChar:
		fmt.Fprintf(b, "'%d ", c.Rune)
	case ir.ConstString:
		fmt.Fprintf(b, `"%d %s`, len(c.Text), c.Text)
	case ir.ConstPrimitive:
		b.WriteString("p" + string(c.Rune))
	case ir.ConstNothing:
		b.WriteString(".")
	default:
		fmt.Fprintf(b, "%c%d ", "lat"[c.Kind-ir.ConstList], len(c.Parts))
		for _, part := range c.Parts {
			encode(b, part)
		}
	}
}

func encoded(c *ir.Const) string {
	var b strings.Builder
	encode(&b, c)
	return b.String()
}

// constant returns the selector of v, a constant, in the globals.
func (g *generator) constant(v *ir.Var) jen.Code {
	text := encoded(v.Const)
	c := g.constantOf[text]
	if c == nil {
		if g.constantOf == nil {
			g.constantOf = map[string]*constant{}
		}
		c = &constant{Const: v.Const, text: text, field: jen.Null()}
		g.constantOf[text], g.constants = c, append(g.constants, c)
	}
	if c.name == "" {
		c.name = v.Name
	}
	return c.field
}

// encodeConstants returns the constants' field of the globals, and the statement that fills it in.
func (g *generator) encodeConstants() (fields, setup []jen.Code) {
	keys := make([]string, len(g.constants))
	for i, c := range g.constants {
		keys[i] = c.text
	}
	places, size := spread(keys)
	texts := slices.Repeat([]jen.Code{jen.Lit(".")}, size)
	for i, c := range g.constants {
		c.field.Dot("k").Index(jen.Lit(places[i]))
		texts[places[i]] = jen.Lit(c.text)
	}
	g.addCommon(g.fixed("constants"), jen.Var().Id(g.fixed("constants")).Op("=").Index().String().Add(lines(texts...)))
	return []jen.Code{jen.Id("k").Index(jen.Lit(size)).Add(abiName("Value"))},
		[]jen.Code{abi("Constants", instance, jen.Id("g").Dot("k").Index(jen.Op(":")), jen.Id(g.fixed("constants")))}
}

// spellConstants returns a field of the globals for each constant, and the statements that fill them in.
func (g *generator) spellConstants() (fields, setup []jen.Code) {
	for _, c := range g.constants {
		if letters(c.name) == "" {
			c.name = constantName(c.Const)
		}
		name := g.statics.names.name(c.name)
		c.field.Dot(name)
		fields = append(fields, jen.Id(name).Add(abiName("Value")).Comment(quote(notation(c.Const))))
		code, _ := spell(c.Const)
		setup = append(setup, jen.Id("g").Dot(name).Op("=").Add(method(code, "Hold")))
	}
	return fields, setup
}

// notation returns c in BQN.
func notation(c *ir.Const) string {
	parts := make([]string, len(c.Parts))
	for i, part := range c.Parts {
		parts[i] = notation(part)
		if c.Kind != ir.ConstList && part.Kind == ir.ConstTrain || c.Kind == ir.ConstApply && i == 2 && part.Kind == ir.ConstApply {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	switch c.Kind {
	case ir.ConstString:
		return `"` + strings.ReplaceAll(c.Text, `"`, `""`) + `"`
	case ir.ConstList:
		return "⟨" + strings.Join(parts, ", ") + "⟩"
	case ir.ConstApply:
		return parts[1] + parts[0] + strings.Join(parts[2:], "")
	case ir.ConstTrain:
		return strings.TrimPrefix(strings.Join(parts, " "), "· ")
	}
	return c.String()
}

// maxWords is how many words of a constant go in its name.
const maxWords = 4

// constantName returns a name that says what c holds.
func constantName(c *ir.Const) string {
	words := wordsOf(c, nil)
	switch {
	case c.Kind == ir.ConstString && c.Text == "":
		return "emptyText"
	case c.Kind == ir.ConstString:
		words = slices.Insert(words, 0, "text")
	case c.Kind == ir.ConstList && len(c.Parts) == 0:
		return "emptyList"
	case c.Kind == ir.ConstList:
		words = slices.Insert(words, 0, "list")
	default:
		words = slices.Insert(words, 0, "fn")
	}
	return camel(words...)
}

// wordsOf appends the first few words of c.
func wordsOf(c *ir.Const, words []string) []string {
	switch c.Kind {
	case ir.ConstNumber:
		word := strings.NewReplacer("-", "Minus", ".", "Point").Replace(strconv.FormatFloat(c.Num, 'g', 4, 64))
		if n := len(words); n > 0 && unicode.IsDigit(rune(words[n-1][len(words[n-1])-1])) {
			word = "and" + word
		}
		words = append(words, word)
	case ir.ConstString:
		words = append(words, strings.FieldsFunc(c.Text, func(r rune) bool { return letters(string(r)) == "" })...)
	case ir.ConstPrimitive:
		words = append(words, glyphName(c.Rune, 2))
	}
	for _, part := range c.Parts {
		if len(words) < maxWords {
			words = wordsOf(part, words)
		}
	}
	return words[:min(len(words), maxWords)]
}

const (
	maxInLine = 3   // the most leaves of a constant that go on one line, if it has other constants in it
	maxSpelt  = 500 // the most calls that make one array; Go is slow over thousands
	perLine   = 12  // numbers
)

// spell returns code that makes c, and how many calls that has.
func spell(c *ir.Const) (code jen.Code, calls int) {
	switch c.Kind {
	case ir.ConstNumber:
		return abi("Num", exactly(c.Num)), 1
	case ir.ConstChar:
		return abi("Char", runeLiteral(c.Rune)), 1
	case ir.ConstString:
		return method(instance, "Text", jen.Lit(c.Text)), 1
	case ir.ConstPrimitive:
		return abi("Primitive", jen.LitRune(c.Rune)), 1
	case ir.ConstNothing:
		return abi("Nothing"), 1
	}
	parts := make([]jen.Code, len(c.Parts))
	if c.Kind == ir.ConstList && len(parts) > 0 && !slices.ContainsFunc(c.Parts, func(p *ir.Const) bool { return p.Kind != ir.ConstNumber }) {
		for i, part := range c.Parts {
			if parts[i] = exactly(part.Num); i%perLine == 0 && len(parts) > perLine {
				parts[i] = jen.Line().Add(parts[i])
			}
		}
		return abi("Numbers", withInstance(parts...)...), 1
	}
	for i, part := range c.Parts {
		var n int
		parts[i], n = spell(part)
		calls += n
	}
	if calls > maxSpelt && isData(c) {
		return abi("Data", instance, jen.Lit(encoded(c))), 1
	}
	callee := jen.Add(instance).Dot("List")
	switch c.Kind {
	case ir.ConstTrain:
		callee = abiName("Train")
	case ir.ConstApply:
		callee = jen.Add(instance).Dot(fmt.Sprint("Apply", len(parts)-1))
	}
	return callee.Custom(jen.Options{Open: "(", Close: ")", Separator: ",", Multi: calls > maxInLine}, parts...), calls + 1
}

func isData(c *ir.Const) bool {
	return c.Kind != ir.ConstPrimitive && !slices.ContainsFunc(c.Parts, func(part *ir.Const) bool { return !isData(part) })
}

// exactly returns a float64, even one that no constant of Go's is.
func exactly(f float64) jen.Code {
	switch {
	case f == 0 && math.Signbit(f):
		return jen.Qual("math", "Copysign").Call(jen.Lit(0), jen.Lit(-1))
	case math.Abs(f) < 1<<31 && f == math.Trunc(f):
		return jen.Lit(int(f))
	}
	return constantAs(f, asFloat)
}
