// Package profile records a CPU profile of a compiled program in terms of BQN.
// It is linked by bqnc run -profile, and is not meant to be called by hand.
//
// Go's profiler samples Go stacks. At the end of the run each frame of compiled
// code is replaced by its BQN place, and all other frames are dropped, so time
// in a primitive counts against the expression that called it. Two kinds of frame
// leave a mark: the evaluator's, and those that walk a tacit function as a tree.
package profile

import (
	"bytes"
	"fmt"
	"os"
	"runtime/pprof"
	"sync"

	"github.com/google/pprof/profile"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A Block is a named function or modifier: bytes Start to End of a unit's source.
type Block struct {
	Unit       int
	Start, End int32
	Name       string
}

// Start profiles p until it ends or is interrupted. The named environment variable gives the output file.
func Start(p *core.Program, variable string, blocks []Block) {
	path, root := os.Getenv(variable), os.Getenv(core.RootVariable)
	os.Unsetenv(variable)
	var samples bytes.Buffer
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(&samples)
	}
	exitOn(err)

	finish := sync.OnceFunc(func() {
		pprof.StopCPUProfile()
		recorded, err := profile.Parse(&samples)
		exitOn(err)
		t := newTranslator(p, root, blocks)
		exitOn(t.translate(recorded).Write(file))
		exitOn(file.Close())
		t.report(os.Stderr)
	})
	setup := p.Setup
	p.Setup = func(in *core.Instance) {
		in.OnExit(finish)
		core.OnRescue(finish)
		if setup != nil {
			setup(in)
		}
	}
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bqnc: cannot write the profile:", err)
		os.Exit(1)
	}
}
