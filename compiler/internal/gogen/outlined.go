package gogen

// Most of the time that Go takes over a large program goes to inlining a few small methods
// thousands of times. Outside loops, such a program calls forms of them that are not inlined,
// and leaves it to the primitives to check for numbers and lists.

import (
	"bytes"
	"strings"
)

// maxThorough is the number of instructions beyond which that is worth slightly slower code.
const maxThorough = 8000

func (g *generator) isLarge() bool { return !g.options.readable() && g.size > maxThorough }

var outlined = strings.NewReplacer(
	". Hold ()", ".HoldOutlined()", ". Unhold ()", ".UnholdOutlined()",
	"in . Release (", "in.ReleaseOutlined(", "in . Drop (", "in.DropOutlined(", "in . Element (", "in.ElementOutlined(",
)

// outlineCalls rewrites a file as jennifer renders it, with a statement on each line.
func outlineCalls(text []byte) []byte {
	var out bytes.Buffer
	depth := 0 // of blocks, from the outermost loop
	for line := range strings.Lines(string(text)) {
		code, _, _ := strings.Cut(line, "//")
		code = strings.TrimSpace(code)
		if depth == 0 && !strings.Contains(line, `"`) {
			line = outlined.Replace(line)
		}
		if depth > 0 && strings.HasPrefix(code, "}") {
			depth--
		}
		if (depth > 0 || strings.HasPrefix(code, "for ")) && strings.HasSuffix(code, "{") {
			depth++
		}
		out.WriteString(line)
	}
	return out.Bytes()
}
