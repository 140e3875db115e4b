package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/bqnc/bqnc/compiler"
)

// A command is one of the words that may follow bqnc.
type command struct {
	name     string
	flags    string // the names of those that it takes
	operands string // as the synopsis shows them
	least    int    // operands that it needs
	most     int    // operands that it allows, or many
	summary  string
	run      func(*invocation) error
}

const many = 1 << 30

func commands() []command {
	return []command{
		{"build", "o embed import ffi N", "script.bqn", 1, 1, "compile a script to a native executable", build},
		{"run", "profile embed import ffi N", "script.bqn [args...]", 1, many, "compile a script, or find it in the cache, and run it", run},
		{"check", "import", "FILE...", 1, many, "report errors in scripts and their imports", check},
		{"emit", "ir embed import ffi N", "script.bqn", 1, 1, "print the Go that a script compiles to", emit},
		{"gen", "o pkg check nolines embed import ffi N", "lib.bqn", 1, 1, "compile a library to a file of a Go package", generate},
		{"clean", "", "", 0, 0, "empty the cache", func(*invocation) error { return compiler.Clean() }},
		{"help", "", "[COMMAND]", 0, 1, "describe bqnc or one command", help},
		{"version", "", "", 0, 0, "print the version", version},
	}
}

func build(c *invocation) error {
	return c.compile(func() error { return compiler.Build(c.ctx, c.operands[0], c.output, c.options) })
}

func run(c *invocation) error {
	var program *exec.Cmd
	err := c.compile(func() (err error) {
		program, err = compiler.Command(c.ctx, c.operands[0], c.profile, c.options)
		return err
	})
	if err != nil {
		return err
	}
	program.Args = append(program.Args, c.operands[1:]...)
	return become(program)
}

func check(c *invocation) (result error) {
	c.options.Warn = func(message string) { fmt.Fprintln(os.Stderr, message) }
	for _, script := range c.operands {
		if err := compiler.CheckWith(c.ctx, script, c.options); err != nil {
			report(err)
			result = exitStatus(statusFailed)
		}
	}
	return result
}

func emit(c *invocation) error {
	var text []byte
	err := c.compile(func() (err error) {
		if !c.ir {
			text, err = compiler.EmitGo(c.ctx, c.operands[0], c.options)
			return err
		}
		ir, err := compiler.EmitIR(c.operands[0], c.options)
		text = []byte(ir)
		return err
	})
	if err == nil {
		_, err = os.Stdout.Write(text)
	}
	return err
}

func generate(c *invocation) error {
	target := compiler.Target{File: c.output, Package: c.pkg, Check: c.check, NoLines: c.noLines}
	return c.compile(func() error { return compiler.Generate(c.ctx, c.operands[0], target, c.options) })
}

func version(*invocation) error {
	_, err := fmt.Printf("bqnc %s %s/%s\n", compiler.Version, runtime.GOOS, runtime.GOARCH)
	return err
}

func help(c *invocation) error {
	text := overview()
	if len(c.operands) > 0 && c.operands[0] != "repl" {
		topic := findCommand(c.operands[0])
		if topic == nil {
			return usageError(fmt.Sprintf("there is no command %q%s", c.operands[0], suggestion(c.operands[0])))
		}
		text = topic.manual()
	}
	_, err := fmt.Print(text)
	return err
}

func overview() string {
	var b strings.Builder
	b.WriteString("bqnc compiles BQN to native executables and Go packages.\n\nusage: bqnc COMMAND [flags] [arguments]\n\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-8s %s\n", c.name, c.summary)
	}
	b.WriteString(`
These start at once, in the evaluator, and need no Go toolchain:

  bqnc script.bqn [args...]   run a script; so does -f script.bqn
  bqnc -e CODE                run code
  bqnc -p CODE                run code and show its result
  bqnc -o CODE                run code and print its result, a string
  bqnc                        an interactive session; so are repl and -r

Run ` + "`bqnc help COMMAND`" + ` for a command's flags.
`)
	return b.String()
}
