package gogen

// Most of the time that Go takes over a large program goes to inlining a few small methods
// thousands of times. Outside loops and brief functions, such a program calls forms of them that
// are not inlined. Outside loops it also leaves it to the primitives to check for numbers and lists.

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

// maxBrief is the number of lines up to which a function keeps its inlining, since those methods are much of its time.
const maxBrief = 44

// outlineCalls rewrites a file as jennifer renders it, with a statement on each line.
func outlineCalls(text []byte) []byte {
	var out bytes.Buffer
	for function := range strings.SplitAfterSeq(string(text), "\nfunc ") {
		if strings.Count(function, "\n") <= maxBrief {
			out.WriteString(function)
		} else {
			outlineFunction(&out, function)
		}
	}
	return out.Bytes()
}

func outlineFunction(out *bytes.Buffer, text string) {
	depth := 0 // of blocks, from the outermost loop
	for line := range strings.Lines(text) {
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
}
