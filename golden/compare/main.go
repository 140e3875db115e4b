// Compare times compiled BQN programs, beside CBQN if it can be found.
//
//	compare [-bqnc PATH] [-cbqn PATH] [-runs N] FOLDER_OR_FILE...
//
// NAME.bqn must print NAME.out. Each side's best wall time counts, the two being
// run in turn, and speed is CBQN's time over ours. A program with no .out file
// measures itself: it prints rows of a name, a tab and a cost, which are
// compared one by one.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	bqnc = flag.String("bqnc", "bqnc", "the compiler")
	cbqn = flag.String("cbqn", "bqn", "the interpreter to compare with")
	runs = flag.Int("runs", 3, "runs of each program")
)

// A row is one cost on each side. The peer's is 0 if there is no peer.
type row struct {
	name       string
	ours, peer float64
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() == 0 || *runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if _, err := exec.LookPath(*cbqn); err != nil {
		log.Printf("%s was not found, so bqnc is timed alone", *cbqn)
		*cbqn = ""
	}
	for _, path := range flag.Args() {
		if err := compareAll(path); err != nil {
			log.Fatal(err)
		}
	}
}

// compareAll prints the table for a script, or a folder of them.
func compareAll(path string) error {
	scripts, _ := filepath.Glob(filepath.Join(path, "*.bqn"))
	if len(scripts) == 0 {
		scripts = []string{path}
	}
	dir, err := os.MkdirTemp("", "bqnc-compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	fmt.Printf("%-32s %10s %10s %8s\n", path, "bqnc", "CBQN", "speed")
	var speeds []float64
	for _, script := range scripts {
		rows, err := measure(script, filepath.Join(dir, "program.exe"))
		if err != nil {
			return fmt.Errorf("%s: %w", script, err)
		}
		for _, r := range rows {
			fmt.Printf("  %-30s %10.3f", r.name, r.ours)
			if r.peer > 0 {
				speeds = append(speeds, r.peer/r.ours)
				fmt.Printf(" %10.3f %8.2f", r.peer, r.peer/r.ours)
			}
			fmt.Println()
		}
	}
	if len(speeds) > 0 {
		fmt.Printf("  geometric mean %.2f, least %.2f\n", geometricMean(speeds), slices.Min(speeds))
	}
	fmt.Println()
	return nil
}

func measure(script, binary string) ([]row, error) {
	if _, _, err := run(*bqnc, "build", "-o", binary, script); err != nil {
		return nil, err
	}
	stem := strings.TrimSuffix(script, ".bqn")
	want, err := os.ReadFile(stem + ".out")
	if errors.Is(err, os.ErrNotExist) {
		return selfMeasured(script, binary)
	} else if err != nil {
		return nil, err
	}
	var ours, peer []float64
	for range *runs {
		got, seconds, err := run(binary)
		if err != nil {
			return nil, err
		} else if !bytes.Equal(got, want) {
			return nil, fmt.Errorf("wrong output:\n%s", got)
		}
		ours, seconds = append(ours, seconds), 0
		if *cbqn != "" {
			if _, seconds, err = run(*cbqn, script); err != nil {
				return nil, err
			}
		}
		peer = append(peer, seconds)
	}
	return []row{{filepath.Base(stem) + " (s)", slices.Min(ours), slices.Min(peer)}}, nil
}

func selfMeasured(script, binary string) ([]row, error) {
	out, _, err := run(binary)
	if err != nil {
		return nil, err
	}
	names, ours := parseCosts(out)
	var peer map[string]float64
	if *cbqn != "" {
		// A script may exit with failure to say that a cost is too high; its rows still count.
		out, _, _ = run(*cbqn, script)
		_, peer = parseCosts(out)
	}
	var rows []row
	for _, name := range names {
		rows = append(rows, row{name, ours[name], peer[name]})
	}
	return rows, nil
}

func parseCosts(out []byte) (names []string, costs map[string]float64) {
	costs = map[string]float64{}
	for line := range strings.Lines(string(out)) {
		name, text, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if cost, err := strconv.ParseFloat(strings.ReplaceAll(text, "¯", "-"), 64); err == nil {
			names, costs[name] = append(names, name), cost
		}
	}
	return names, costs
}

func run(argv ...string) (out []byte, seconds float64, err error) {
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Stderr = os.Stderr
	start := time.Now()
	out, err = cmd.Output()
	return out, time.Since(start).Seconds(), err
}

func geometricMean(xs []float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += math.Log(x)
	}
	return math.Exp(sum / float64(len(xs)))
}
