// Where entries come from.
//
//	a terminal                       the editor
//	a terminal that does not echo    lines of any length, as Emacs sends them
//	anything else, or when silent    lines
//
// All read through the instance's own reader, so that •GetLine gets what follows an entry.

package repl

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"github.com/bqnc/bqnc/cmd/bqnc/internal/editor"
	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/terminal"
)

// input returns what reads an entry. It runs inside the instance.
func (r repl) input(silent bool) func() (string, error) {
	if !silent && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) && !strings.HasPrefix(os.Getenv("TERM"), "dumb") {
		return r.edited()
	}
	read := r.readLine
	if terminal.IsSilent() {
		read = r.readLongLine
	}
	return func() (string, error) {
		if !silent {
			r.in.Out.Buffer = append(r.in.Out.Buffer, editor.Prompt...)
		}
		return read()
	}
}

func (r repl) readLine() (string, error) {
	line, err := native.Stdin(r.in).Line()
	return string(line), err
}

// readLongLine turns off the terminal's editing, which would cut a line at a few thousand bytes.
func (r repl) readLongLine() (string, error) {
	const ctrlD = 4 // which turns to 0 if it was sent before
	defer terminal.Unbuffer()()
	for line, stdin := []byte{}, native.Stdin(r.in); ; {
		switch b, err := stdin.ReadByte(); {
		case err != nil || b == '\n':
			return string(line), err
		case len(line) == 0 && (b == ctrlD || b == 0):
			return "", io.EOF
		case b != ctrlD:
			line = append(line, b)
		}
	}
}

// edited takes the keys only while it reads, so that in a program Ctrl-C is a signal.
func (r repl) edited() func() (string, error) {
	var restore func()
	e := &editor.Editor{
		In: native.Stdin(r.in), Out: os.Stdout, Size: screenSize, History: editor.LoadHistory(historyPath()),
		Unfinished: isUnfinished, Complete: r.complete,
		Suspend: func() {
			restore()
			terminal.Suspend()
			restore = terminal.TakeKeys()
		},
	}
	return func() (string, error) {
		r.in.Flush()
		restore = terminal.TakeKeys()
		defer func() { restore() }()
		return e.Read()
	}
}

func screenSize() (width, height int) {
	if width, height, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 2*len(editor.Prompt) && height > 0 {
		return width, height
	}
	return 80, 24
}

// historyPath is $BQNC_HISTORY if that is set, where an empty value turns the file off.
func historyPath() string {
	if path, ok := os.LookupEnv("BQNC_HISTORY"); ok {
		return path
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "bqnc", "history")
}

func isUnfinished(entry string) bool {
	if call, ok := parseCommand(entry); ok {
		if call.command == nil || call.operand != code {
			return false
		}
		entry = call.argument
	}
	_, unfinished := eval.Survey(entry)
	return unfinished
}

// complete offers commands, the files for one that takes a file, and otherwise names.
func (r repl) complete(before string) (word string, choices []string) {
	call, isCommand := parseCommand(before)
	switch word = strings.TrimLeft(before, " \t"); {
	case isCommand && !strings.ContainsAny(word, " \t\n"):
		for _, c := range commands() {
			for name := range strings.FieldsSeq(c.names) {
				if strings.HasPrefix(")"+name, word) {
					choices = append(choices, ")"+name)
				}
			}
		}
		return word, choices
	case isCommand && call.command != nil && call.operand == file:
		return call.argument, filesFrom(call.argument)
	}
	rest := strings.TrimSuffix(strings.TrimRightFunc(before, inName), "•")
	if word = before[len(rest):]; word == "" {
		return "", nil
	}
	return word, r.session.Complete(word)
}

func inName(c rune) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.ContainsRune("_.¯π∞", c)
}

func filesFrom(start string) (paths []string) {
	dir, prefix := filepath.Split(start)
	entries, _ := os.ReadDir(dir + ".") // a folder that cannot be read offers nothing
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, prefix) && entry.IsDir() {
			paths = append(paths, dir+name+string(filepath.Separator))
		} else if strings.HasPrefix(name, prefix) {
			paths = append(paths, dir+name)
		}
	}
	return paths
}
