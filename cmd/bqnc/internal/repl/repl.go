// Package repl is bqnc's interactive loop: it reads an entry, evaluates it in a session, and shows
// the result or the error.
//
// On a terminal, entries come from a line editor, and one that ends inside a bracket or string goes
// on to the next line. From anywhere else each line is an entry, which is what editor plugins send.
// An entry that starts with ) is a command.
package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"golang.org/x/term"

	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/internal/value/format"
)

const (
	prompt         = "   "
	continuePrompt = " … "
)

type repl struct {
	in      *core.Instance
	session *eval.Session
}

// Run reads entries from standard input until it ends. silent leaves out the prompt and the
// editor. The error is a *core.Exit, or a failure to read or write.
func Run(in *core.Instance, session *eval.Session, silent bool) error {
	r := repl{in, session}
	read := func() (string, error) { return r.readPlain(silent) }
	if !silent && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb" {
		e := newEditor(os.Stdin, os.Stdout, loadHistory(historyPath()))
		read = func() (string, error) {
			return e.readEntry(func(prompt string) (string, error) { return e.readRaw(os.Stdin, os.Stdout, prompt) })
		}
	}
	defer r.forwardInterrupts()()
	for {
		entry, err := read()
		if errors.Is(err, io.EOF) {
			if !silent {
				fmt.Println()
			}
			return nil
		} else if err != nil {
			return err
		}
		in.Interrupt(nil)
		err = in.Run(func() { r.perform(entry) })
		in.Interrupt(nil)
		if _, exit := errors.AsType[*core.Exit](err); exit {
			return err
		} else if err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
	}
}

// forwardInterrupts makes Ctrl-C stop the computation, until the function returned is called.
func (r repl) forwardInterrupts() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			r.in.Interrupt(&core.Error{Text: "interrupted"})
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// readPlain reads a line through the instance's own reader, so that •GetLine gets the lines after it.
func (r repl) readPlain(silent bool) (line string, err error) {
	failure := r.in.Run(func() {
		if !silent {
			r.in.Out.Buffer = append(r.in.Out.Buffer, prompt...)
		}
		var data []byte
		data, err = native.Stdin(r.in).Line()
		line = string(data)
	})
	if failure != nil {
		return "", failure
	}
	return line, err
}

// readEntry reads lines until they make a whole entry.
func (e *editor) readEntry(readLine func(prompt string) (string, error)) (string, error) {
	entry, next := "", prompt
	for {
		line, err := readLine(next)
		if e.cancelled {
			entry = ""
		}
		entry += line
		if _, unfinished := eval.Survey(entry); err != nil || !unfinished {
			return entry, err
		}
		entry, next = entry+"\n", continuePrompt
	}
}

// Show writes v as •Show does.
func Show(in *core.Instance, v core.Value) { Print(in, "the result", format.Fmt(in, v)) }

// Print writes the string v and a newline. what names v in the error if it is not a string.
func Print(in *core.Instance, what string, v core.Value) {
	in.Out.Buffer = append(native.AppendUTF8(in.Out.Buffer, what, v), '\n')
	in.Wrote()
}
