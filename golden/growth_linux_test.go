package golden

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A growth is a kind of source that can be made as large as one likes.
type growth struct {
	name string
	size int
	// The source is head, each piece, and tail. In a piece %[1]d counts from 1 and %[2]d from 0. In
	// the tail %[1]d is the size. The variable z is a 0 that the compiler cannot know.
	head, piece, tail string
}

// Each of growths prints its size.
var growths = []growth{
	{"lines", 20000, "v0 ← z\n", "v%[1]d ← 1+v%[2]d⌈%[2]d×z\n", "•Show v%[1]d"},
	{"constants", 100000, "•Show +´z≤⟨", "%[1]d.5,", "⟩"},
	{"variables", 100000, "•Show +´z=⟨", "z,", "⟩"},
	{"calls", 100000, "•Show ⌈´⟨", "z+%[1]d,", "⟩"},
	{"blocks", 5000, "v0 ← z\n", "v%[1]d ← +´{𝕩>%[1]d ? 0 ; 𝕩+0.5}¨v%[2]d‿z\n", "•Show v%[1]d"},
	{"atops", 20000, "•Show %[1]d+", "-∘", "⊢ z"},
	{"train", 20000, "•Show (", "1+", "⊢) z"},
	{"predicates", 5000, "•Show ⊑{", "𝕩=%[1]d ? %[1]d ;\n", "0}¨⋈z+%[1]d"},
	{"brackets", 9000, "•Show ≡", "⟨", "z"},
}

func (g growth) source(n int) string {
	var text strings.Builder
	add := func(format string, args ...any) {
		if strings.Contains(format, "%") {
			format = fmt.Sprintf(format, args...)
		}
		text.WriteString(format)
	}
	add("z ← ≠•args\n"+g.head, n)
	for i := range n {
		add(g.piece, i+1, i)
	}
	add(g.tail, n)
	return text.String() + strings.Repeat("⟩", n*strings.Count(g.piece, "⟨")) + "\n"
}

// TestLongSources builds one program from a fiftieth of each kind, which is enough to be cut in parts.
func TestLongSources(t *testing.T) {
	sh := shell{dir: t.TempDir()}
	var main, want string
	for _, g := range growths {
		sh.write(t, g.name+".bqn", g.source(g.size/50))
		main += fmt.Sprintf("•args •Import %q\n", g.name+".bqn")
		want += fmt.Sprintln(g.size / 50)
	}
	sh.write(t, "main.bqn", main)
	for _, argv := range [][]string{{bqnc, "run", "main.bqn"}, {bqnc, "main.bqn"}} {
		if got := sh.run(t, argv...); got != want {
			t.Errorf("%s printed\n%swant\n%s", argv[1:], got, want)
		}
	}
}

// cost runs a command b.N times, and reports the processor time of it and its
// children, and the memory of the largest.
func cost(b *testing.B, sh shell, prepare func(), argv ...string) {
	var processor time.Duration
	var kilobytes int64
	for b.Loop() {
		prepare()
		cmd := exec.CommandContext(b.Context(), argv[0], argv[1:]...)
		cmd.Dir = sh.dir
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%s: %v\n%.2000s", argv, err, out)
		}
		processor += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		kilobytes = max(kilobytes, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
	}
	b.ReportMetric(processor.Seconds()/float64(b.N), "cpu-s/op")
	b.ReportMetric(float64(kilobytes)/1024, "MiB")
}

// BenchmarkGrowth measures each command on each kind of source, and on a tenth of it.
func BenchmarkGrowth(b *testing.B) {
	sh := shell{dir: b.TempDir()}
	sh.write(b, "long.bqn", "•Show ≠•args")
	sh.run(b, bqnc, "build", "long.bqn") // compiles the runtime
	for _, g := range growths {
		for _, command := range []string{"check", "emit", "build"} {
			for _, n := range []int{g.size / 10, g.size} {
				b.Run(fmt.Sprint(g.name, "/", command, "/", n), func(b *testing.B) {
					source := g.source(n)
					// A new comment each time defeats both caches.
					cost(b, sh, func() { sh.write(b, "long.bqn", fmt.Sprint(source, "# ", time.Now())) }, bqnc, command, "long.bqn")
					if command != "build" {
						return
					}
					if got := sh.run(b, filepath.Join(sh.dir, "long")); got != fmt.Sprintln(n) {
						b.Errorf("the program printed %s", got)
					}
				})
			}
		}
	}
}

// BenchmarkCaughtErrors shows that the memory of a loop does not grow with the errors that it catches.
func BenchmarkCaughtErrors(b *testing.B) {
	sh := shell{dir: b.TempDir()}
	sh.write(b, "catch.bqn", `Fail ← {2|𝕩 ? ("bad "∾•Repr 𝕩)!0 ; (↕20)+¨↕21}
		{Fail⎊(≠∘•CurrentError) 𝕩 ⋄ 𝕩+1}⍟(•ParseFloat ⊑•args) 0`)
	sh.run(b, bqnc, "build", "catch.bqn")
	for way, argv := range map[string][]string{"compiled": {filepath.Join(sh.dir, "catch")}, "evaluated": {bqnc, "catch.bqn"}} {
		for _, n := range []int{1e5, 1e6, 4e6} {
			b.Run(fmt.Sprint(way, "/", n), func(b *testing.B) { cost(b, sh, func() {}, append(argv, strconv.Itoa(n))...) })
		}
	}
}
