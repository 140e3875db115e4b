package compiler

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/gobuild"
	"github.com/bqnc/bqnc/compiler/internal/gogen"
	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// The files of package main besides the program itself.

// profileVariable names the environment variable that gives a profiled program its output file.
const profileVariable = "BQNC_PROFILE"

// profileSource returns a file that profiles the program, and names its functions.
func profileSource(p *ir.Program) []byte {
	const profile = gobuild.Module + "/rt/profile"
	var blocks []jen.Code
	for i, unit := range p.Units {
		for span, name := range gogen.Definitions(unit.Source) {
			blocks = append(blocks, jen.Line().Values(jen.Lit(i), jen.Lit(span.Start), jen.Lit(span.End), jen.Lit(name)))
		}
	}
	file := jen.NewFile("main")
	file.Func().Id("init").Params().Block(jen.Qual(profile, "Start").Call(
		jen.Op("&").Id("Program"), jen.Lit(profileVariable), jen.Index().Qual(profile, "Block").Values(blocks...)))
	return fmt.Appendf(nil, "%#v", file)
}

// maxLiteral is the size from which an embedded file is too slow to compile as a Go string.
const maxLiteral = 64 << 10

// moveEmbedded takes the large embedded files out of p, and has go:embed put them back.
func moveEmbedded(p *ir.Program, files map[string][]byte) {
	file := jen.NewFile("main")
	file.Anon("embed")
	var restore []jen.Code
	for i, path := range slices.Sorted(maps.Keys(p.Files)) {
		if len(p.Files[path]) < maxLiteral {
			continue
		}
		name := fmt.Sprintf("embedded_%d", i)
		files[name], p.Files[path] = []byte(p.Files[path]), ""
		file.Comment("//go:embed " + name)
		file.Var().Id(name).String()
		restore = append(restore, jen.Id("Program").Dot("Files").Index(jen.Lit(path)).Op("=").Id(name))
	}
	if restore != nil {
		file.Func().Id("init").Params().Block(restore...)
		files["with_embedded.go"] = fmt.Appendf(nil, "%#v", file) // named to be initialised after program.go
	}
}

// relativeDir returns the slash-separated path from the folder of one file to that of another, or "" if there is none.
func relativeDir(from, to string) string {
	from, _ = filepath.Abs(from)
	to, _ = filepath.Abs(to)
	dir, _ := filepath.Rel(filepath.Dir(from), filepath.Dir(to))
	return filepath.ToSlash(dir)
}
