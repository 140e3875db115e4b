package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/bqnc/bqnc/cmd/bqnc/internal/repl"
	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/value/core"
)

const instantUsage = `usage: bqnc [options] [script.bqn | -] [arguments]
  -e CODE  evaluate CODE
  -p CODE  evaluate CODE and show its result
  -o CODE  evaluate CODE and print its result, a string
  -f FILE  evaluate FILE; all that follows is its •args
  -r       start the REPL afterwards
  -s       start it with no prompt
  -M SIZE  limit memory to SIZE megabytes`

// An instant is a command line for the evaluator. Its options are CBQN's.
type instant struct {
	snippets     []snippet
	script       []string // the file or "-", and its arguments
	repl, silent bool
	megabytes    int64
}

// A snippet is code, and the letter of the option that gave it.
type snippet struct {
	option rune
	code   string
}

func parseInstant(args []string) (c instant, err error) {
	if args[0] == "repl" {
		c.repl, args = true, args[1:]
	}
	for len(args) > 0 && strings.HasPrefix(args[0], "-") && args[0] != "-" {
		word := args[0]
		args = args[1:]
		for i, option := range word[1:] {
			switch {
			case option == 'r' || option == 's':
				c.repl, c.silent = true, c.silent || option == 's'
			case !strings.ContainsRune("epofM", option):
				return c, fmt.Errorf("unknown option %s", word)
			case i != len(word)-2 || len(args) == 0:
				return c, fmt.Errorf("-%c must be followed by its argument, as a separate word", option)
			case option == 'f':
				c.script = args
				return c, nil
			case option == 'M':
				if c.megabytes, err = strconv.ParseInt(args[0], 10, 40); err != nil || c.megabytes < 1 {
					return c, fmt.Errorf("-M needs a number of megabytes, not %q", args[0])
				}
				args = args[1:]
			default:
				c.snippets, args = append(c.snippets, snippet{option, args[0]}), args[1:]
			}
		}
	}
	c.script = args
	return c, nil
}

// runInstant evaluates code with no Go toolchain, and returns the exit status.
func runInstant(args []string) int {
	c, err := parseInstant(args)
	if err != nil {
		fmt.Fprintf(os.Stderr, "bqnc: %v\n%s\n", err, instantUsage)
		return statusUsage
	}
	if c.megabytes > 0 {
		debug.SetMemoryLimit(c.megabytes << 20)
	}
	core.OwnProcess()
	in := core.NewInstance()
	eval.UseFFI(in, foreignFunctions)
	session := eval.NewSession(in)
	err = in.Run(func() { c.evaluate(in, session) })
	if err == nil && c.repl {
		err = repl.Run(in, session, c.silent)
	}
	return in.Finish(err)
}

func (c instant) evaluate(in *core.Instance, session *eval.Session) {
	for _, s := range c.snippets {
		name := "(-" + string(s.option) + ")"
		switch result := session.Eval(name, s.code); s.option {
		case 'p':
			repl.Show(in, result)
		case 'o':
			repl.Print(in, name+": the result", result)
		}
	}
	switch {
	case len(c.script) == 0:
	case c.script[0] == "-":
		session.Read("(stdin)", os.Stdin, c.script[1:])
	default:
		eval.Script(in, c.script[0], c.script[1:])
	}
}
