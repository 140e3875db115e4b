package native

import "github.com/bqnc/bqnc/internal/value/core"

// made has an instance's system values by normalised name.
type made struct{ values map[string]core.Value }

// Shared returns a system value that does not depend on the file that names it. An
// instance makes each function, modifier or namespace once, so that it matches itself
// in every file. The result may be unheld.
func Shared(in *core.Instance, name string, constructor func(*core.Instance, *core.File) core.Value, file *core.File) core.Value {
	m := core.State[made](in)
	v, ok := m.values[name]
	if ok {
		return v
	}
	if v = constructor(in, file); v.IsObject() {
		if m.values == nil {
			m.values = make(map[string]core.Value)
		}
		m.values[name] = v
	}
	return v
}
