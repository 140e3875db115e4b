package eval

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/internal/value/core"
)

// recent has the IR of the texts that an instance evaluated last, since programs
// often import a file with different arguments, or set up many like environments.
type recent struct {
	units [8]lowered
	next  int
}

type lowered struct {
	options lower.Options
	unit    *ir.Unit
	outer   []*ir.Var
}

// The IR of a shorter text is not worth keeping, and that of a longer one is too large.
const minRecent, maxRecent = 256, 1 << 18

// lower is lower.Source.
func (r *recent) lower(source *core.Source, options lower.Options) (*ir.Unit, []*ir.Var, error) {
	if n := len(source.Text); n < minRecent || n > maxRecent || options.Primitives != nil || options.System != nil {
		return lower.Source(source, options)
	}
	for _, l := range r.units {
		if l.unit != nil && l.unit.Source.Text == source.Text && l.unit.Source.Name == source.Name &&
			l.options.Session == options.Session && slices.Equal(l.options.Outer, options.Outer) {
			return l.unit, l.outer, nil
		}
	}
	unit, outer, err := lower.Source(source, options)
	if err == nil {
		r.units[r.next], r.next = lowered{options, unit, outer}, (r.next+1)%len(r.units)
	}
	return unit, outer, err
}
