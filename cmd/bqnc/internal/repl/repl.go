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

	"golang.org/x/term"

	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/textfile"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/internal/value/format"
)

type repl struct {
	in      *core.Instance
	session *eval.Session
}

// Run reads entries from standard input until it ends. silent leaves out the prompt and the
// editor. The error is a *core.Exit, or a failure to read or write.
func Run(in *core.Instance, session *eval.Session, silent bool) error {
	r := repl{in, session}
	read := r.input(silent)
	// Entries from a file or pipe were written in advance, and must not run on after one is stopped.
	if term.IsTerminal(int(os.Stdin.Fd())) {
		core.OnInterrupt(func() { in.Interrupt(&core.Error{Text: "interrupted"}) })
		defer core.OnInterrupt(nil)
	}
	for {
		var entry string
		var err error
		if failure := in.Run(func() { entry, err = read() }); failure != nil {
			return failure
		}
		if err == io.EOF {
			if !silent {
				fmt.Println()
			}
			return nil
		} else if invalid, ok := errors.AsType[*textfile.Error](err); ok {
			fmt.Fprintf(os.Stderr, "%s: %v\n", sourceName, invalid)
			continue
		} else if err != nil {
			return fmt.Errorf("cannot read standard input: %w", native.Cause(err))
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

// Show writes v as •Show does.
func Show(in *core.Instance, v core.Value) { Print(in, "the result", format.Fmt(in, v)) }

// Print writes the string v and a newline. what names v in the error if it is not a string.
func Print(in *core.Instance, what string, v core.Value) {
	in.Out.Buffer = append(native.AppendUTF8(in.Out.Buffer, what, v), '\n')
	in.Wrote()
}
