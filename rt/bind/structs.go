package bind

import (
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
}

// A slab is the rows that a loan has made of one slice.
type slab struct {
	record       *Record
	rows, source unsafe.Pointer
	rowSize      uintptr
	used, size   uintptr // in bytes
}

func newRows[F any](in *Instance, n int) []row[F] {
	s := makeSlice[row[F]](in, n)
	in.Track(unsafe.Pointer(&s[0]), n*int(unsafe.Sizeof(s[0])))
	return s
}

// lentRows returns rows for the n structs at source, which are the loan's to take back.
func lentRows[F any](in *Instance, l *loan, r *Record, source unsafe.Pointer, n int) []row[F] {
	made := slab{record: r, source: source, rowSize: unsafe.Sizeof(row[F]{})}
	made.used = uintptr(n) * made.rowSize
	fits := func(s slab) bool { return s.rowSize == made.rowSize && made.used <= s.size && s.size/4 <= made.used }
	if i := slices.IndexFunc(l.spare, fits); i >= 0 {
		made.rows, made.size = l.spare[i].rows, l.spare[i].size
		l.spare = slices.Delete(l.spare, i, i+1)
	} else {
		made.rows, made.size = unsafe.Pointer(&newRows[F](in, n)[0]), made.used
	}
	if len(l.lent) < fewSlabs {
		l.lent = append(l.lent, made)
	}
	return unsafe.Slice((*row[F])(made.rows), n)
}

// FromStructs converts a slice of structs to a list of r's namespaces, in few allocations.
// F is an array with a Value for each of r's fields, which fill sets, passing any array through the Holder.
func FromStructs[T, F any](in *Instance, s []T, r *Record, fill func(in *Instance, holder *Holder, v *T, fields *F)) Value {
	if len(s) == 0 {
		return in.List()
	}
	r.layout()
	holder, header := newHolder(in, len(s)), core.Frame{Object: core.NewObject(&r.op)}
	in.Enter(convertCost)
	list := in.New(core.Boxed, len(s))
	for values := list.Values(); len(s) > 0; {
		var made []row[F]
		if holder.loan != nil {
			made = lentRows[F](in, holder.loan, r, unsafe.Pointer(&s[0]), len(s))
		} else {
			made = newRows[F](in, min(len(s), 4*manyStructs)) // one that is kept should not keep a great many alive
		}
		for i := range made {
			made[i].Frame = header
			fill(in, holder, &s[i], &made[i].fields)
			values[i] = made[i].Value(0)
			if i%4096 == 0 {
				in.Poll()
			}
		}
		s, values = s[len(made):], values[len(made):]
	}
	in.Leave(convertCost)
	return list.Value()
}

// Source returns the struct that v was made from by FromStructs in this call, or nil if that is not known.
// It goes by the address alone, since reading the rows of a long slice out of order would miss the cache.
func Source[T any](in *Instance, r *Record, v Value) *T {
	lent := stateOf(in).lent
	for i := range lent {
		s := &lent[i]
		if offset := uintptr(v.Pointer()) - uintptr(s.rows); offset < s.used && s.record == r {
			return (*T)(unsafe.Add(s.source, offset/s.rowSize*unsafe.Sizeof(*new(T))))
		}
	}
	return nil
}
