// Package script has the system values that tell a file where and how it was
// run, the environment variables, and •Exit.
package script

import (
	"math"
	"os"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

func notGiven(name string) *core.Error {
	return core.Errorf("%s has no value in evaluated code that was given no left argument for it", name)
}

// Path makes •path.
func Path(in *core.Instance, file *core.File) core.Value {
	if file.Dir == "" {
		panic(notGiven("•path"))
	}
	return in.Text(file.Dir)
}

// Name makes •name.
func Name(in *core.Instance, file *core.File) core.Value {
	if file.Name == "" && file.Args.IsNothing() {
		panic(notGiven("•name"))
	}
	return in.Text(file.Name)
}

// Args makes •args.
func Args(_ *core.Instance, file *core.File) core.Value {
	if file.Args.IsNothing() {
		panic(notGiven("•args"))
	}
	return file.Args
}

// State makes •state.
func State(in *core.Instance, file *core.File) core.Value {
	if file.Args.IsNothing() {
		panic(notGiven("•state"))
	}
	return in.List(in.Text(file.Dir), in.Text(file.Name), file.Args)
}

// WDPath makes •wdpath.
func WDPath(in *core.Instance, _ *core.File) core.Value {
	dir, err := os.Getwd()
	if err != nil {
		panic(core.Errorf("•wdpath: cannot find the working directory: %v", native.Cause(err)))
	}
	return in.Text(core.WithSeparator(dir))
}

// Exit makes •Exit.
func Exit(*core.Instance, *core.File) core.Value {
	return native.Monad("•Exit", func(in *core.Instance, x core.Value) core.Value {
		status, ok := x.Int()
		if !ok || status < math.MinInt32 || status > math.MaxInt32 {
			status = 0
		}
		in.Exit(status)
		return x
	})
}
