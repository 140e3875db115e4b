package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/bqnc/bqnc/compiler"
)

// An invocation is a parsed command line.
type invocation struct {
	ctx      context.Context
	operands []string
	options  compiler.Options

	output, pkg, profile string
	ir, check, noLines   bool
}

// flagSet returns the flags of command, bound to c.
func (c *invocation) flagSet(command *command) *flag.FlagSet {
	all := flag.NewFlagSet("", flag.ContinueOnError)
	all.StringVar(&c.output, "o", "", "write the result to `FILE`")
	all.StringVar(&c.pkg, "pkg", "", "put the file in the package `NAME`")
	all.StringVar(&c.profile, "profile", "", "write a pprof profile to `FILE`, and print the hottest lines")
	all.BoolVar(&c.ir, "ir", false, "print the intermediate representation instead")
	all.BoolVar(&c.check, "check", false, "write nothing, and fail if the file is out of date")
	all.BoolVar(&c.noLines, "nolines", false, "leave out the //line directives")
	all.BoolVar(&c.options.FFI, "ffi", false, "link •FFI for code that is evaluated at run time")
	all.BoolVar(&c.options.NoOptimize, "N", os.Getenv("BQNC_OPT") == "off", "turn the optimiser off")
	all.Func("embed", "carry the files and folders that match `PATTERN`, relative to the script; repeatable", func(pattern string) error {
		c.options.Embed = append(c.options.Embed, pattern)
		return nil
	})
	all.Func("import", "compile in the BQN files and folders that match `PATTERN`, for computed imports; repeatable", func(pattern string) error {
		c.options.Import = append(c.options.Import, pattern)
		return nil
	})

	set := flag.NewFlagSet(command.name, flag.ContinueOnError)
	set.SetOutput(io.Discard)
	for name := range strings.FieldsSeq(command.flags) {
		f := all.Lookup(name)
		set.Var(f.Value, name, f.Usage)
	}
	return set
}

// parse reads flags and operands in any order, except that all after the script of run is the program's.
func (c *invocation) parse(command *command, args []string) error {
	for set := c.flagSet(command); len(args) > 0; {
		if err := set.Parse(args); errors.Is(err, flag.ErrHelp) {
			return err
		} else if err != nil {
			return usageError(err.Error())
		}
		parsed, rest := args[:len(args)-set.NArg()], set.Args()
		if len(rest) == 0 || command.name == "run" || len(parsed) > 0 && parsed[len(parsed)-1] == "--" {
			c.operands = append(c.operands, rest...)
			break
		}
		c.operands, args = append(c.operands, rest[0]), rest[1:]
	}
	switch {
	case len(c.operands) < command.least:
		return usageError("no file was given")
	case len(c.operands) > command.most:
		return usageError(fmt.Sprintf("unexpected argument %q", c.operands[command.most]))
	}
	return nil
}

// eachFlag visits the command's flags as they are written, with their descriptions.
func (c *command) eachFlag(visit func(written, usage string)) {
	set := new(invocation).flagSet(c)
	for name := range strings.FieldsSeq(c.flags) {
		value, usage := flag.UnquoteUsage(set.Lookup(name))
		visit(strings.TrimSpace("-"+name+" "+value), usage)
	}
}

func (c *command) synopsis() string {
	text := "bqnc " + c.name + " "
	c.eachFlag(func(written, _ string) { text += "[" + written + "] " })
	return strings.TrimSpace(text + c.operands)
}

func (c *command) manual() string {
	text := fmt.Sprintf("usage: %s\n\n%s%s.\n", c.synopsis(), strings.ToUpper(c.summary[:1]), c.summary[1:])
	if c.flags != "" {
		text += "\n"
	}
	c.eachFlag(func(written, usage string) { text += fmt.Sprintf("  %-16s %s\n", written, usage) })
	return text
}
