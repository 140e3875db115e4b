package core

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// RootVariable names the environment variable by which `bqnc run` gives a
// program its script's folder. Without it, •path is the executable's folder.
const RootVariable = "BQNC_ROOT"

// Main runs p as a standalone program, and returns its exit status.
func (p *Program) Main() int {
	OwnProcess()
	in := p.Start(mainRoot())
	return in.Finish(in.Run(func() {
		main := &p.Units[0]
		main.Run(in, FileAt(in.UnitPath(main), in.Texts(os.Args[1:])).Value(0))
	}))
}

func mainRoot() string {
	if root := os.Getenv(RootVariable); root != "" {
		os.Unsetenv(RootVariable)
		return root
	}
	if exe, err := os.Executable(); err == nil {
		return filepath.Dir(exe)
	}
	dir, _ := filepath.Abs(".")
	return dir
}

// Texts returns a list of strings.
func (in *Instance) Texts(texts []string) Value {
	b := NewBuilder(len(texts))
	for i, text := range texts {
		b.Put(in, i, in.Text(text))
	}
	return b.Finish(in).Value()
}

// Finish closes the instance, reports what Run returned, and gives the exit status.
func (in *Instance) Finish(err error) int {
	if late := in.Close(); late != nil {
		if _, failed := errors.AsType[*Failure](err); !failed {
			err = late
		}
	}
	if exit, ok := errors.AsType[*Exit](err); ok {
		return exit.Status
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}
