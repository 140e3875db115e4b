package golden

import (
	"bufio"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/bqnc/bqnc/internal/system/terminal/ptytest"
)

// A console is bqnc, started with no arguments and no Go toolchain on a terminal of its own.
type console struct {
	*testing.T
	ptytest.Terminal
	shell
	process *exec.Cmd
	prompt  *regexp.Regexp // matches the end of what is shown when it waits for an entry
}

var (
	editorPrompt = regexp.MustCompile(`\x1b\[\?2004h   $`)
	plainPrompt  = regexp.MustCompile(`(^|\n)   $`) // what bqn-mode waits for
	// entryEnd is the editor's last word before an entry runs.
	entryEnd = regexp.MustCompile(`(?s)^.*\x1b\[\?2004l`)
)

func newConsole(t *testing.T) *console {
	t.Parallel()
	return &console{T: t, Terminal: ptytest.New(t), shell: shell{dir: t.TempDir()}, prompt: editorPrompt}
}

func (c *console) start(term string) *console {
	c.process = exec.CommandContext(c.Context(), bqnc)
	c.process.Dir, c.process.Env = c.dir, []string{"TERM=" + term, "BQNC_HISTORY=" + filepath.Join(c.dir, "history")}
	c.process.Stdin, c.process.Stdout, c.process.Stderr = c.Program, c.Program, c.Program
	c.process.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := c.process.Start(); err != nil {
		c.Fatal(err)
	}
	c.await(c.prompt)
	return c
}

func (c *console) press(keys string) {
	if _, err := c.User.WriteString(keys); err != nil {
		c.Fatal(err)
	}
}

// await returns what is shown until it matches a pattern.
func (c *console) await(pattern *regexp.Regexp) (shown string) {
	c.Helper()
	err := c.User.SetReadDeadline(time.Now().Add(2 * time.Minute))
	for buffer := make([]byte, 1<<12); err == nil && !pattern.MatchString(shown); {
		var n int
		n, err = c.User.Read(buffer)
		shown += strings.ReplaceAll(string(buffer[:n]), "\r", "")
	}
	if err != nil {
		c.Fatalf("%q never matched %s: %v", shown, pattern, err)
	}
	return shown
}

// check presses keys that end an entry. All that it prints, less a last line feed, must match a pattern.
func (c *console) check(keys, want string) {
	c.Helper()
	c.press(keys)
	got := entryEnd.ReplaceAllString(c.prompt.ReplaceAllString(c.await(c.prompt), ""), "")
	if got = strings.TrimSuffix(got, "\n"); !regexp.MustCompile(`(?s)^(` + want + `)$`).MatchString(got) {
		c.Errorf("%.200q printed\n%s\nwant\n%s", keys, got, want)
	}
}

// end waits for the process, which must leave the terminal as it was.
func (c *console) end(state string) {
	c.Helper()
	if _ = c.process.Wait(); c.process.ProcessState.String() != state || c.IsRaw() {
		c.Errorf("got %v, want %s; the terminal is raw: %v", c.process.ProcessState, state, c.IsRaw())
	}
}

func TestREPLCommands(t *testing.T) {
	c := newConsole(t).start("xterm")
	c.check("total \\[ +\\5\\d10\r", "45")
	c.check("totl\r", `\(REPL\):1:1: undefined name totl.*`)
	c.check(")explain •Out total+1\r", `•Out total\+1\n─+\n +total\+1 .*\n•Out total\+1 [^\n]*`)
	c.check(")t:3 ↕total\r", `[\d.]+[nµm]?s`)
	c.check(")t:x 1\r", `.*the count must be a number.*`)
	c.check(")mem\r", `RAM allocated: [1-9]\d+\nheap in use: [1-9]\d+`)
	c.check(")gc\r", "")
	c.check(")help\r", `\)ex FILE .*\)clearImportCache .*`)
	c.check(")explain\r", `.*must be followed by CODE`)
	c.check("abs←@•FFI\"i32\"‿\"abs\"‿\">i32\" ⋄ Abs -total\r", "45")
	c.check(")vars\r", "total abs")
	c.press(")off\r")
	c.end("exit status 0")
}

func TestREPLEditing(t *testing.T) {
	const up, search = "\x1b[A", "\x12"
	c := newConsole(t).start("xterm")
	c.write(t, "shapes/square.bqn", "sides ← 4")
	c.check("geometry ← {Perimeter⇐4⊸×, period⇐7}\r", ".*")
	c.check("geo\t.perim\t 3\r", "12")
	c.check("•ParseF\t \"1.5\"\r", `1\.5`)
	c.check("•math.Hyp\t´ 3‿4\r", "5")
	c.check(")clearI\t\r", "")
	c.check(")ex sh\t\t\r", "")
	c.press("geometry.p\t")
	c.await(regexp.MustCompile(`geometry\.Perimeter +geometry\.period`))
	c.check("eriod\r", "7")

	c.check("{sides+↩1\r10×sides}\r", "50")
	c.check(up+"\r", "60")
	c.check("oops\x030\r", "0")
	c.check(search+"10×\r", "70")
	c.press("\x04")
	c.end("exit status 0")

	c.start("xterm")
	c.check("sides←1\r", "1")
	c.check(up+up+"\r", "20")
	if err := c.process.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	c.end("signal: terminated")
}

func TestREPLSharesTheTerminal(t *testing.T) {
	c := newConsole(t).start("xterm")
	started := regexp.MustCompile("started\n")
	c.press("kept←1 ⋄ •Out \"start\"∾\"ed\" ⋄ {𝕩+1}⎊0•_while_ 1 0\r")
	c.await(started)
	c.check("\x03", `.*interrupted.*`)
	c.press("•Out \"start\"∾\"ed\" ⋄ kept‿(•GetLine@)\r")
	c.await(started)
	c.check("typed\r", "typed\n⟨ 1 \"typed\" ⟩")
	c.press("•term.RawMode 1 ⋄ •Exit 3\r")
	c.end("exit status 3")
}

func TestREPLOnAPipeEndsWhenInterrupted(t *testing.T) {
	if signal.Ignored(os.Interrupt) {
		t.Skip("the process would ignore the signal too")
	}
	process := exec.CommandContext(t.Context(), bqnc)
	process.Stdin = strings.NewReader("•Out \"started\" ⋄ {𝕩+1}•_while_ 1 0\n•Exit 0\n")
	out, err := process.StdoutPipe()
	if err == nil {
		err = process.Start()
	}
	if err == nil {
		_, err = bufio.NewReader(out).ReadString('\n')
	}
	if err != nil {
		t.Fatal(err)
	}
	if process.Process.Signal(os.Interrupt) != nil || process.Wait() == nil || process.ProcessState.String() != "signal: interrupt" {
		t.Errorf("got %v", process.ProcessState)
	}
}

// bqn-vscode sends commands, and code as a bracketed paste whose line feeds are carriage returns.
func TestREPLAsInVSCode(t *testing.T) {
	c := newConsole(t).start("xterm-256color")
	c.write(t, "my script.bqn", `n ← •Import "lib.bqn"`)
	c.write(t, "lib.bqn", "1")
	c.check(")ex my script.bqn\r", "")
	c.write(t, "lib.bqn", "2")
	c.check(")ex my script.bqn\r", "")
	c.check("n\r", "1")
	c.check(")clearImportCache\r", "")
	c.check(")ex my script.bqn\r", "")
	c.check("\x1b[200~F ← {\r\t𝕩×n # twice\r}\r≠F¨ 0×@-˜\"\\w\"\r\x1b[201~\r", "2")
	c.check("F 21\r", "42")
	c.write(t, "slow.bqn", "start ← •MonoTime@\n{𝕊: +´↕1e3}•_while_{𝕊: 0.2>start-˜•MonoTime@} @")
	c.check(`)profile ⟨⟩ •Import "slow.bqn"`+"\r", `[1-9]\d* samples\n *[\d.]+%  \S*slow\.bqn:2 .*`)
}

// bqn-mode has a dumb terminal with no echo, and sends a region, however long, as one line.
func TestREPLAsInEmacs(t *testing.T) {
	c := newConsole(t)
	c.Silence()
	c.prompt = plainPrompt
	c.start("dumb")
	c.check(`)escaped "F ← {\r\n	𝕩∾\"\\\"\n}\nF \"a\""`+"\n", `"a\\"`)
	c.check(`)escaped "≠\"`+strings.Repeat("é", 20000)+`\""`+"\n", "20000")
	c.check("1+\"a\"‿+\n", `\(REPL\):1:.*`)
	c.press("\x04")
	c.end("exit status 0")
	if _, err := os.Stat(filepath.Join(c.dir, "history")); err == nil {
		t.Error("what an editor sent was kept as history")
	}
}
