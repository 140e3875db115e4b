package repl

import (
	"strconv"
	"strings"
	"time"

	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	sourceName = "(REPL)"
	help       = `)ex FILE      evaluate a file, and keep its variables
)r CODE       evaluate without showing the result
)t CODE       time one run; )t:N CODE gives the mean of N
)escaped "…"  evaluate a string with backslash escapes, such as \n
)vars         list the variables
)erase NAME   forget a variable
)exit         leave, as do )off and Ctrl-D
A backslash and then a key enters a glyph: \w is 𝕨, \[ is ←. Ctrl-C stops a computation.`
)

// perform evaluates an entry, or carries out its command.
func (r repl) perform(entry string) {
	line, isCommand := strings.CutPrefix(strings.TrimLeft(entry, " \t"), ")")
	if !isCommand {
		r.show(entry)
		return
	}
	command, argument, _ := strings.Cut(line, " ")
	argument = strings.TrimSpace(argument)
	switch command, count, _ := strings.Cut(command, ":"); command {
	case "ex":
		r.session.Load(argument)
	case "r":
		r.in.Drop(r.session.Eval(sourceName, argument))
	case "t", "time":
		r.time(count, argument)
	case "escaped":
		text, err := strconv.Unquote(argument)
		if err != nil {
			panic(core.Errorf(")escaped needs text in double quotes, with backslash escapes"))
		}
		r.perform(text)
	case "vars":
		r.say(strings.Join(r.session.Names(), " "))
	case "erase":
		if !r.session.Erase(argument) {
			panic(core.Errorf(")erase: there is no variable named %s", argument))
		}
	case "exit", "off":
		r.in.Exit(0)
	case "help":
		r.say(help)
	default:
		panic(core.Errorf("unknown command )%s; )help lists the commands", command))
	}
}

func (r repl) say(text string) { Print(r.in, "", r.in.Text(text)) }

func (r repl) show(code string) {
	if blank, _ := eval.Survey(code); !blank {
		Show(r.in, r.session.Eval(sourceName, code))
	}
}

// time reports how long code takes. To be repeated, it is compiled once, as a function's body.
func (r repl) time(count, code string) {
	n, run := 1, func() core.Value { return r.session.Eval(sourceName, code) }
	if count != "" {
		var err error
		if n, err = strconv.Atoi(count); err != nil || n < 1 {
			panic(core.Errorf(")t:%s: the count must be a positive integer", count))
		}
		f := r.session.Eval(sourceName, "{𝕊: "+code+"\n}")
		run = func() core.Value { return r.in.Call1(f, core.Value{}) }
	}
	start := time.Now()
	for range n {
		r.in.Drop(run())
	}
	r.say((time.Since(start) / time.Duration(n)).String())
}
