package closure

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// liveness walks an entry's trees against the order of evaluation, and marks each read of a slot
// that no other can follow. For the parameters it follows the branches of a Cases exactly. For
// other slots it takes the bodies as if they ran one after another, which only costs a copy.
type liveness struct {
	*compiler
	// parameters has a bit for each parameter slot that is read later.
	parameters uint8
}

func (c *compiler) markLastUses(s *statements) { (&liveness{compiler: c}).body(s, 0) }

// body walks s. onFailure is the parameters that are read after one of its tests fails.
func (l *liveness) body(s *statements, onFailure uint8) {
	for _, t := range slices.Backward(s.trees) {
		if t.isTest() {
			// What comes after a test does so only if it passes.
			l.reads(t.after, s.body)
			l.parameters |= onFailure
		}
		l.tree(t, s.body)
	}
}

func (l *liveness) reads(leaves []*tree, body *ir.Body) {
	for _, t := range leaves {
		l.tree(t, body)
	}
}

func (l *liveness) tree(t *tree, body *ir.Body) {
	if !t.isTest() {
		l.reads(t.after, body)
	}
	switch v := t.v; {
	case v == nil || !v.placed || v.pinned || t.undefined:
	case t.Op != ir.Load:
		// In a nested body the assignment may not run.
		v.live = v.live && v.body != body
	case v.index < parameterSlots:
		t.last = l.parameters>>v.index&1 == 0
		l.parameters |= 1 << v.index
	default:
		t.last, v.live = !v.live || t.Modify, true
	}
	if t.Op == ir.Cases {
		after, next := l.parameters, uint8(0)
		for _, s := range slices.Backward(t.bodies) {
			l.parameters = after
			l.body(s, next)
			next = l.parameters
		}
	}
	l.backward(t.Instr, func(i int) { l.tree(t.args[i], body) })
}
