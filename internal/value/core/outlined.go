package core

// Forms of the commonest small methods that Go does not inline. Inlining them
// is most of the time that it takes to compile a large program.

// HoldOutlined is Hold.
//
//go:noinline
func (v Value) HoldOutlined() Value { return v.Hold() }

// UnholdOutlined is Unhold.
//
//go:noinline
func (v Value) UnholdOutlined() Value { return v.Unhold() }

// ReleaseOutlined is Release.
//
//go:noinline
func (in *Instance) ReleaseOutlined(v Value) {
	if a := v.Array(); v.IsArray() {
		if a.refs--; a.refs == 0 {
			in.recycle(a)
		}
	}
}

// DropOutlined is Drop.
//
//go:noinline
func (in *Instance) DropOutlined(v Value) {
	if v.unheld() {
		in.recycle(v.Array())
	}
}

// ElementOutlined is Element.
//
//go:noinline
func (in *Instance) ElementOutlined(a *Array, i int) Value { return in.Element(a, i) }
