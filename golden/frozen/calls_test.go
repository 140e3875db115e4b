package frozen

import (
	"fmt"
	"hash/crc32"
	"os"
	"slices"
	"strings"
	"testing"
)

// The files of checksums were made from CBQN's output. They have a line for each run of
// calls of one function: the CRC-32 of its lines, their number, and the first call.

func TestPrimitives1(t *testing.T) {
	checkCalls(t, "primitives1", "Primitives", Primitives,
		"⌽ grid → ⟨2 3⟩⥊⟨⟨1 0⟩ ⟨1 1⟩ ⟨1 2⟩ ⟨0 0⟩ ⟨0 1⟩ ⟨0 2⟩⟩",
		"⊐ words → ⟨0 1 2 3 4 5⟩",
		"+´ pairs → ⟨5 4⟩",
		"⊑ grid table → ⟨2 3⟩⥊⟨0 1 2 3 4 5⟩",
		"⊏ index groups → ⟨⟨'b⟩ ⟨'t 'o⟩⟩")
}

func TestLoops1(t *testing.T) {
	checkCalls(t, "loops1", "Loops", Loops,
		"pick each grid → ⟨2 3⟩⥊⟨0 ¯1 ¯2 1 0 ¯1⟩",
		"unpack each pairs → ⟨¯1 2 0 0 ¯1 ¯1⟩",
		"fold runs → ⟨1 3 0 2 4⟩",
		"nested runs → ⟨⟨0 2 4⟩ ⟨9 3⟩⟩",
		"replace char runs → ⟨⟨0 2 4⟩ 'b⟩",
		"unpack groups → error")
}

// checkCalls runs an export that gives a line for each call, as samples.bqn does. known is some of those lines.
func checkCalls(t *testing.T, file, export string, run func() ([]string, error), known ...string) {
	lines, err := run()
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range known {
		if !slices.Contains(lines, line) {
			t.Errorf("no call gave: %s", line)
		}
	}
	sums, err := os.ReadFile(file + ".sums")
	if err != nil {
		t.Fatal(err)
	}
	rest := lines
	for sum := range strings.Lines(string(sums)) {
		var want uint32
		var n int
		if _, err := fmt.Sscanf(sum, "%x %d", &want, &n); err != nil || n > len(rest) {
			t.Fatalf("%d calls are left for the checksum %s", len(rest), sum)
		}
		if crc32.ChecksumIEEE([]byte(strings.Join(rest[:n], "\n"))) != want {
			t.Errorf("wrong results for the checksum %s", sum)
		}
		rest = rest[n:]
	}
	if len(rest) > 0 {
		t.Errorf("%d calls have no checksum", len(rest))
	}
	if t.Failed() {
		showDifferences(t, file, export, lines)
	}
}

// showDifferences names the calls for which the evaluator gives another result.
func showDifferences(t *testing.T, file, export string, lines []string) {
	t.Logf(`for the right lines: bqn -e '•Out¨ (•Import "%s.bqn").%s @'`, file, export)
	evaluated, err := Evaluate(fmt.Sprintf(`(•Import •wdpath∾"/%s.bqn").%s @`, file, export))
	if err != nil || len(evaluated) != len(lines) {
		t.Fatalf("evaluated, it gives %d lines: %v", len(evaluated), err)
	}
	for i, shown := 0, 0; i < len(lines) && shown < 10; i++ {
		if lines[i] != evaluated[i] {
			t.Logf("\n   frozen: %s\nevaluated: %s", lines[i], evaluated[i])
			shown++
		}
	}
}
