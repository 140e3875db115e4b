package gobind

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/internal/value/core"
)

// directive starts a comment that holds a signature.
const directive = "#go:"

// A signature is a #go: comment.
type signature struct {
	text core.Span // what follows the directive
	doc  []string  // the comment lines above it, without their #

	name      string
	namedAt   core.Span
	definedAt core.Span // of the export
	function  *types.Signature

	shares, callsGo bool      // as in a checker
	state           *ir.Instr // that a call may use, or nil
}

var qualifier = regexp.MustCompile(`\b(\w+)\.[A-Z]`)

// qualifiers returns the names of the packages that signatures seem to use.
func qualifiers(signatures []*signature) (names []string) {
	for _, s := range signatures {
		for _, match := range qualifier.FindAllStringSubmatch(s.text.Text(), -1) {
			names = append(names, match[1])
		}
	}
	return names
}

// findSignatures returns the directives in source, not yet parsed.
func findSignatures(source *core.Source) (found []*signature) {
	text := source.Text
	var doc []string
	for at, lineStart := 0, 0; at < len(text); {
		switch rest := text[at:]; rest[0] {
		case '\n':
			if !strings.HasPrefix(strings.TrimLeft(text[lineStart:at], " \t"), "#") {
				doc = nil
			}
			at++
			lineStart = at
		case '"':
			at += 2 + strings.IndexByte(rest[1:], '"')
		case '\'':
			_, size := utf8.DecodeRuneInString(rest[1:])
			at += 2 + size
		case '#':
			comment, _, _ := strings.Cut(rest, "\n")
			if strings.HasPrefix(comment, directive) {
				span := core.Span{Source: source, Start: int32(at + len(directive)), End: int32(at + len(comment))}
				found, doc = append(found, &signature{text: span, doc: doc}), nil
			} else if at > 0 || !strings.HasPrefix(comment, "#!") {
				doc = append(doc, comment[1:])
			}
			at += len(comment)
		default:
			at++
		}
	}
	return found
}

// parse reads and type-checks the signature in h's scope.
func (s *signature) parse(h *Host) error {
	const preamble = "package p;"
	at := func(offset, length int) core.Span {
		start := min(s.text.Start+int32(max(0, offset-len(preamble))), s.text.End)
		return core.Span{Source: s.text.Source, Start: start, End: min(start+int32(length), s.text.End)}
	}
	file, err := parser.ParseFile(h.fset, "", preamble+s.text.Text(), parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		return load.At(at(list[0].Pos.Offset, 1), "in the Go signature: %s", list[0].Msg)
	}
	var decl *ast.FuncDecl
	if len(file.Decls) == 1 {
		decl, _ = file.Decls[0].(*ast.FuncDecl)
	}
	if decl == nil || decl.Recv != nil || decl.Body != nil || decl.Type.TypeParams != nil {
		return load.At(s.text, "%s takes one plain signature, such as func Mean(x []float64) float64", directive)
	}
	offset := func(pos token.Pos) int { return int(pos - file.FileStart) }
	s.name, s.namedAt = decl.Name.Name, at(offset(decl.Name.Pos()), len(decl.Name.Name))

	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	err = types.CheckExpr(h.fset, h.types, token.NoPos, decl.Type, info)
	if bad, ok := errors.AsType[types.Error](err); ok {
		return load.At(at(offset(bad.Pos), 1), "in the Go signature: %s", bad.Msg)
	}
	s.function, _ = info.TypeOf(decl.Type).(*types.Signature)
	return err
}
