package repl

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/value/core"
)

const sourceName = "(REPL)"

// A command is one of the words that may follow a ) that starts an entry.
type command struct {
	names   string
	operand string // as the help shows it
	summary string
	run     func(repl, call)
}

// The operands that the editor treats specially.
const code, file = "CODE", "FILE"

func commands() []command {
	return []command{
		{"ex", file, "evaluate a file, and keep its variables", func(r repl, c call) { r.session.Load(c.argument) }},
		{"r", code, "evaluate without showing the result", func(r repl, c call) { r.in.Drop(r.session.Eval(sourceName, c.argument)) }},
		{"t time", code, "time one run; )t:N gives the mean of N, and )t:2s of 2 seconds' worth", repl.time},
		{"profile", code, "show where the time goes; )profile@N takes N samples a second", repl.profile},
		{"explain e", code, "show the order of evaluation", func(r repl, c call) { r.say(r.session.Explain(c.argument)) }},
		{"escaped", `"…"`, `evaluate a string with backslash escapes, such as \n`, repl.escaped},
		{"vars", "", "list the variables", func(r repl, _ call) { r.say(strings.Join(r.session.Names(), " ")) }},
		{"erase", "NAME", "forget a variable", repl.erase},
		{"clearImportCache", "", "read and run each file again when it is next imported", func(r repl, _ call) { r.session.ClearImports() }},
		{"mem", "", "show how much memory is in use", repl.memory},
		{"gc", "", "collect garbage, and give memory back to the system", repl.collect},
		{"help", "", "show this", repl.help},
		{"exit off", "", "leave, as Ctrl-D does", func(r repl, _ call) { r.in.Exit(0) }},
	}
}

// A call is an entry of the form )name:option argument, where @ may stand for the colon.
type call struct {
	*command               // nil if there is none of that name
	name, option, argument string
}

func parseCommand(entry string) (c call, ok bool) {
	if c.name, ok = strings.CutPrefix(strings.TrimLeft(entry, " \t"), ")"); !ok {
		return c, false
	}
	if i := strings.IndexAny(c.name, " \t\n"); i >= 0 {
		c.name, c.argument = c.name[:i], strings.TrimSpace(c.name[i:])
	}
	if i := strings.IndexAny(c.name, ":@"); i >= 0 {
		c.name, c.option = c.name[:i], c.name[i+1:]
	}
	for _, known := range commands() {
		if slices.Contains(strings.Fields(known.names), c.name) {
			c.command = &known
		}
	}
	return c, true
}

// perform evaluates an entry, or carries out its command.
func (r repl) perform(entry string) {
	switch c, isCommand := parseCommand(entry); {
	case !isCommand:
		if blank, _ := eval.Survey(entry); !blank {
			Show(r.in, r.session.Eval(sourceName, entry))
		}
	case c.command == nil:
		panic(core.Errorf("unknown command )%s; )help lists the commands", c.name))
	case c.operand != "" && c.argument == "":
		panic(core.Errorf(")%s must be followed by %s", c.name, c.operand))
	default:
		c.run(r, c)
	}
}

func (r repl) say(text string) { Print(r.in, "", r.in.Text(strings.TrimSuffix(text, "\n"))) }

func (r repl) help(call) {
	for _, c := range commands() {
		r.say(fmt.Sprintf("%-18s %s", ")"+strings.ReplaceAll(c.names, " ", " )")+" "+c.operand, c.summary))
	}
	r.say(`A backslash and then a key enters a glyph: \w is 𝕨, \[ is ←. Tab completes a name,
Ctrl-R searches the history, and Ctrl-C stops a computation.`)
}

func (r repl) escaped(c call) {
	text, err := strconv.Unquote(c.argument)
	if err != nil {
		panic(core.Errorf(")escaped needs text in double quotes, with backslash escapes"))
	}
	r.perform(text)
}

func (r repl) erase(c call) {
	if !r.session.Erase(c.argument) {
		panic(core.Errorf(")erase: there is no variable named %s", c.argument))
	}
}

// amount returns a command's option, less a unit, which must be a number from least to most.
func (c call) amount(unit string, least, most float64, what string) float64 {
	n, err := strconv.ParseFloat(strings.TrimSuffix(c.option, unit), 64)
	if err != nil || !(least <= n && n <= most) {
		panic(core.Errorf(")%s: %s must be a number from %s to %s, not %q", c.name, what, core.Num(least), core.Num(most), c.option))
	}
	return n
}

// time reports how long code takes. To be repeated, it is compiled once, as a function's body.
func (r repl) time(c call) {
	count, period := 1, time.Duration(0)
	if strings.HasSuffix(c.option, "s") {
		period = time.Duration(c.amount("s", 0, 1e6, "the seconds") * float64(time.Second))
	} else if c.option != "" {
		count = int(c.amount("", 1, 1e15, "the count"))
	}
	run := func() core.Value { return r.session.Eval(sourceName, c.argument) }
	if c.option != "" {
		f := r.session.Eval(sourceName, "{𝕊: "+c.argument+"\n}")
		run = func() core.Value { return r.in.Call1(f, core.Value{}) }
	}
	start, runs := time.Now(), 0
	for ; runs == 0 || time.Since(start) < period; count = 1 + runs/8 {
		for range count {
			r.in.Drop(run())
		}
		runs += count
	}
	r.say((time.Since(start) / time.Duration(runs)).String())
}

func (r repl) profile(c call) {
	hertz := 5000
	if c.option != "" {
		hertz = int(c.amount("", 1, 1e6, "the samples a second"))
	}
	result, report := r.session.Profile(sourceName, c.argument, hertz)
	r.in.Drop(result)
	r.say(report)
}

func (r repl) memory(call) {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	r.say(fmt.Sprintf("RAM allocated: %d\nheap in use: %d", m.Sys-m.HeapReleased, m.HeapAlloc))
}

func (r repl) collect(c call) {
	if c.argument != "" {
		panic(core.Errorf(")gc takes no argument; GOGC and GODEBUG=gctrace=1 set and log the collector"))
	}
	r.in.Shed()
	debug.FreeOSMemory()
}
