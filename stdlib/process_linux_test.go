package stdlib_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/bqnc/bqnc/internal/system/terminal/ptytest"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func process(t *testing.T, program string) *exec.Cmd {
	argv := append(strings.Fields(os.Getenv("STDLIB_TEST_LAUNCHER")), must(os.Executable())) // such as an emulator
	cmd := exec.CommandContext(t.Context(), argv[0], argv[1:]...)
	cmd.Env = append(os.Environ(), programVariable+"="+program)
	return cmd
}

func TestStandardStreams(t *testing.T) {
	for _, c := range []struct {
		program, input, want string
		status               int
	}{
		{`•Show •GetLine¨↕4`, "é\r\n\nlast", `⟨ "é" ⟨⟩ "last" @ ⟩` + "\n", 0},
		{`•Show ≠•GetLine@`, strings.Repeat("x", 200000), "200000\n", 0},
		{`•Show ⟨•term.CharB@, •term.CharN@, •GetLine@, •term.CharB@⟩`, "abc", `⟨ 'a' 'b' "c" 0 ⟩` + "\n", 0},
		{`•Out "1" ⋄ •term.ErrRaw "2" ⋄ •term.OutRaw "3" ⋄ "/dev/stderr" •FChars "4" ⋄ •Exit⎊0 7`, "", "1\n234", 7},
		{`•Show •FLines "/dev/stdin"`, "a\nb", `⟨ "a" "b" ⟩` + "\n", 0},
		{`put←@•FFI"i32"‿"putchar"‿">i32" ⋄ •Out "a" ⋄ Put 98 ⋄ •Out "c" ⋄ Put 100`, "", "a\nbc\nd", 0},
		{`•Show •GetLine¨↕5`, "\ufeffid\ra\r\n\rb\r", `⟨ "id" "a" ⟨⟩ "b" @ ⟩` + "\n", 0},
		{`•term.OutRaw •ToUTF8 •Repr ⟨•GetLine@, •stdin.Lines@⟩`, "\xff\xfea\x00\r\x00\n\x00\xe9\x00", `⟨"a",⟨"é"⟩⟩`, 0},
		{`•Out •GetLine⎊•CurrentError@ ⋄ •Out •GetLine@`, "\xe9\nb", "•GetLine: cannot read standard input: invalid UTF-8 on line 1\nb\n", 0},
		{`•Show ⟨•stdin.Read 2, •stdin.ReadLine@, •GetLine@, •stdin.Chars@, •stdin.Bytes@⟩`, "abc\nd\né", `⟨ "ab" "c" "d" "é" ⟨⟩ ⟩` + "\n", 0},
		{`•Show ⟨•stdin.Lines@, •stdin.Chars@, •stdin.ReadLine@⟩`, "", "⟨ ⟨⟩ ⟨⟩ @ ⟩\n", 0},
		{`•Out •GetLine@ ⋄ •Out¨ •FLines "/dev/stdin"`, "head\na\nb", "head\na\nb\n", 0},
		{`•term.OutRaw 104‿105‿¯61‿169`, "", "hié", 0},
		{`("w"•file.Open "/dev/full").Write⎊⊢¨ 40⥊<"x"`, "", "•file.Open: cannot write /dev/full: no space left on device\n", 1},
	} {
		cmd := process(t, c.program)
		cmd.Stdin = strings.NewReader(c.input)
		if out, _ := cmd.CombinedOutput(); string(out) != c.want || cmd.ProcessState.ExitCode() != c.status {
			t.Errorf("%s\ngave %q and %v, want %q and status %d", c.program, out, cmd.ProcessState, c.want, c.status)
		}
	}
}

func TestFailedWrite(t *testing.T) {
	full := must(os.OpenFile("/dev/full", os.O_WRONLY, 0))
	defer full.Close()
	var stderr strings.Builder
	cmd := process(t, `•Out "x"`)
	cmd.Stdout, cmd.Stderr = full, &stderr
	if cmd.Run() == nil || !strings.Contains(stderr.String(), "no space left") {
		t.Errorf("got %v and %q", cmd.ProcessState, stderr.String())
	}
}

// startUntilOutput starts cmd, and waits for its first line. That needs a flush.
func startUntilOutput(t *testing.T, cmd *exec.Cmd) io.Closer {
	stdout := must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	must(bufio.NewReader(stdout).ReadString('\n'))
	return stdout
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	var stderr strings.Builder
	cmd := process(t, `•Out⎊"caught"•_while_ 1 "y"`)
	cmd.Stderr = &stderr
	startUntilOutput(t, cmd).Close()
	if cmd.Wait() == nil || stderr.Len() > 0 {
		t.Errorf("got %v and %q", cmd.ProcessState, stderr.String())
	}
}

// A logger is a program that writes more lines than leave at once, to its output and to a stream, and then goes on.
type logger struct {
	*exec.Cmd
	out, log string
}

func newLogger(t *testing.T, then string) logger {
	dir := t.TempDir()
	l := logger{process(t, `log←"w"•file.Open "log" ⋄ log.WriteLine∘•Out¨ 500⥊<"line" ⋄ `+then), filepath.Join(dir, "out"), filepath.Join(dir, "log")}
	out := must(os.Create(l.out))
	t.Cleanup(func() { out.Close() })
	l.Dir, l.Stdout = dir, out
	return l
}

func isWhole(path string) bool {
	text, _ := os.ReadFile(path)
	return string(text) == strings.Repeat("line\n", 500)
}

func (l logger) endedBy() syscall.Signal { return l.ProcessState.Sys().(syscall.WaitStatus).Signal() }

func TestOutputAppearsWhileTheProgramIsBusy(t *testing.T) {
	l := newLogger(t, `{𝕩+1}•_while_ 1 0`)
	if err := l.Start(); err != nil {
		t.Fatal(err)
	}
	for start := time.Now(); !isWhole(l.out) || !isWhole(l.log); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("the output did not appear")
		}
	}
	if err := l.Process.Signal(unix.SIGTERM); err != nil || l.Wait() == nil || l.endedBy() != unix.SIGTERM {
		t.Errorf("got %v and %v", err, l.ProcessState)
	}
}

// The program signals itself, so that the timer has no time to help.
func TestSignalsLoseNoOutput(t *testing.T) {
	for _, s := range []syscall.Signal{unix.SIGTERM, unix.SIGINT, unix.SIGHUP} {
		if signal.Ignored(s) {
			continue
		}
		l := newLogger(t, fmt.Sprintf(`{𝕏 %d} @•FFI ""‿"raise"‿">i32" ⋄ {𝕩+1}•_while_ 1 0`, s))
		if err := l.Run(); err == nil || l.endedBy() != s || !isWhole(l.out) || !isWhole(l.log) {
			t.Errorf("%v: got %v; the output is whole: %v, and the stream: %v", s, err, isWhole(l.out), isWhole(l.log))
		}
	}
}

func TestExitFromCLosesNoOutput(t *testing.T) {
	l := newLogger(t, `{𝕏 3} @•FFI ""‿"exit"‿">i32"`)
	if err := l.Run(); l.ProcessState.ExitCode() != 3 || !isWhole(l.out) || !isWhole(l.log) {
		t.Errorf("got %v; the output is whole: %v, and the stream: %v", err, isWhole(l.out), isWhole(l.log))
	}
}

func TestClosedPipeLosesNoStream(t *testing.T) {
	l := newLogger(t, `•term.ErrRaw "to a closed pipe"`)
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	if l.Stderr = writer; l.Run() == nil || l.endedBy() != unix.SIGPIPE || !isWhole(l.log) {
		t.Errorf("got %v; the stream is whole: %v", l.ProcessState, isWhole(l.log))
	}
}

func TestSignalEndsAProgramThatNobodyReads(t *testing.T) {
	t.Parallel()
	cmd := process(t, `•Out¨ 99⥊<"" ⋄ •Out•_while_ 1 "y"`)
	stdout := must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	must(io.ReadFull(stdout, make([]byte, 1000)))
	if err := cmd.Process.Signal(unix.SIGTERM); err != nil || cmd.Wait() == nil || cmd.ProcessState.String() != "signal: terminated" {
		t.Errorf("got %v and %v", err, cmd.ProcessState)
	}
}

func TestRawModeEndsWithTheProgram(t *testing.T) {
	for _, ending := range []string{"0", "•Exit 3", "!0", `•Out•_while_ 1 "to a closed pipe"`, "signal", `{𝕏 3} @•FFI ""‿"exit"‿">i32"`} {
		terminal := ptytest.New(t)
		cmd := process(t, `signal←0 ⋄ •term.RawMode 1 ⋄ !0≡•term.CharN@ ⋄ •Out "ready" ⋄ •term.CharB@ ⋄ `+ending)
		cmd.Stdin = terminal.Program
		startUntilOutput(t, cmd).Close()
		if !terminal.IsRaw() {
			t.Error("the terminal did not become raw")
		}
		if ending != "signal" {
			must(terminal.User.WriteString("k"))
		} else if err := cmd.Process.Signal(unix.SIGTERM); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); terminal.IsRaw() || (err == nil) != (ending == "0") {
			t.Errorf("after %s: raw is %v, and the process gave %v", ending, terminal.IsRaw(), err)
		}
	}
}
