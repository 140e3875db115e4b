package bind

import (
	"weak"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// state is what this package keeps for one instance.
type state struct {
	_ host.Gap
	loan
	// result is the array that Apply is reading, which may be given to Go if nothing else holds it.
	result *core.Array
	// late is the failure of a callback that had nobody to report it to.
	late error
	// outings counts the calls of Go code.
	outings int
	// hashMap is •HashMap, once it is needed.
	hashMap Value

	objects map[identity]weak.Pointer[core.Frame]
	alive   int // how many of objects the last pruning left
	_       host.Gap
}

func stateOf(in *Instance) *state { return core.State[state](in) }

func session(in *Instance) *host.Session { return host.Of(in, report) }
