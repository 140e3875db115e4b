// The frame of every Put function: an array to write over, and the new part in the same form.
//
//	𝕩 and v both rows    their slots, in place if 𝕩 is unheld
//	𝕩 spans              new slots, in a pool that has both, unless 𝕩 could be updated in place and v is small
//	otherwise            one type, in place if 𝕩 is Writable

package structure

import "github.com/bqnc/bqnc/internal/value/core"

// update is a change of x in progress.
type update struct {
	w, v     core.Value  // held until the end
	x        *core.Array // not yet dropped
	dst, src *core.Array // the result, and v with its type; or their slots
	atoms    bool        // x and v have only numbers and characters
	per      int         // how many elements of those stand for one
	packed   *core.Array // what they are slots like, held until the end unless it is x; or nil
}

// begin starts a zero update, whose result is x if that may be overwritten, and otherwise a copy.
func (u *update) begin(in *core.Instance, w core.Value, x, v *core.Array) {
	u.w, u.v, u.x, u.dst, u.per, u.atoms = w.Hold(), v.Value().Hold(), x, x, 1, x.HasOnlyAtoms() && v.HasOnlyAtoms()
	if x.IsPacked() && (x.Rows() != nil && u.beginOnRows(in, x.Rows(), v) || u.beginOnSpans(in, v)) {
		return
	}
	t := x.Type()
	if t != v.Type() && v.Count() > 0 && core.Common(t, v.Type()) != t {
		t = core.Common(t, v.Narrowest())
	}
	u.src = converted(in, v, t)
	if t != x.Type() || !x.Writable() {
		u.dst = copied(in, x, t)
	}
}

func (u *update) beginOnRows(in *core.Instance, rows, v *core.Array) bool {
	form := formOfRows(rows)
	if !form.admitAll(v.Value()) || u.x.SlotSize()<<form.t.LogBits() > 8*core.MaxRowBytes {
		return false
	}
	u.packed, u.per, u.dst, u.src = u.x, u.x.SlotSize(), rows, v.Rows()
	if u.src == nil || u.src.Type() != form.t {
		u.src = in.New(form.t, v.Count()*u.per)
		writeRows(u.src, 0, v)
	}
	if form.t != rows.Type() || !u.x.Resizable() || !rows.WritableByHolder() {
		u.dst = copied(in, rows, form.t)
	}
	return true
}

func (u *update) beginOnSpans(in *core.Instance, v *core.Array) bool {
	m, n := u.x.Count(), v.Count()
	if 8*n < m && u.x.Unheld() && u.x.Slots().WritableByHolder() || m < core.MinPacked {
		return false
	}
	pool, shared := poolFor(in, u.x, m+n, []core.Value{u.x.Value(), v.Value()})
	if pool == nil {
		return false
	}
	u.dst, _ = in.NewExtents(m)
	u.src, u.per = in.New(core.I32, 2*n), 2
	if used := writeSpans(pool, shared, 0, u.dst.StorageWords(), u.x); n > 0 {
		writeSpans(pool, shared, used, u.src.StorageWords(), v)
	}
	u.packed = in.PackSpans(u.dst, pool).Hold()
	u.packed.CopyFill(u.x)
	return true
}

// inPlace reports whether the update writes over x.
func (u *update) inPlace() bool { return u.dst == u.x || u.dst == u.x.Slots() }

func (u *update) end(in *core.Instance) core.Value {
	out := u.dst
	switch {
	case u.atoms:
		out.MarkAtoms()
	case u.packed == nil:
	case u.inPlace():
		out = u.x
		out.ForgetOrder()
	case u.packed != u.x:
		out = u.packed.Unhold()
		out.SetShapeOf(u.x)
	default:
		out = in.Repack(out, u.packed)
		out.SetShapeOf(u.x)
	}
	discard(in, u.x, out)
	discard(in, u.src, u.v.Array())
	in.Release(u.w)
	in.Release(u.v)
	return out.Value()
}

// replace is core.Copy over elements that are already there, between arrays of one type.
func replace(in *core.Instance, dst *core.Array, to int, src *core.Array, from, n int) {
	if dst.Type() != core.Boxed {
		core.Copy(dst, to, src, from, n)
		return
	}
	values := dst.Values()[to : to+n]
	for i, v := range src.Values()[from : from+n] {
		in.Assign(&values[i], v)
	}
}
