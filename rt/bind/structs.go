package bind

import (
	"hash/maphash"
	"slices"
	"unsafe"

	"github.com/bqnc/bqnc/internal/value/core"
)

// manyStructs is the length from which a slice of structs repays a table of its strings, and a slab that is used again.
const manyStructs = 64

// A row is the namespace of one struct. F is an array with a Value for each field.
type row[F any] struct {
	core.Frame
	fields F
	source unsafe.Pointer // the struct, during a loan
}

// A slab is the rows of one slice.
type slab interface{ release(*Instance) }

type rows[F any] []row[F]

func (s rows[F]) release(in *Instance) {
	for i := range s {
		r := &s[i]
		fields := unsafe.Slice((*Value)(unsafe.Pointer(&r.fields)), unsafe.Sizeof(r.fields)/unsafe.Sizeof(Value{}))
		for j, v := range fields {
			if !v.IsNum() {
				in.Release(v)
				fields[j] = Value{}
			}
		}
		r.source = nil
	}
}

// newRows returns n rows, which are the loan's to take back if lent.
func newRows[F any](in *Instance, n int) (s rows[F], lent bool) {
	l := &stateOf(in).loan
	lent = l.lending && n >= manyStructs
	if lent {
		fits := func(spare slab) bool { s, _ = spare.(rows[F]); return n <= cap(s) && cap(s) <= 4*n }
		if i := slices.IndexFunc(l.spare[:min(len(l.spare), 8)], fits); i >= 0 {
			l.spare, l.lent = slices.Delete(l.spare, i, i+1), append(l.lent, s[:n])
			return s[:n], true
		}
	}
	s = makeSlice[row[F]](in, n)
	in.Track(unsafe.Pointer(&s[0]), n*int(unsafe.Sizeof(s[0])))
	if lent {
		l.lent = append(l.lent, s)
	}
	return s, lent
}

// FromStructs converts a slice of structs to a list of r's namespaces, in one allocation.
// F is an array with a Value for each of r's fields, which fill sets and holds.
func FromStructs[T, F any](in *Instance, s []T, r *Record, fill func(in *Instance, texts *Texts, v *T, fields *F)) Value {
	if len(s) == 0 {
		return in.List()
	}
	r.layout()
	var texts *Texts
	if len(s) >= manyStructs {
		texts = newTexts(len(s))
	}
	in.Enter(convertCost)
	list := in.New(core.Boxed, len(s))
	values := list.Values()
	for start := 0; start < len(s); {
		// Outside a loan, a namespace that is kept should not keep a great many others alive.
		n := len(s) - start
		if !stateOf(in).lending {
			n = min(n, 4*manyStructs)
		}
		made, lent := newRows[F](in, n)
		header := core.Frame{Object: core.NewObject(&r.op)}
		if lent {
			header.Object = core.NewObject(&r.lentOp)
		}
		for i := range made {
			row, source := &made[i], &s[start+i]
			if row.Frame = header; lent {
				row.source = unsafe.Pointer(source)
			}
			fill(in, texts, source, &row.fields)
			values[start+i] = row.Value(0)
			if i%4096 == 4095 {
				in.Poll()
			}
		}
		start += n
	}
	in.Leave(convertCost)
	return list.Value()
}

// Source returns the struct that v was made from by FromStructs in this call, or nil if that is not known.
func Source[T any](r *Record, v Value) *T {
	if v.Op() != &r.lentOp {
		return nil
	}
	return *(**T)(unsafe.Add(v.Pointer(), core.FrameOffset(len(r.Fields))))
}

// Texts remembers the strings of one slice of structs, so that those which repeat share an array.
// The namespaces hold them. A nil Texts remembers nothing.
type Texts struct{ known []knownText }

type knownText struct {
	text  string
	array *core.Array
}

var textSeed = maphash.MakeSeed()

func newTexts(n int) *Texts {
	size := 16
	for size < min(n/8, 4096) {
		size *= 2
	}
	return &Texts{make([]knownText, size)}
}

// From is FromString.
func (t *Texts) From(in *Instance, text string) Value {
	if t == nil {
		return FromString(in, text)
	}
	// A string is looked for in two places, so that few of those which repeat push each other out.
	hash, mask := maphash.String(textSeed, text), uint64(len(t.known)-1)
	k := &t.known[hash&mask]
	if k.array != nil && k.text != text {
		k = &t.known[hash>>32&mask]
	}
	if k.array == nil || k.text != text {
		*k = knownText{text, FromString(in, text).Array()}
	}
	return k.array.Value()
}
