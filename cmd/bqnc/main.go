// Bqnc compiles BQN programs to native binaries and Go packages, and can also
// run them at once. Run `bqnc help` for its commands.
//
// This package holds flags and printing only. The work is in package compiler.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Exit statuses, besides those that a program chooses.
const (
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
)

func main() { os.Exit(dispatch(os.Args[1:])) }

func dispatch(args []string) int {
	if len(args) == 0 {
		args = []string{"repl"}
	}
	name := args[0]
	switch name {
	case "-h", "-help", "--help":
		name = "help"
	case "-version", "--version":
		name = "version"
	}
	if c := findCommand(name); c != nil {
		return c.execute(args[1:])
	}
	if _, err := os.Stat(name); err != nil && name != "repl" && !strings.ContainsAny(name, `-./\`) {
		fmt.Fprintf(os.Stderr, "bqnc: %q is neither a command nor a file%s\nRun `bqnc help` for usage.\n", name, suggestion(name))
		return statusUsage
	}
	return runInstant(args)
}

// A usageError is a fault in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

// An exitStatus ends bqnc with no message of its own.
type exitStatus int

func (e exitStatus) Error() string { return fmt.Sprint("exit status ", int(e)) }

// execute runs the command, reports any failure, and returns the exit status.
func (c *command) execute(args []string) int {
	core.TuneCollector()
	call := &invocation{ctx: context.Background()}
	err := call.parse(c, args)
	if err == nil {
		err = c.run(call)
	}

	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if usage, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(os.Stderr, "bqnc %s: %s\nusage: %s\n", c.name, usage, c.synopsis())
		return statusUsage
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(c.manual())
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "bqnc: interrupted")
		return statusInterrupted
	}
	report(err)
	return statusFailed
}

// report prints an error. One that starts with a place is left so, for editors to read.
func report(err error) {
	if placed, _ := regexp.MatchString(`^.*:\d+:\d+: `, err.Error()); placed {
		fmt.Fprintln(os.Stderr, err)
	} else {
		fmt.Fprintln(os.Stderr, "bqnc:", err)
	}
}

func findCommand(name string) *command {
	all := commands()
	if i := slices.IndexFunc(all, func(c command) bool { return c.name == name }); i >= 0 {
		return &all[i]
	}
	return nil
}
