package golden

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/compiler"
)

// A configuration is one way to run the cases.
type configuration struct {
	name      string
	evaluated bool
	uncaught  bool           // the program has no ⎊, which lets the optimiser do more; an error ends it
	build     []string       // environment of bqnc build
	launcher  []string       // what runs the binary, if the machine cannot
	levels    []string       // values of BQNC_CPU to run it at
	only      *regexp.Regexp // the files to take, if not all
	omit      *regexp.Regexp // the files and programs to leave out
	every     int            // take one case in this many; unless slow, only the generated ones are sampled
	slow      bool
}

var (
	allLevels = []string{"avx512", "avx2", "portable"}

	poison, noReuse = []string{"BQNC_TAGS=bqnpoison"}, []string{"BQNC_TAGS=bqnnoreuse"}
	arm64, qemu     = []string{"GOOS=linux", "GOARCH=arm64"}, []string{"qemu-aarch64"}
	wasip1, wazero  = []string{"GOOS=wasip1", "GOARCH=wasm"}, []string{"wazero", "run", "-mount=/:/", "-env-inherit"}

	// Emulators are too slow for the cases on limits. qemu has no C library, and WASI lacks more.
	notInQemu = regexp.MustCompile(`^\S*limits|•FFI`)
	// These make the optimiser allow for errors that are caught.
	mayCatch  = regexp.MustCompile(`(?i)⎊|•(Re)?BQN|•primitives|•Import|•FFI`)
	notInWASI = regexp.MustCompile(`^\S*limits|•SH|•FFI|•_maxTime_|•platform\.os|•file\.(Owner|Permissions|Created)`)
)

// Go's compiler is what takes the time. So each variant of the runtime takes all
// the cases through the evaluator, and a sample of them compiled.
var configurations = []configuration{
	{name: "evaluated", evaluated: true, levels: allLevels},
	{name: "compiled", levels: allLevels, every: 2},
	{name: "uncaught", uncaught: true, omit: mayCatch, only: regexp.MustCompile(`^(language|formulas|functions|optimiser)\.`)},
	{name: "uncaught sample", uncaught: true, omit: mayCatch, every: 13, slow: true},
	{name: "passes off", build: []string{"BQNC_OPT=off"}, every: 7, slow: true},
	{name: "poisoned", build: poison, every: 5, slow: true},
	{name: "poisoned evaluator", build: poison, evaluated: true, slow: true},
	{name: "no reuse", build: noReuse, every: 29, slow: true},
	{name: "no reuse evaluator", build: noReuse, evaluated: true, every: 2, slow: true},
	{name: "race", build: []string{"BQNC_TAGS=race"}, only: regexp.MustCompile(`large`), slow: true},
	{name: "arm64", build: arm64, launcher: qemu, omit: notInQemu, every: 31, slow: true},
	{name: "arm64 evaluator", build: arm64, launcher: qemu, omit: notInQemu, evaluated: true, every: 3, slow: true},
	{name: "wasip1", build: wasip1, launcher: wazero, omit: notInWASI, every: 37, slow: true},
	{name: "wasip1 evaluator", build: wasip1, launcher: wazero, omit: notInWASI, evaluated: true, every: 3, slow: true},
}

// batchSize returns how many cases go in one program.
func (c configuration) batchSize() int {
	if c.evaluated {
		return 5000
	}
	return 600
}

func TestCases(t *testing.T) {
	for _, c := range configurations {
		t.Run(c.name, func(t *testing.T) {
			if c.slow {
				needFull(t)
			}
			if c.launcher != nil {
				if _, err := exec.LookPath(c.launcher[0]); err != nil {
					t.Skip(err)
				}
			}
			for batch := range slices.Chunk(c.choose(readCases(t)), c.batchSize()) {
				t.Run(batch[0].place, func(t *testing.T) {
					t.Parallel()
					c.check(t, batch)
				})
			}
		})
	}
}

type testCase struct {
	place, want, program string
	generated            bool
}

func readCases(t *testing.T) (cases []testCase) {
	for _, path := range glob(t, filepath.Join(*caseDir, "*.txt"), filepath.Join(*caseDir, "*", "*.txt")) {
		for i, line := range strings.Split(readFile(t, path), "\n") {
			if strings.TrimSpace(line) == "" || line[0] == '#' {
				continue
			}
			want, program, found := strings.Cut(line, "%")
			if !found {
				want, program = "1", line
			}
			place := fmt.Sprintf("%s:%d", filepath.Base(path), i+1)
			cases = append(cases, testCase{place, strings.TrimSpace(want), strings.TrimSpace(program), filepath.Base(filepath.Dir(path)) == "generated"})
		}
	}
	return cases
}

func (c configuration) choose(cases []testCase) (chosen []testCase) {
	for i, tc := range cases {
		sampled := *unsampled || i%max(c.every, 1) == 0 || !c.slow && !tc.generated
		if sampled && (c.only == nil || c.only.MatchString(tc.place)) && (c.omit == nil || !c.omit.MatchString(tc.place+" "+tc.program)) {
			chosen = append(chosen, tc)
		}
	}
	return chosen
}

// canaries go before every batch, and must be reported as failures.
var canaries = []testCase{{"canary", "1", "2", false}, {"canary", "1", "!0", false}, {"canary", "!", "1", false}}

// check runs a batch as one program, which imports each case from a file of its own.
func (c configuration) check(t *testing.T, batch []testCase) {
	batch = slices.Concat(canaries, batch)
	sh := shell{dir: t.TempDir(), env: c.build}
	sh.write(t, "prelude.bqn", readFile(t, "cases/prelude.bqn"))
	driver := readFile(t, "cases/driver.bqn")
	if c.uncaught {
		driver = readFile(t, "cases/uncaught.bqn")
	}
	var pending []int
	for i, tc := range batch {
		name := fmt.Sprintf("case%d.bqn", i)
		sh.write(t, name, withPrelude(tc.program))
		if !c.evaluated {
			if err := compiler.Check(t.Context(), filepath.Join(sh.dir, name)); err != nil {
				if tc.want != "!" {
					t.Errorf("%s: %s\nwas rejected: %v", tc.place, tc.program, err)
				}
				continue
			}
		}
		if c.uncaught {
			sh.write(t, name, "{\n"+withPrelude(tc.program)+"\n}") // a block's variables are freer than a file's
		}
		pending = append(pending, i)
		if tc.want == "!" {
			driver += fmt.Sprintf("%d Fails ⟨{𝕊: •Import %q}⟩\n", i, name)
		} else {
			driver += fmt.Sprintf("%d Gives ⟨{𝕊: •Import %q}, %s⟩\n", i, name, tc.want)
		}
	}
	sh.write(t, "driver.bqn", driver)

	launcher, file := []string{bqnc}, "driver.bqn"
	if !c.evaluated || c.build != nil {
		if c.evaluated {
			file = "evaluator.bqn"
			sh.write(t, file, `(1↑•args) •Import ⌽"nqb.revird"`)
		}
		sh.run(t, bqnc, "build", fmt.Sprint("-ffi=", c.launcher == nil), "-o", "driver.exe", file)
		launcher, file = c.launcher, "driver.exe"
	}
	levels := c.levels
	if levels == nil {
		levels = allLevels[:1]
	}
	for _, level := range levels {
		// Cases make files, so each run has a fresh folder.
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(sh.dir)); err != nil {
			t.Fatal(err)
		}
		program := append(slices.Clone(launcher), filepath.Join(dir, file))
		verdicts := drive(t, shell{dir: dir, env: []string{"BQNC_CPU=" + level}}, program, pending, c.uncaught)
		for _, i := range pending {
			if batch[i].want == "!" && strings.HasPrefix(verdicts[i], uncaughtError) {
				verdicts[i] = "ok"
			}
			if tc := batch[i]; (verdicts[i] == "ok") == (i < len(canaries)) {
				t.Errorf("%s, BQNC_CPU=%s: %s\nwant %s; %s", tc.place, level, tc.program, tc.want, verdicts[i])
			}
		}
	}
}

var verdictLine = regexp.MustCompile(`(?m)^verdict (\d+) (.*)$`)

// uncaughtError starts the verdict on a case that ended a driver with no ⎊ by a BQN error.
const uncaughtError = "uncaught error: "

var crashed = regexp.MustCompile(`bug in bqnc|goroutine `)

// drive runs the driver until each pending case has a verdict, resuming after any that kills it.
func drive(t *testing.T, sh shell, command []string, pending []int, uncaught bool) map[int]string {
	verdicts := map[int]string{}
	for _, i := range pending {
		if verdicts[i] != "" {
			continue
		}
		stdout, stderr, err := sh.try(t, append(slices.Clone(command), strconv.Itoa(i))...)
		for _, match := range verdictLine.FindAllStringSubmatch(stdout, -1) {
			n, _ := strconv.Atoi(match[1])
			verdicts[n] = match[2]
		}
		at := slices.IndexFunc(pending, func(n int) bool { return verdicts[n] == "" })
		if at < 0 {
			if err != nil {
				t.Errorf("the driver failed after its last case: %v\n%.2000s", err, stderr)
			}
			break
		} else if uncaught && fmt.Sprint(err) == "exit status 1" && !crashed.MatchString(stderr) {
			verdicts[pending[at]] = fmt.Sprintf("%s%.600s", uncaughtError, stderr)
			continue
		} else if at < len(canaries) {
			t.Fatalf("the driver failed: %v\n%.2000s", err, stderr)
		}
		verdicts[pending[at]] = fmt.Sprintf("it ended the program (%v): %.600s", err, stderr)
	}
	return verdicts
}

var preludeName = regexp.MustCompile(`[•.]?\w+`)

var preludeExports = strings.Fields("Noise Bits Rare Small I8 I16 I32 F64 C8 C16 C32 Words Lists Mixed Digest")

// withPrelude returns program with an import of the data makers that it names.
func withPrelude(program string) string {
	words := preludeName.FindAllString(program, -1)
	used := slices.DeleteFunc(slices.Clone(preludeExports), func(name string) bool { return !slices.Contains(words, name) })
	if len(used) == 0 {
		return program
	}
	return "⟨" + strings.Join(used, ",") + "⟩ ← •Import \"prelude.bqn\"\n" + program
}
