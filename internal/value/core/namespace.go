package core

import (
	"math/bits"
	"strings"
	"sync"
)

// Name is a normalised field name, numbered once for the process. None is 0.
type Name uint32

var names struct {
	sync.Mutex
	byText map[string]Name
	texts  []string
}

// Normalize returns an identifier in lower case with no underscores.
func Normalize(identifier string) string {
	return strings.ToLower(strings.ReplaceAll(identifier, "_", ""))
}

// Intern returns the Name of a normalised identifier.
func Intern(text string) Name {
	names.Lock()
	defer names.Unlock()
	name, ok := names.byText[text]
	if !ok {
		if names.byText == nil {
			names.byText = make(map[string]Name)
		}
		names.texts = append(names.texts, text)
		name = Name(len(names.texts))
		names.byText[text] = name
	}
	return name
}

// FindName returns the Name of a normalised identifier, or 0 if no namespace can have it.
func FindName(text string) Name {
	names.Lock()
	defer names.Unlock()
	return names.byText[text]
}

func (n Name) String() string {
	names.Lock()
	defer names.Unlock()
	return names.texts[n-1]
}

// Field is an exported variable: a Value at a byte offset from its Object.
type Field struct {
	Name   Name
	Offset uint32
}

// Layout is the fields that the namespaces of one body have.
type Layout struct {
	Fields []Field // in order of definition
	// Read, if not nil, gives a field whose variable IsUnset, which the namespace then holds.
	Read  func(namespace Value, name Name) Value
	slots []Field // a hash table by name, at most half full
}

// NewLayout returns the layout with these fields.
func NewLayout(fields ...Field) *Layout {
	l := &Layout{Fields: fields, slots: make([]Field, 2<<bits.Len(uint(len(fields))))}
	for _, f := range fields {
		*l.slot(f.Name) = f
	}
	return l
}

func (l *Layout) slot(name Name) *Field {
	for i := int(name); ; i++ {
		if s := &l.slots[i&(len(l.slots)-1)]; s.Name == name || s.Name == 0 {
			return s
		}
	}
}

// NamespaceOp returns the Op of the namespaces with this layout.
func NamespaceOp(l *Layout) Op {
	return Op{Class: ClassNamespace, Call1: CallData1, Call2: CallData2, Layout: l}
}

// IsNamespace reports whether v is a namespace.
func (v Value) IsNamespace() bool { return v.Op().Layout != nil }

// Variable returns where v keeps a field, or nil if v is not a namespace with that field.
func (v Value) Variable(name Name) *Value {
	if l := v.Op().Layout; l != nil {
		if s := l.slot(name); s.Name != 0 {
			return v.slot(s.Offset)
		}
	}
	return nil
}

// Field is v.name, which the namespace still holds.
func (v Value) Field(name Name) Value {
	if l := v.Op().Layout; l != nil {
		if s := l.slot(name); s.Name != 0 && !v.slot(s.Offset).IsUnset() {
			return *v.slot(s.Offset)
		} else if s.Name != 0 && l.Read != nil {
			return l.Read(v, name)
		}
	}
	panic(v.fieldError(name))
}

func (v Value) fieldError(name Name) *Error {
	if field := v.Variable(name); field != nil {
		return UnsetError(*field, name.String())
	}
	if v.IsNamespace() {
		return Errorf("the namespace %s has no field %s", v, name)
	}
	return Errorf("cannot read the field %s of the %s %s: it is not a namespace", name, v.Class(), v)
}

// UnsetError is the error for using a variable that holds marker, which IsUnset.
func UnsetError(marker Value, name string) *Error {
	if marker.Same(Taken) {
		return Errorf("%s has no value while a modified assignment to it runs, or after one fails", name)
	}
	return Errorf("%s is used before it is defined", name)
}

// Member is a field of a system namespace, under any spelling of its name.
type Member struct {
	Name  string
	Value Value
}

// NewNamespace returns a namespace that holds these members. It builds a Layout,
// so objects that are made often should declare a struct and share an Op instead.
func NewNamespace(members ...Member) Value {
	fields := make([]Field, len(members))
	for i, m := range members {
		fields[i] = Field{Intern(Normalize(m.Name)), FrameOffset(i)}
	}
	op := NamespaceOp(NewLayout(fields...))
	f := NewFrame(&op, nil, len(members))
	for i, m := range members {
		*f.Variable(i) = m.Value.Hold()
	}
	return f.Value(0)
}
