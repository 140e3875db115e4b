package stdlib_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func process(t *testing.T, program string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), must(os.Executable()))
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
		{`("w"•file.Open "/dev/full").Write "x"`, "", "•file.Open: cannot write /dev/full: no space left on device\n", 1},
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

func newTerminal(t *testing.T) (keyboard, terminal *os.File) {
	keyboard, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	if err := unix.IoctlSetPointerInt(int(keyboard.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprint("/dev/pts/", must(unix.IoctlGetUint32(int(keyboard.Fd()), unix.TIOCGPTN)))
	terminal = must(os.OpenFile(name, os.O_RDWR|unix.O_NOCTTY, 0))
	t.Cleanup(func() {
		terminal.Close()
		keyboard.Close()
	})
	return keyboard, terminal
}

func TestRawModeEndsWithTheProgram(t *testing.T) {
	for _, ending := range []string{"0", "•Exit 3", "!0", `•Out•_while_ 1 "to a closed pipe"`, "signal"} {
		keyboard, terminal := newTerminal(t)
		raw := func() bool {
			return must(unix.IoctlGetTermios(int(terminal.Fd()), unix.TCGETS)).Lflag&(unix.ICANON|unix.ECHO) == 0
		}
		cmd := process(t, `signal←0 ⋄ •term.RawMode 1 ⋄ !0≡•term.CharN@ ⋄ •Out "ready" ⋄ •term.CharB@ ⋄ `+ending)
		cmd.Stdin = terminal
		startUntilOutput(t, cmd).Close()
		if !raw() {
			t.Error("the terminal did not become raw")
		}
		if ending != "signal" {
			must(keyboard.WriteString("k"))
		} else if err := cmd.Process.Signal(unix.SIGTERM); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); raw() || (err == nil) != (ending == "0") {
			t.Errorf("after %s: raw is %v, and the process gave %v", ending, raw(), err)
		}
	}
}
