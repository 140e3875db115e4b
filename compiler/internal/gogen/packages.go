package gogen

// The files of a program that is to be built. A small one is a package main. A large one has
// its functions in other packages too, which Go compiles in parallel and keeps in its cache.
//
// Those cannot import each other, since calls go both ways, and an import would have an
// edit in one recompile the rest. So each declares again the types and tables that it
// uses, and reaches the others' functions by go:linkname. None has a position in it.

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// partSize is about the number of instructions in a package.
const partSize = 1500

func (g *generator) isSplit() bool { return !g.options.readable() && g.size > 2*partSize }

// part is a package.
type part struct {
	// folder is below that of main, and is empty for main itself.
	folder    string
	functions []*function
	size      int
}

// divide returns the packages, main first. Within limits of size, whether one ends after a function
// depends on that function alone, so the others keep their contents when the program is edited.
func (g *generator) divide() []*part {
	parts := []*part{{}}
	if !g.isSplit() {
		parts[0].functions = g.functions
		return parts
	}
	homes := map[*routine]*part{}
	var open *part
	for _, f := range g.functions {
		// A frame stays on the stack only if Go can see the functions that are given it.
		if s := f.outer.frame(); s != nil && !s.escapes && s.parent != nil && homes[s.routine] != nil {
			home := homes[s.routine]
			homes[f.routine], home.functions = home, append(home.functions, f)
			continue
		}
		if open == nil {
			open = &part{folder: fmt.Sprintf("part%x", hash(f.name))}
			parts = append(parts, open)
		}
		homes[f.routine], open.functions = open, append(open.functions, f)
		open.size += f.size
		if chosen := float64(hash(f.name))/math.MaxUint64 < float64(f.size)/partSize; chosen && open.size > partSize/4 || open.size > 2*partSize {
			open = nil
		}
	}
	return parts
}

// builder gathers the files.
type builder struct {
	*generator
	files map[string][]byte
	// linked has the functions that a package may reach in another, by name.
	linked map[string]link
	// uses has, for each declaration that can be copied, the names in it.
	uses map[string][]string
}

type link struct {
	home      *part
	signature jen.Code
}

// Files returns the program's files, by slash-separated path from the folder of Options.ImportPath.
func (o *Output) Files() (map[string][]byte, error) {
	b := &builder{o.g, map[string][]byte{}, map[string]link{}, map[string][]string{}}
	parts := b.divide()
	for _, name := range b.GoBindings {
		b.linked[name] = link{parts[0], jen.Params(jen.Op("*").Add(abiName("Instance"))).Add(abiName("Value"))}
	}
	program := b.newFile("main")
	failing, sampled := lineTables{sites: b.places.newTable()}, lineTables{sites: b.places.newTable()}
	texts, faults := make([][]byte, len(parts)), make([]error, len(parts))
	var rendering sync.WaitGroup
	for i, p := range parts {
		file, anchor := o.File, b.anchor(p)
		if p.folder != "" {
			file = b.newFile(p.folder)
			program.Anon(b.importPath(p))
		}
		b.linked[anchor] = link{p, jen.Params()}
		file.Func().Id(anchor).Params().Block().Comment(b.places.mark([]*ir.Site{}))
		for _, f := range p.functions {
			b.linked[f.name] = link{p, f.signature}
			file.Add(f.code())
		}
		rendering.Go(func() {
			if texts[i], faults[i] = render(file); b.isLarge() {
				texts[i] = outlineCalls(texts[i])
			}
		})
	}
	rendering.Wait()
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	for i, p := range parts {
		b.files[p.path("main.go")] = b.unmark(texts[i], b.anchor(p), &failing, &sampled)
	}

	fields := failing.fields()
	if b.options.Profiled {
		fields = append(fields, keyed("Sampled", jen.Op("&").Add(abiName("Program")).Add(lines(sampled.fields()...))))
	}
	for _, code := range b.describe(fields...) {
		program.Add(code)
	}
	text, err := render(program)
	b.files["program.go"] = text
	for _, p := range parts {
		if err == nil {
			err = b.supply(p)
		}
	}
	return b.files, err
}

func (b *builder) anchor(p *part) string { return b.fixed("anchor_" + p.folder) }

func render(file *jen.File) ([]byte, error) {
	var text bytes.Buffer
	err := file.Render(&text)
	return text.Bytes(), err
}

func (p *part) path(name string) string { return strings.TrimPrefix(p.folder+"/"+name, "/") }

func (b *builder) importPath(p *part) string {
	if p.folder == "" {
		return "main"
	}
	return b.options.ImportPath + "/" + p.folder
}

// lineTables has what core.Program needs to find the sites of some lines.
type lineTables struct {
	sites *siteTable
	parts []jen.Code
}

func (t *lineTables) add(anchor, lines string) {
	t.parts = append(t.parts, jen.Values(keyed("Anchor", jen.Id(anchor)), keyed("Lines", jen.Lit(lines))))
}

func (t *lineTables) fields() []jen.Code {
	return []jen.Code{keyed("Sites", jen.Lit(t.sites.String())), keyed("Parts", jen.Index().Add(abiName("Part")).Add(lines(t.parts...)))}
}

// unmark takes the markers out of a file, and lists its lines that can fail, and those that a profile may sample.
func (b *builder) unmark(text []byte, anchor string, failing, sampled *lineTables) []byte {
	var out bytes.Buffer
	var failures, samples strings.Builder
	var current []*ir.Site
	line := 0 // from the anchor, which is the first to be marked
	for marked := range strings.Lines(string(text)) {
		code, sites := b.places.cut(marked)
		switch {
		case sites == nil && line == 0:
			out.WriteString(marked)
			continue
		case sites != nil && code == "":
			current = sites
			continue
		case len(sites) > 0:
			fmt.Fprintf(&failures, "%d%s;", line, failing.sites.numbers(sites...))
		default:
			sites = current
		}
		if b.options.Profiled && len(sites) > 0 {
			fmt.Fprintf(&samples, "%d%s;", line, sampled.sites.numbers(expression(sites)))
		}
		out.WriteString(code + "\n")
		line++
	}
	failing.add(anchor, failures.String())
	sampled.add(anchor, samples.String())
	return out.Bytes()
}

// packageLevel returns the words of text that may be package-level names.
func packageLevel(text []byte) []string {
	found := map[string]bool{}
	for word := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if bytes.IndexByte(word, '_') >= 0 {
			found[string(word)] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// supply writes the file that declares what the other files of a package use and lack.
func (b *builder) supply(p *part) error {
	file, todo := b.newFile(b.importPath(p)[strings.LastIndexByte(b.importPath(p), '/')+1:]), packageLevel(b.files[p.path("main.go")])
	if p.folder == "" {
		todo = append(todo, packageLevel(b.files["program.go"])...)
	}
	file.Anon("unsafe")
	for done := map[string]bool{}; len(todo) > 0; todo = todo[1:] {
		name := todo[0]
		code := b.common[name]
		if l, ok := b.linked[name]; ok && l.home != p {
			code = jen.Commentf("//go:linkname %s %s.%[1]s", name, b.importPath(l.home)).Line().Func().Id(name).Add(l.signature)
		}
		if code == nil || done[name] {
			continue
		}
		if b.uses[name] == nil {
			alone := b.newFile("p")
			alone.Add(code)
			text, err := render(alone)
			if err != nil {
				return err
			}
			b.uses[name] = packageLevel(text)
		}
		file.Add(code)
		done[name], todo = true, append(todo, b.uses[name]...)
	}
	text, err := render(file)
	b.files[p.path("supplied.go")] = text
	return err
}
