// Count compares the instructions that each row of kernels.bqn runs on arm64,
// with the NEON kernels and with the portable ones. It needs qemu-user.
//
//	count [-bqnc PATH] [-sizes 1000,20000] [-match REGEXP] [-blocks] [-v] golden/bench/kernels.bqn
//
// qemu runs one instruction to a block, and logs each. A row's count is the
// difference between repeating it once and not at all, after a first run. The
// rows that have an AVX2 kernel are found by running an amd64 build in the same way.
package main

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var (
	bqnc    = flag.String("bqnc", "bqnc", "the compiler")
	sizes   = flag.String("sizes", "1000,20000", "the numbers of elements")
	match   = flag.String("match", "", "count only the lines of the table that match this")
	blocks  = flag.Bool("blocks", false, "log whole blocks and add up their sizes, which is quicker")
	verbose = flag.Bool("v", false, "name the functions that run the most")
)

// remembering goes in the prelude before its makers. Making data is slow under the log, so their noise is made once.
const remembering = `
made ← ⟨⟩•HashMap⟨⟩
Noise ↩ Noise{made.Has 𝕨‿𝕩 ? made.Get 𝕨‿𝕩 ; 𝕨‿𝕩 made.Set list←𝕨 𝔽 𝕩 ⋄ list}
`

// counting goes before the script's table, and replaces its timing of a row.
const counting = `
made ← ⟨⟩•HashMap⟨⟩ ⋄ names ← ⟨⟩
Make ↩ Make{made.Has 𝕨‿𝕩 ? made.Get 𝕨‿𝕩 ; 𝕨‿𝕩 made.Set list←𝕨 𝔽 𝕩 ⋄ list}
Row ↩ {name‿types‿Prepare‿Run:
  {type 𝕊 n:
    args ← (type‿1 Make n) Prepare type‿2 Make n
    {•UnixTime@ ⋄ {𝕊: Run args ⋄ @}¨↕𝕩}¨ 1‿0‿1‿0
    names ∾↩ <∾⟨name," ",type," ",•Repr n⟩
  }⌜⟜⟨%s⟩ ' '((⊢-˜+` + "`" + `×¬)∘=⊔⊢) types
}
`

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := compare(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

// rewrite puts in dir the script's counting form, and the prelude that it imports.
func rewrite(script, dir string) (string, error) {
	wanted, err := regexp.Compile(*match)
	if err != nil {
		return "", err
	}
	source, err := os.ReadFile(script)
	if err != nil {
		return "", err
	}
	const start, imported = "\nRow¨ ⟨\n", "../cases/prelude.bqn"
	head, table, ok := strings.Cut(string(source), start)
	if !ok {
		return "", fmt.Errorf("%s has no table of rows", script)
	}
	prelude, err := os.ReadFile(filepath.Join(filepath.Dir(script), imported))
	if err != nil {
		return "", err
	}
	prelude = bytes.Replace(prelude, []byte("\nBits "), []byte(remembering+"Bits "), 1)
	text := strings.Replace(head, imported, "prelude.bqn", 1) + fmt.Sprintf(counting, *sizes) + start
	for line := range strings.Lines(table) {
		if !strings.HasPrefix(line, " ") || wanted.MatchString(line) {
			text += line
		}
	}
	text += "•Out¨ names\n" // last, since output starts a timer
	path := filepath.Join(dir, "rows.bqn")
	return path, errors.Join(os.WriteFile(path, []byte(text), 0o666), os.WriteFile(filepath.Join(dir, "prelude.bqn"), prelude, 0o666))
}

func build(script, arch string) (string, error) {
	binary := script + "." + arch
	cmd := exec.Command(*bqnc, "build", "-o", binary, script)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS=linux", "GOARCH="+arch), os.Stderr
	return binary, cmd.Run()
}

func compare(script string) error {
	dir, err := os.MkdirTemp("", "bqnc-count")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if script, err = rewrite(script, dir); err != nil {
		return err
	}
	arm64, err := build(script, "arm64")
	if err != nil {
		return err
	}
	amd64, err := build(script, "amd64")
	if err != nil {
		return err
	}
	const logged = "QEMU_LOG=exec,nochain"
	// The setting for one instruction to a block has another name in later versions of qemu.
	counted := []string{logged, "QEMU_SINGLESTEP=1", "QEMU_ONE_INSN_PER_TB=1"}
	if *blocks {
		counted = []string{logged + ",in_asm"}
	}
	var neon, portable, avx2 []row
	var errs [3]error
	var all sync.WaitGroup
	all.Go(func() {
		portable, errs[0] = trace(arm64, "qemu-aarch64", slices.Concat(counted, []string{"BQNC_CPU=portable"})...)
	})
	neon, errs[1] = trace(arm64, "qemu-aarch64", slices.Concat(counted, []string{"BQNC_CPU=neon"})...)
	avx2, errs[2] = trace(amd64, "qemu-x86_64", "BQNC_CPU=avx2", "QEMU_CPU=max", logged)
	all.Wait()
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	report(neon, portable, avx2)
	return nil
}

func report(neon, portable, avx2 []row) {
	fmt.Printf("%-28s %10s %10s %6s\n", "instructions", "NEON", "portable", "ratio")
	ratios := map[string][]float64{} // by size
	var order []string
	for i, r := range neon {
		ratio, note := float64(r.total())/float64(portable[i].total()), "  no AVX2 kernel"
		if size := r.name[strings.LastIndex(r.name, " ")+1:]; avx2[i].usesKernel() {
			if !slices.Contains(order, size) {
				order = append(order, size)
			}
			ratios[size], note = append(ratios[size], ratio), ""
		}
		fmt.Printf("  %-26s %10d %10d %6.3f%s\n", r.name, r.total(), portable[i].total(), ratio, note)
		if *verbose {
			fmt.Printf("      NEON:    %s\n      portable:%s\n", r.busiest(), portable[i].busiest())
		}
	}
	for _, size := range order {
		sum := 0.0
		for _, ratio := range ratios[size] {
			sum += math.Log(ratio)
		}
		fmt.Printf("%s elements, %d rows with an AVX2 kernel: geometric mean %.3f, greatest %.3f\n",
			size, len(ratios[size]), math.Exp(sum/float64(len(ratios[size]))), slices.Max(ratios[size]))
	}
}

// row has the instructions run in each function.
type row struct {
	name   string
	counts map[*function]int
}

func (r row) total() (sum int) {
	for _, n := range r.counts {
		sum += n
	}
	return sum
}

func (r row) usesKernel() bool {
	for f, n := range r.counts {
		if f.kernel && n > 0 {
			return true
		}
	}
	return false
}

func (r row) busiest() (text string) {
	all := slices.SortedFunc(maps.Keys(r.counts), func(f, g *function) int { return cmp.Compare(r.counts[g], r.counts[f]) })
	for _, f := range all[:min(4, len(all))] {
		name, _, _ := strings.Cut(f.name, "[")
		text += fmt.Sprintf(" %s %d", name[strings.LastIndex(name, "/")+1:], r.counts[f])
	}
	return text
}
