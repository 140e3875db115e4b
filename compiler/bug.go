package compiler

import (
	"fmt"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/gogen"
	"github.com/bqnc/bqnc/internal/value/core"
)

func bug(cause string) error {
	return fmt.Errorf("internal error: %s\nThis is a bug in bqnc, not in your program. "+
		"Please report it with the program; meanwhile, -N may avoid it", cause)
}

// catchBug, when deferred, turns a panic in any stage into an error.
func catchBug(err *error) {
	if r := recover(); r != nil {
		*err = bug(fmt.Sprintf("%v (in %s)", r, core.PanicPlace()))
	}
}

// render returns the text of out. That fails only if it is not Go, with an error that quotes all of it.
func render(out *gogen.Output) ([]byte, error) {
	text, err := out.Text()
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		return nil, bug("the generated Go does not parse: " + first)
	}
	return text, nil
}
