package gogen

// The one file that people read: whatever was added to Output.File, the functions, and then the tables.

import (
	"fmt"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"
)

// printer makes that file.
type printer struct {
	*generator
	table *siteTable
	// listed has each line of the functions, by the number of the marker that it has while the text is formatted.
	listed []listedLine
}

type listedLine struct {
	*line
	function string
}

// Text returns the program as one formatted file.
func (o *Output) Text() ([]byte, error) {
	p := &printer{generator: o.g, table: o.g.places.newTable()}
	boundary := p.places.secret + "boundary"
	for _, f := range p.functions {
		o.File.Comment(boundary)
		o.File.Add(f.code())
	}
	o.File.Comment(boundary)
	anchor, sites, calls := p.fixed("anchor"), p.fixed("sites"), p.fixed("calls")
	o.File.Comment(anchor + " shows the runtime where this file's code is.")
	o.File.Func().Id(anchor).Params().Block().Line()
	for _, name := range p.commonNames {
		o.File.Add(p.common[name])
	}
	for _, code := range p.describe(keyed("Anchor", jen.Id(anchor)), keyed("Sites", jen.Id(sites)), keyed("Calls", jen.Id(calls))) {
		o.File.Line().Add(code)
	}
	marked, err := render(o.File)
	if err != nil {
		return nil, err
	}
	pieces := strings.Split(string(marked), "// "+boundary+"\n")
	if err := p.tidyAll(pieces); err != nil {
		return nil, err
	}
	formatted, err := format.Source([]byte(strings.Join(pieces, "\n")))
	if err != nil {
		return nil, err
	}
	text, table := p.finish(string(formatted))
	return fmt.Appendf(nil, "%s\n// These give an error its place in the BQN.\nconst %s = `\n%s`\n\nconst %s = `\n%s`\n",
		text, sites, wrap(p.table.entries, " "), calls, table), nil
}

// tidyAll rewrites the functions, which are all the pieces but the first and last.
func (p *printer) tidyAll(pieces []string) error {
	head, err := parser.ParseFile(token.NewFileSet(), "", pieces[0], parser.ImportsOnly)
	if err != nil {
		return err
	}
	qualifiers, abiName, helpers := map[string]string{}, "abi", 0
	for _, spec := range head.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if imported == abiPath {
			abiName = name
		}
		if imported == abiPath || imported == primPath || imported == "math" {
			qualifiers[name] = path.Base(imported)
		}
	}
	for i, f := range p.functions {
		l := &listing{generator: p.generator, function: f, qualifiers: qualifiers, abiName: abiName}
		l.read(strings.Split(pieces[i+1], "\n"), p.table)
		if p.options.LineDirectives {
			helpers = max(helpers, l.separateRepeats())
		}
		l.tidy()
		pieces[i+1] = p.list(l)
	}
	for n := 1; n <= helpers; n++ {
		if n == 1 {
			pieces[len(pieces)-1] += "\n// Where a line of BQN calls one function twice, these tell the calls apart in a stack trace.\n"
		}
		pieces[len(pieces)-1] += fmt.Sprintf("func %s(call func()) { call() }\n", p.helperName(n))
	}
	return nil
}

// list returns the text of a function, with a marker on each line of code.
func (p *printer) list(f *listing) string {
	var b strings.Builder
	fmt.Fprintf(&b, "// %s\n", f.description())
	for i, l := range f.lines {
		if l.kind(0) != token.COMMENT {
			fmt.Fprintf(&b, "%s // %s%d\n", l, p.places.secret, len(p.listed))
			p.listed = append(p.listed, listedLine{l, f.function.name})
		} else if last := f.lines[i-1]; last.opens() || last.kind(0) == token.COMMENT {
			fmt.Fprintf(&b, "%s\n", l)
		} else {
			fmt.Fprintf(&b, "\n%s\n", l)
		}
	}
	return b.String()
}

func (r *routine) description() string {
	switch {
	case r.chunkOf != nil:
		return fmt.Sprintf("%s is part of %s.", r.name, r.chunkOf.name)
	case r.closure == nil:
		return fmt.Sprintf("%s runs %s.", r.name, printable(r.unit.Source.Name))
	}
	f, use := r.closure.Func, ""
	name := f.Name
	if name == "" {
		name = "the block"
	}
	switch {
	case r.entry == f.Undo:
		use = ", undone"
	case r.entry == f.SwapUndo:
		use = ", swapped and undone"
	case r.entry == f.Monadic:
		use = ", called with no 𝕨"
	}
	return fmt.Sprintf("%s is %s, at %s%s.", r.name, printable(name), printable(f.Span.String()), use)
}

// finish takes the markers out of the formatted text, puts in any line directives, and makes the table of calls.
func (p *printer) finish(formatted string) (text, calls string) {
	type numbered struct {
		listedLine
		number int
	}
	var out []string
	var failing []numbered
	anchor, implied := 0, "" // implied is the directive that the next line has no need of
	for marked := range strings.Lines(formatted) {
		code, marker, found := strings.Cut(strings.TrimSuffix(marked, "\n"), "// "+p.places.secret)
		next := ""
		if n, _ := strconv.Atoi(marker); found {
			l := p.listed[n]
			number := len(out)
			if code = strings.TrimRight(code, " \t"); p.options.LineDirectives && l.runs() {
				number = l.at.Line()
				if directive := p.directive(l.line, 0); l.index == 0 {
					out = append(out, "//", directive)
				} else if directive != implied {
					out = append(out, directive)
				}
				next = p.directive(l.line, 1)
			}
			if len(l.calls) > 0 {
				failing = append(failing, numbered{l, number})
			}
		} else if anchor == 0 && strings.HasPrefix(code, "func "+p.fixed("anchor")+"(") {
			if p.options.LineDirectives {
				out = append(out, "//", fmt.Sprintf("//line %s:%d", directiveName(p.options.FileName), len(out)+3))
			}
			anchor = len(out)
		}
		out, implied = append(out, code), next
	}

	var entries []string
	last := ""
	for _, l := range failing {
		if !p.options.LineDirectives {
			l.number -= anchor
		}
		if l.function != last {
			entries, last = append(entries, l.function), l.function
		}
		for _, callee := range slices.Sorted(maps.Keys(l.calls)) {
			entries = append(entries, fmt.Sprintf("%d %s%s", l.number, callee, l.calls[callee]))
		}
	}
	return strings.Join(out, "\n") + "\n", wrap(entries, ";")
}

// runs reports whether Go makes any instructions of the line.
func (l *line) runs() bool {
	return !l.isLabel() && l.kind(0) != token.VAR && l.kind(0) != token.LBRACE && (l.kind(0) != token.RBRACE || len(l.words) > 3)
}

// directive returns the one that gives the position of l, plus some lines.
func (p *printer) directive(l *line, plus int) string {
	name := p.Units[p.places.units[l.at.Source]].Path
	if !path.IsAbs(name) && !filepath.IsAbs(name) {
		name = path.Join(p.options.ScriptDir, name)
	}
	return fmt.Sprintf("//line %s:%d", directiveName(name), l.at.Line()+plus)
}

// directiveName returns a file's name in a form that Go cannot take for more than that.
func directiveName(name string) string {
	dir, base := path.Split(printable(name))
	return dir + strings.ReplaceAll(base, ":", "_")
}

// wrap ends each entry with a separator, and makes lines of them.
func wrap(entries []string, separator string) string {
	var b strings.Builder
	column := 0
	for i, entry := range entries {
		b.WriteString(entry)
		if column += len(entry) + 1; column > 100 || i == len(entries)-1 {
			b.WriteString(strings.TrimSpace(separator) + "\n")
			column = 0
		} else {
			b.WriteString(separator)
		}
	}
	return b.String()
}
