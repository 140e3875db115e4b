package gogen

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
)

// namer gives out Go names that are close to BQN's, and all different. None has an
// underscore, which package-level names and import names do.
type namer struct {
	taken map[string]bool
	next  map[string]int
}

// reserved has the names that generated code uses for its own purposes.
var reserved = strings.Fields("in g env self turns again abi prim math unsafe Instance Object up k " +
	"anchor globals ops derived constants setup sites lines layouts")

func newNamer() *namer {
	n := &namer{map[string]bool{}, map[string]int{}}
	for _, name := range reserved {
		n.taken[name] = true
	}
	return n
}

// maxName is the length at which a name is cut short.
const maxName = 40

func (n *namer) name(hint string) string {
	base := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return -1
	}, hint)
	if base = base[:min(len(base), maxName)]; base == "" || unicode.IsDigit(rune(base[0])) {
		base = "t" + base
	}
	name := base
	for name == "t" || n.taken[name] || token.IsKeyword(name) || types.Universe.Lookup(name) != nil {
		n.next[base]++
		name = base + strconv.Itoa(n.next[base])
	}
	n.taken[name] = true
	return name
}

// printable returns text that is safe on one line of a comment.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return '?'
	}, text)
}
