package golden

import (
	"flag"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/golden/internal/random"
)

var (
	firstSeed   = flag.Uint64("seed", 1, "the first seed of the random programs")
	randomCount = flag.Int("programs", 40, "how many random programs to compare, with ⎊ and without")
)

// TestRandomPrograms checks that the optimiser changes nothing: not the output, nor an error or its place.
func TestRandomPrograms(t *testing.T) {
	// Whether a program has ⎊ anywhere changes what may be done to all of it.
	for _, catch := range []bool{false, true} {
		t.Run(fmt.Sprint("catch=", catch), func(t *testing.T) {
			t.Parallel()
			sh := shell{dir: t.TempDir()}
			var driver strings.Builder
			driver.WriteString("(•ParseFloat ⊑•args){𝔽}◶⟨\n")
			for i := range *randomCount {
				sh.write(t, fmt.Sprintf("p%d.bqn", i), random.Program(*firstSeed+uint64(i), catch))
				// A file imported with an argument keeps its variables in a frame.
				fmt.Fprintf(&driver, "{𝕊: %s•Import \"p%d.bqn\"}\n", []string{"", "⟨⟩"}[i%2], i)
			}
			sh.write(t, "driver.bqn", driver.String()+"⟩ @\n")
			shell{dir: sh.dir, env: []string{"BQNC_TAGS=bqnpoison"}}.run(t, bqnc, "build", "-o", "optimised.exe", "driver.bqn")
			sh.run(t, bqnc, "build", "-N", "-o", "plain.exe", "driver.bqn")

			finished := 0
			for i := range *randomCount {
				outcome := func(argv ...string) string {
					stdout, stderr, _ := sh.try(t, append(argv, strconv.Itoa(i))...)
					failure, _, _ := strings.Cut(stderr, "\n")
					return stdout + failure
				}
				want := outcome(bqnc, "driver.bqn")
				if strings.HasSuffix(want, "\n") {
					finished++
				}
				for _, binary := range []string{"optimised.exe", "plain.exe"} {
					if got := outcome(filepath.Join(sh.dir, binary)); got != want {
						seed := *firstSeed + uint64(i)
						t.Errorf("seed %d, %s:\n%s\ngave\n%s\nbut evaluated, it gave\n%s", seed, binary, random.Program(seed, catch), got, want)
					}
				}
			}
			if finished < *randomCount/2 {
				t.Errorf("only %d of %d programs ran to their end", finished, *randomCount)
			}
		})
	}
}
