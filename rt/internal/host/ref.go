package host

import (
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A Ref is a BQN value in the hands of Go code. It holds the value for good, so
// no instance writes or frees it, and its arrays can be read from any goroutine.
type Ref struct {
	value core.Value
	owner *Session // nil for data made by Go code
}

// NewRef holds v. The caller is running in owner's instance, or has made v by Make.
func NewRef(owner *Session, v core.Value) Ref {
	if isBoxed(v) {
		unpack(v.Array())
	}
	return Ref{v.Hold(), owner}
}

func isBoxed(v core.Value) bool { return v.IsArray() && v.Array().Type() == core.Boxed }

// unpack gives every packed array in a its elements, since reading one would otherwise write to it.
func unpack(a *core.Array) {
	seen := map[*core.Array]bool{}
	visit := func(todo []*core.Array, v core.Value) []*core.Array {
		if isBoxed(v) && !seen[v.Array()] {
			seen[v.Array()], todo = true, append(todo, v.Array())
		}
		return todo
	}
	for todo := []*core.Array{a}; len(todo) > 0; {
		a, todo = todo[len(todo)-1], todo[:len(todo)-1]
		for _, element := range a.Values() {
			todo = visit(todo, element)
		}
		like, _ := a.FillLike()
		todo = visit(todo, like)
	}
}

// Open returns r's parts.
func (r Ref) Open() (core.Value, *Session) { return r.value, r.owner }

// Element returns element i of r, an array, which already holds it.
func (r Ref) Element(i int) Ref { return Ref{r.value.Array().At(i), r.owner} }

// allocators are instances that run no code, for making data.
var allocators = sync.Pool{New: func() any {
	in := core.NewInstance()
	in.BecomeGuest(0)
	return in
}}

// Make returns the value that build makes of parts, which it is given as values of
// its own. The result belongs to the instance of the first part that has
// operations or namespaces, if there is one.
func Make(parts []Ref, build func(in *core.Instance, parts []core.Value) core.Value) (r Ref, err error) {
	var owner *Session
	for _, part := range parts {
		if owner == nil && part.owner != nil && hasObject(part.value) {
			owner = part.owner
		}
	}
	makeIn := func(in *core.Instance) {
		values := make([]core.Value, len(parts))
		for i, part := range parts {
			values[i] = part.Into(in, owner)
		}
		r = NewRef(owner, build(in, values))
	}
	if owner != nil {
		err = owner.Run(func() { makeIn(owner.In) })
		return r, err
	}
	in := allocators.Get().(*core.Instance)
	defer allocators.Put(in)
	in.BeginCall()
	err = in.Run(func() { makeIn(in) })
	return r, err
}

// hasObject keeps its work in a list, since values can nest deeper than a stack.
func hasObject(v core.Value) bool {
	for todo := []core.Value{v}; len(todo) > 0; {
		v, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if v.IsObject() {
			return true
		} else if isBoxed(v) {
			todo = append(todo, v.Array().Values()...)
		}
	}
	return false
}

// Into returns r as a value of in, whose session is s. Data from elsewhere is
// copied, since an instance keeps its counts in the arrays that it uses.
func (r Ref) Into(in *core.Instance, s *Session) core.Value {
	if r.owner == s && s != nil {
		return r.value
	}
	return clone(in, r.value)
}

func clone(in *core.Instance, v core.Value) core.Value {
	if v.IsObject() {
		panic(core.Errorf("a %s can be used only in the instance that made it", v.Class()))
	} else if !v.IsArray() {
		return v
	}
	a := v.Array()
	out := in.NewLike(a.Type(), a)
	if a.Type() != core.Boxed {
		core.Copy(out, 0, a, 0, a.Count())
		return out.Value()
	}
	in.Enter(core.FrameCost)
	for i, element := range a.Values() {
		out.Init(i, clone(in, element))
	}
	if like, ok := a.FillLike(); ok && a.Count() > 0 && like.Same(a.At(0)) {
		in.SetFillLike(out, out.At(0))
	} else if ok && !hasObject(like) {
		in.SetFillLike(out, clone(in, like))
	}
	in.Leave(core.FrameCost)
	return out.Value()
}
