package ffi

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// A kind is the outermost form of a C type. Numbers use their letter.
type kind byte

const (
	signed    kind = 'i'
	unsigned  kind = 'u'
	float     kind = 'f'
	character kind = 'c' // only after a colon
	value     kind = 'a' // any BQN value, as a handle
	pointer   kind = '*'
	array     kind = '['
	structure kind = '{'
)

const (
	pointerSize = bits.UintSize / 8
	maxTypeSize = 1<<31 - 1
	maxNesting  = 100
)

// A cType is a C type, laid out as the C compiler would.
type cType struct {
	text        string
	kind        kind
	size, align int
	elem        *cType // of an array, or of a pointer unless it is untyped
	length      int    // of an array or struct
	fields      []field
	view        view
	mutable     bool // a pointer written & or ⥊, whose data the function may change
	counted     bool // ⥊: the argument is the number of elements, not their values
	discarded   bool // ·: the changed data is not returned
}

type field struct {
	*cType
	offset int
}

// A view is the part after a colon: BQN sees the type's bits as a list of these elements.
// On a typed pointer it applies to the data pointed to. The zero view is none.
type view struct {
	kind  kind
	width int // in bits
}

func (v view) String() string { return string(v.kind) + strconv.Itoa(v.width) }

// member is field i of a struct, or element i of an array.
func (t *cType) member(i int) field {
	if t.kind == array {
		return field{t.elem, i * t.elem.size}
	}
	return t.fields[i]
}

// leavesOf returns the numbers and pointers in t with their offsets, if t is
// small enough for some ABI to pass it in registers.
func leavesOf(t *cType) []field {
	const largest = 32
	if t.size > largest {
		return nil
	}
	if t.kind != array && t.kind != structure {
		return []field{{t, 0}}
	}
	var leaves []field
	for i := range t.length {
		member := t.member(i)
		for _, leaf := range leavesOf(member.cType) {
			leaves = append(leaves, field{leaf.cType, member.offset + leaf.offset})
		}
	}
	return leaves
}

// compatible reports whether memory of one type may be used as the other. Views
// make no difference, and nil, what an untyped pointer points to, goes with anything.
func compatible(a, b *cType) bool {
	if a == nil || b == nil {
		return true
	}
	return a.kind == b.kind && a.size == b.size && a.length == b.length && compatible(a.elem, b.elem) &&
		slices.EqualFunc(a.fields, b.fields, func(f, g field) bool { return compatible(f.cType, g.cType) })
}

// parseType reads a whole type. Only an argument's may be a mutable pointer.
func parseType(text string, argument bool) (*cType, error) {
	p := typeParser{rest: text, argument: argument}
	t, err := p.conversion(0)
	if err == nil && p.rest != "" {
		err = p.expected("the end")
	}
	if err != nil {
		return nil, fmt.Errorf("in the type %q: %w", text, err)
	}
	return t, nil
}

type typeParser struct {
	rest     string
	argument bool
}

func (p *typeParser) take(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *typeParser) expected(what string) error {
	if p.rest == "" {
		return fmt.Errorf("expected %s at the end", what)
	}
	return fmt.Errorf("expected %s at %q", what, p.rest)
}

func (p *typeParser) natural() (int, error) {
	after := strings.TrimLeft(p.rest, "0123456789")
	n, err := strconv.ParseInt(p.rest[:len(p.rest)-len(after)], 10, 32)
	if err != nil {
		return 0, p.expected("a number below 2⋆31")
	}
	p.rest = after
	return int(n), nil
}

// sized reads a letter and a width, which must be one of the choices.
func (p *typeParser) sized(what string, choices ...string) (view, error) {
	for _, choice := range choices {
		if p.take(choice) {
			width, _ := strconv.Atoi(choice[1:])
			return view{kind(choice[0]), width}, nil
		}
	}
	return view{}, p.expected(what + " (" + strings.Join(choices, " ") + ")")
}

// conversion reads a type and the view that may follow it.
func (p *typeParser) conversion(depth int) (*cType, error) {
	start := p.rest
	t, err := p.bare(depth)
	if err != nil || !p.take(":") {
		return t, err
	}
	v, err := p.sized("an element type", "u16", "u32", "u1", "u8", "i8", "i16", "i32", "f32", "f64", "c8", "c16", "c32")
	if err != nil {
		return nil, err
	}
	t.text = start[:len(start)-len(p.rest)]
	// The view covers the last number or untyped pointer, and one prefix before it.
	viewed := t
	for viewed.elem != nil && viewed.elem.elem != nil {
		viewed = viewed.elem
	}
	if viewed.kind == value || viewed.elem != nil && viewed.elem.kind == value {
		return nil, errors.New("a BQN value has no bits to see as elements")
	}
	if (viewed.kind != pointer || viewed.elem == nil) && viewed.size*8%v.width != 0 {
		return nil, fmt.Errorf("its %d bits do not divide into elements of type %v", viewed.size*8, v)
	}
	viewed.view = v
	return t, nil
}

func (p *typeParser) bare(depth int) (t *cType, err error) {
	start := p.rest
	switch {
	case depth > maxNesting:
		return nil, fmt.Errorf("it is nested more than %d deep", maxNesting)
	case p.take("*"):
		t, err = p.pointer(depth)
	case p.take("&") || p.take("⥊"):
		if depth > 0 || !p.argument {
			return nil, errors.New("a mutable pointer can only be the whole type of an argument")
		}
		discarded := p.take("·")
		if t, err = p.pointer(depth); err == nil {
			t.mutable, t.counted, t.discarded = true, start[0] != '&', discarded
		}
	case p.take("["):
		t, err = p.array(depth)
	case p.take("{"):
		t, err = p.structure(depth)
	case p.take("a"):
		t = &cType{kind: value, size: wordSize, align: wordSize}
	default:
		var v view
		v, err = p.sized("* & [ { a or a number type", "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "f32", "f64")
		t = &cType{kind: v.kind, size: v.width / 8, align: v.width / 8}
	}
	if err != nil {
		return nil, err
	}
	t.text = start[:len(start)-len(p.rest)]
	return t, nil
}

func (p *typeParser) pointer(depth int) (t *cType, err error) {
	t = &cType{kind: pointer, size: pointerSize, align: pointerSize}
	if p.rest != "" && !strings.Contains(":,}", p.rest[:1]) {
		t.elem, err = p.bare(depth + 1)
	}
	return t, err
}

var errTooLarge = errors.New("it takes 2⋆31 bytes or more")

func (p *typeParser) array(depth int) (*cType, error) {
	length, err := p.natural()
	if err != nil {
		return nil, err
	}
	if !p.take("]") {
		return nil, p.expected("]")
	}
	elem, err := p.bare(depth + 1)
	switch {
	case err != nil:
		return nil, err
	case length == 0 || elem.size == 0:
		return nil, errors.New("a C array cannot be empty")
	case elem.size > maxTypeSize/length:
		return nil, errTooLarge
	}
	return &cType{kind: array, size: length * elem.size, align: elem.align, elem: elem, length: length}, nil
}

func (p *typeParser) structure(depth int) (*cType, error) {
	t := &cType{kind: structure, align: 1}
	for !p.take("}") {
		if t.length > 0 && !p.take(",") {
			return nil, p.expected(", or }")
		}
		member, err := p.conversion(depth + 1)
		if err != nil {
			return nil, err
		}
		offset := roundUp(t.size, member.align)
		if member.size > maxTypeSize-8-offset {
			return nil, errTooLarge
		}
		t.fields = append(t.fields, field{member, offset})
		t.length, t.size, t.align = t.length+1, offset+member.size, max(t.align, member.align)
	}
	t.size = roundUp(t.size, t.align)
	return t, nil
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
