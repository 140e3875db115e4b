package bind

import (
	"slices"
	"unsafe"

	"github.com/bqnc/bqnc/internal/value/core"
)

// manyStructs is the length from which a slice of structs repays a table of its strings, and a slab that is used again.
const manyStructs = 64

// A row is the namespace of one struct. F is an array with a Value for each field that is not
// Unread. Those that are share one more, which is unset, so that reading it asks the Layout.
type row[F any] struct {
	core.Object
	fields F
}

// rowOp returns the Op of r's rows.
func (r *Record) rowOp() core.Op {
	fields, next := slices.Clone(r.op.Layout.Fields), 0
	for i := range fields {
		slot := len(fields) - len(r.Unread)
		if !slices.Contains(r.Unread, i) {
			slot, next = next, next+1
		}
		fields[i].Offset = uint32(unsafe.Offsetof(row[Value]{}.fields) + uintptr(slot)*unsafe.Sizeof(Value{}))
	}
	return core.NamespaceOp(core.NewLayout(fields...))
}

// readingOp returns a copy of r's Op for rows, whose Unread fields are converted from source when they are read.
func readingOp[T, F any](in *Instance, r *Record, rows []row[F], source []T, unread func(*Instance, *T, int) Value) *core.Op {
	made := &struct {
		core.Op
		layout core.Layout
	}{r.ofRows, *r.ofRows.Layout}
	made.Layout = &made.layout
	made.layout.Read = func(ns Value, name core.Name) Value {
		i := (uintptr(ns.Pointer()) - uintptr(unsafe.Pointer(&rows[0]))) / unsafe.Sizeof(rows[0])
		field := slices.IndexFunc(made.layout.Fields, func(f core.Field) bool { return f.Name == name })
		return unread(in, &source[i], field).Hold()
	}
	return &made.Op
}

// A slab is the rows that a loan has made of one slice.
type slab struct {
	record       *Record
	reading      *core.Layout // from readingOp, or nil
	rows, source unsafe.Pointer
	rowSize      uintptr
	used, size   uintptr // in bytes
}

func newRows[F any](in *Instance, n int) []row[F] {
	s := makeSlice[row[F]](in, n)
	in.Track(unsafe.Pointer(&s[0]), n*int(unsafe.Sizeof(s[0])))
	return s
}

// lentRows returns rows for the n structs at source, and the slab by which the loan takes them back, if it does.
func lentRows[F any](in *Instance, l *loan, r *Record, source unsafe.Pointer, n int) ([]row[F], *slab) {
	made := slab{record: r, source: source, rowSize: unsafe.Sizeof(row[F]{})}
	made.used = uintptr(n) * made.rowSize
	fits := func(s slab) bool { return s.rowSize == made.rowSize && made.used <= s.size && s.size/4 <= made.used }
	if i := slices.IndexFunc(l.spare, fits); i >= 0 {
		made.rows, made.size = l.spare[i].rows, l.spare[i].size
		l.spare = slices.Delete(l.spare, i, i+1)
	} else {
		made.rows, made.size = unsafe.Pointer(&newRows[F](in, n)[0]), made.used
	}
	rows := unsafe.Slice((*row[F])(made.rows), n)
	if len(l.lent) == fewSlabs {
		return rows, nil
	}
	l.lent = append(l.lent, made)
	return rows, &l.lent[len(l.lent)-1]
}

// FromStructs converts a slice of structs to a list of r's namespaces, in few allocations. fill sets the fields
// that are not Unread, passing any array through the Holder. F is an array with a Value for each, and one more if
// any is Unread. unread, or nil if none is, converts one of those by its index; they must share no memory that can change.
func FromStructs[T, F any](in *Instance, s []T, r *Record,
	fill func(in *Instance, holder *Holder, v *T, fields *F), unread func(in *Instance, v *T, field int) Value) Value {
	if len(s) == 0 {
		return in.List()
	}
	r.layout()
	holder := newHolder(in, len(s))
	in.Enter(convertCost)
	list := in.New(core.Boxed, len(s))
	for values := list.Values(); len(s) > 0; {
		var made []row[F]
		var lent *slab
		if holder.loan != nil {
			made, lent = lentRows[F](in, holder.loan, r, unsafe.Pointer(&s[0]), len(s))
		} else {
			made = newRows[F](in, min(len(s), 4*manyStructs)) // one that is kept should not keep a great many alive
		}
		op, source := &r.ofRows, s[:len(made)]
		if unread != nil {
			if !stateOf(in).lending {
				source = slices.Clone(source)
			}
			if op = readingOp(in, r, made, source, unread); lent != nil {
				lent.reading = op.Layout
			}
		}
		for i := range made {
			row := &made[i]
			row.Object = core.NewObject(op)
			if fill(in, holder, &source[i], &row.fields); unread != nil {
				*(*Value)(unsafe.Add(unsafe.Pointer(row), unsafe.Sizeof(*row)-unsafe.Sizeof(Value{}))) = core.Unset
			}
			values[i] = row.Value(0)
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
