package modifier

import "github.com/bqnc/bqnc/internal/value/core"

// picksOutside reports whether w F x is a Pick that is sure to fail, as its index is out of range.
// Programs use ⊑⎊v to look past an edge, and a Go panic costs many times what the Pick does.
func picksOutside(f, w, x core.Value) bool {
	if fn, k, side := bound(f); side == onLeft && w.IsNothing() {
		f, w = fn, k
	} else if side == onRight && w.IsNothing() {
		f, w, x = fn, x, k
	} else if glyph, c := derivedBy(f); glyph == '˜' && !w.IsNothing() {
		f, w, x = c.F, x, w
	}
	return f.Glyph() == '⊑' && IsOutside(w, x)
}

// IsOutside reports whether w is one index, or Nothing for the first, and the array x has no element there.
func IsOutside(w, x core.Value) bool {
	if !x.IsArray() || w.IsObject() || w.IsArray() && (!isList(w) || !w.Array().Type().IsNum() || w.Array().Count() == 0) {
		return false
	}
	_, inside := FlatIndex(w, x.Array())
	return !inside
}
