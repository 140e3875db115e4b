package gogen

import (
	"path"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// layout says where each variable of a program lives.
type layout struct {
	*ir.Program
	routines []*routine
	entries  map[*ir.Entry]*routine
	scopes   map[*ir.Body]*scope
	homes    map[*ir.Var]*home
	// frames has the scopes with a struct of their own, and statics the fields of the globals.
	frames  []*scope
	statics *scope
	// objects has the Closure and Namespace instructions, each at the index of its Op.
	objects []*ir.Instr
	opIndex map[*ir.Instr]int
	opCount int
	// madeIn has the scope that each of them is in or, for a Namespace, that its variables are in.
	madeIn map[*ir.Instr]*scope

	// mutableFields has the names of the fields that a call may change.
	mutableFields map[string]bool
	// size counts the program's instructions.
	size int

	all     []*home
	outline outline
	name    func(hints ...string) string
}

// scope is a body's variables.
type scope struct {
	parent  *scope
	routine *routine
	// static means that it runs once, so that the globals serve as its frame.
	static bool
	// framed means that it has a frame, and escapes that the frame may outlive it.
	framed, escapes bool
	// encloses means that another function sees its variables or those around it.
	encloses bool
	typeName string
	fields   []*home
	names    *namer
	// arrays, if not nil, has the fields as its elements.
	arrays []slotArray
}

// frame returns the nearest scope from s outwards that has a frame of its own, or nil.
func (s *scope) frame() *scope {
	for s != nil && !s.framed {
		s = s.parent
	}
	return s
}

// up returns the scope whose frame that of s points to, or nil.
func (s *scope) up() *scope {
	if !s.encloses {
		return nil
	}
	return s.parent.frame()
}

// home is where a variable lives.
type home struct {
	v       *ir.Var
	def     *ir.Instr // of a temporary; nil for a parameter
	scope   *scope
	routine *routine
	rep     rep
	// field is its name in its scope's frame, if it is there.
	field    string
	captured bool
	exported bool
	// enclosed means that a block uses it, and not only the chunks of its own function.
	enclosed bool
	// checked means that it may be read while it has no value.
	checked bool
	// volatile means that a call may change it.
	volatile bool
	// holders has what it is stored in, and loose is whether it goes anywhere that cannot be followed.
	holders []*home
	loose   bool
}

// counted reports whether the variable may hold an array.
func (h *home) counted() bool { return h.rep == asValue && h.v.Type.May(ir.KindArray) }

// isClosure reports whether the variable is the result of a Closure, which is made again wherever it is used.
func (h *home) isClosure() bool { return h.def != nil && h.def.Op == ir.Closure }

// routine is a Go function: an entry, or a chunk of a long one.
type routine struct {
	entry   *ir.Entry
	closure *ir.Instr // nil for a unit's Main
	unit    *ir.Unit
	name    string
	// outer is the scope that its closure is made in.
	outer *scope
	// chunks has the functions that run the start of a long body, and instrs the instructions that this one runs.
	chunks  []*routine
	chunkOf *routine
	instrs  []*ir.Instr
	// calls means that it may run a block.
	calls bool
	// size counts its instructions.
	size int
}

// span returns the routine's source.
func (r *routine) span() core.Span {
	if r.closure == nil {
		return core.Span{Source: r.unit.Source, End: int32(len(r.unit.Source.Text))}
	}
	return r.closure.Func.Span
}

// stem returns the routine's name without the prefix that all have.
func (r *routine) stem() string {
	_, stem, _ := strings.Cut(r.name, "_")
	return stem
}

// Go's compiler is worse than linear in the size of a function, so a long body is cut into chunks.
const maxUnchunked, chunkSize = 900, 250

func newLayout(p *ir.Program, name func(...string) string) *layout {
	l := &layout{
		Program: p, entries: map[*ir.Entry]*routine{}, scopes: map[*ir.Body]*scope{}, homes: map[*ir.Var]*home{},
		opIndex: map[*ir.Instr]int{}, madeIn: map[*ir.Instr]*scope{}, statics: &scope{names: newFieldNamer()}, name: name,
		outline: outline{}, mutableFields: map[string]bool{},
	}
	for _, u := range p.Units {
		l.addRoutine(&routine{entry: u.Main, unit: u, name: name("file", baseName(u))})
	}
	for _, r := range l.routines {
		l.noteUses(r)
	}
	l.findEscapes()
	l.placeFields()
	l.opCount = max(1, len(l.objects))
	return l
}

func baseName(u *ir.Unit) string { return strings.TrimSuffix(path.Base(u.Path), ".bqn") }

func size(in *ir.Instr) (n int) {
	(&ir.Body{Instrs: []*ir.Instr{in}}).WalkLocal(func(in *ir.Instr) { n += 1 + len(in.Args)/4 })
	return n
}

func (l *layout) addRoutine(r *routine) {
	l.routines, l.entries[r.entry] = append(l.routines, r), r
	body := r.entry.Body
	s := l.addScope(body, r.outer, r)
	s.static = r.closure == nil && r.unit.Once
	for _, v := range r.entry.Params() {
		l.addHome(v, nil, s, r)
	}
	total := 0
	for _, in := range body.Instrs {
		total += size(in)
	}
	r.instrs = body.Instrs
	for total > maxUnchunked || len(r.chunks) > 0 && total > chunkSize {
		n := 0
		for used := 0; used < chunkSize && n < len(r.instrs)-1; n++ {
			used, total = used+size(r.instrs[n]), total-size(r.instrs[n])
		}
		if n == 0 {
			break
		}
		chunk := &routine{entry: r.entry, closure: r.closure, unit: r.unit, name: l.name(r.stem(), "part"), outer: s, chunkOf: r, instrs: r.instrs[:n]}
		l.routines, r.chunks, r.instrs = append(l.routines, chunk), append(r.chunks, chunk), r.instrs[n:]
		l.addInstrs(chunk.instrs, s, chunk)
	}
	l.addInstrs(r.instrs, s, r)
}

func (l *layout) addScope(b *ir.Body, parent *scope, r *routine) *scope {
	s := &scope{parent: parent, routine: r}
	l.scopes[b] = s
	for _, v := range b.Vars {
		l.addHome(v, nil, s, r)
	}
	return s
}

func (l *layout) addHome(v *ir.Var, def *ir.Instr, s *scope, r *routine) {
	h := &home{v: v, def: def, scope: s, routine: r, rep: repOf(v.Type)}
	if def != nil && def.Op == ir.Loop {
		h.rep = asInt
	} else if def != nil && def.Op == ir.Run && helperRep(def.Helper().Info().Result) != asValue {
		h.rep = helperRep(def.Helper().Info().Result)
	}
	l.homes[v], l.all = h, append(l.all, h)
}

func (l *layout) addInstrs(instrs []*ir.Instr, s *scope, r *routine) {
	for _, in := range instrs {
		if in.Dst != nil {
			l.addHome(in.Dst, in, s, r)
		}
		r.calls = r.calls || in.RunsCode()
		r.size, l.size = r.size+1, l.size+1
		for _, b := range in.Bodies {
			inner := l.addScope(b, s, r)
			if in.Op == ir.Loop && in.Var != nil {
				l.addHome(in.Var, in, inner, r)
			}
			l.addInstrs(b.Instrs, inner, r)
		}
		if in.Op == ir.Closure || in.Op == ir.Namespace {
			l.opIndex[in], l.madeIn[in] = len(l.objects), s
			l.objects = append(l.objects, in)
		}
		if in.Func != nil {
			l.addFunc(in, s, r.unit)
		}
	}
}

func (l *layout) addFunc(in *ir.Instr, s *scope, u *ir.Unit) {
	f := in.Func
	// A name that depends only on the code nearby stays the same when other code is edited.
	outer, own := l.outline.names(f.Span, 3), f.Name
	if n := len(outer); n > 0 && outer[n-1] == own {
		outer = outer[:n-1]
	} else if own == "" {
		own = "block"
	}
	if len(outer) == 0 && u != l.Units[0] {
		outer = []string{baseName(u)}
	}
	suffixes := map[*ir.Entry]string{f.Monadic: "Monadic", f.Undo: "Undo", f.SwapUndo: "SwapUndo"}
	for _, e := range f.Entries() {
		l.addRoutine(&routine{entry: e, closure: in, unit: u, name: l.name(append(slices.Clip(outer), own+suffixes[e])...), outer: s})
	}
}

func (l *layout) noteUses(r *routine) {
	use := func(v *ir.Var) *home {
		h := l.homes[v]
		if h != nil && h.routine != r {
			h.captured, h.enclosed = true, h.enclosed || h.routine.entry != r.entry
		}
		return h
	}
	result := func(b *ir.Body) {
		if h := use(b.Result); h != nil {
			h.loose = true
		}
	}
	if r.chunkOf == nil {
		result(r.entry.Body)
	}
	if self := l.homes[r.entry.Self]; self != nil && r.closure != nil { // a closure goes wherever its 𝕤 does
		made := l.homes[r.closure.Dst]
		made.holders = append(made.holders, self)
	}
	(&ir.Body{Instrs: r.instrs}).WalkLocal(func(in *ir.Instr) {
		for i, arg := range in.Args {
			if h := use(arg); h != nil {
				l.noteHolder(h, in, i)
			}
		}
		for _, b := range in.Bodies {
			result(b)
		}
		for _, f := range in.Fields {
			h := use(f.Var)
			h.captured, h.exported, h.loose = true, true, true
			h.checked, h.volatile = h.checked || in.Writable, h.volatile || in.Writable
			l.madeIn[in] = h.scope
		}
		if in.Var != nil && in.Op != ir.Loop {
			h := use(in.Var)
			h.checked = h.checked || !in.Safe && (in.Op == ir.Load || in.Op == ir.Take || in.Op == ir.Store)
			h.volatile = h.volatile || in.Writes() && h.routine != r
			if in.Dst != nil {
				h.holders = append(h.holders, l.homes[in.Dst])
			}
		}
	})
}

// noteHolder records where argument i of in may end up, should it be a closure.
func (l *layout) noteHolder(h *home, in *ir.Instr, i int) {
	switch {
	case in.Op == ir.Call && i == 0:
	case in.Op == ir.Derived && i < len(in.Operands()) && in.Glyph != '˙' && in.Glyph != '◶':
	case in.Op == ir.Define:
		h.holders = append(h.holders, l.homes[in.Var])
	case in.Op == ir.Train, in.Helper() == ir.Compiled, in.Op == ir.Apply && in.Args[0].Const != nil && !strings.ContainsRune("˙◶", in.Args[0].Glyph()):
		h.holders = append(h.holders, l.homes[in.Dst])
	default:
		h.loose = true
	}
}

// findEscapes gives a frame to each scope that needs one, and finds those that are dead when their body ends.
func (l *layout) findEscapes() {
	held := map[*home][]*home{}
	var todo []*home
	for _, h := range l.all {
		for _, holder := range h.holders {
			held[holder] = append(held[holder], h)
		}
		if h.loose {
			todo = append(todo, h)
		}
	}
	for len(todo) > 0 {
		h := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, inner := range held[h] {
			if !inner.loose {
				inner.loose, todo = true, append(todo, inner)
			}
		}
	}
	for _, r := range l.routines {
		for s := r.outer; s != nil && !s.encloses; s = s.parent {
			s.encloses = true
		}
	}
	for _, in := range l.objects {
		if s := l.madeIn[in]; in.Op == ir.Namespace && !s.encloses {
			s.framed, s.escapes = !s.static, true
		} else if in.Op == ir.Namespace || l.homes[in.Dst].loose {
			s.framed = !s.static
			for ; s != nil && !s.escapes; s = s.parent {
				s.escapes = true
			}
		}
	}
}

func (l *layout) placeFields() {
	for _, h := range l.all {
		if h.checked || h.exported {
			h.rep = asValue
		}
		if h.captured = h.captured && !h.isClosure(); !h.captured {
			continue
		}
		s := h.scope
		if s.framed = !s.static; s.static {
			s = l.statics
		}
		if s.names == nil {
			s.names = newFieldNamer()
		}
		hint := h.hint()
		if h.v.Name == "" && h.def != nil && h.def.Site != nil {
			hint = camel(append(l.outline.names(h.def.Site.Span, 1), hint)...)
		}
		h.field, s.fields = s.names.name(hint), append(s.fields, h)
		l.mutableFields[h.field] = l.mutableFields[h.field] || h.v.Named
	}
	l.EachBody(func(b *ir.Body) {
		if s := l.scopes[b]; s.framed {
			s.typeName, l.frames = l.name(s.routine.stem(), "frame"), append(l.frames, s)
		}
	})
}
