package lower

import (
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/ops"
	"github.com/bqnc/bqnc/internal/system/paths"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Folding the path of an import. One is constant if it is joined from literals, variables that
// never change and a leading •path, or is •file.At of such texts.

// FoldedPath is the N of an Import whose path was not a literal.
const FoldedPath = 1

// pathGlyphs only join and route values, so they cannot depend on what •path is.
const pathGlyphs = "∾⋈⊣⊢⊑¨´˙˜∘○⊸⟜"

// A primitive may double a text, so a path may use only maxGlyphs of them.
const maxGlyphs, maxPathSteps = 16, 2000

// A folder works out values from the instructions that define them.
type folder struct {
	*lowerer
	in            *core.Instance
	dir           string // stands for •path
	glyphs, steps int
}

var errNotConstant = &core.Error{Text: "not constant"}

// paths returns the path that v always is, or with each, the list of them. It is nil if they are not known.
func (l *lowerer) paths(v *ir.Var, each bool) []string {
	if v.Is(ir.ConstString) && !each {
		return []string{v.Const.Text}
	}
	// The answer has to be the same for unlike folders.
	if paths := l.pathsIn("\x00\x01", v, each); slices.Equal(paths, l.pathsIn("\x00\x02\x03", v, each)) {
		return paths
	}
	return nil
}

func (l *lowerer) pathsIn(dir string, v *ir.Var, each bool) (paths []string) {
	ops.Define()
	if l.instance == nil {
		l.instance = core.NewInstance()
	}
	f := &folder{lowerer: l, in: l.instance, dir: dir}
	if f.in.Try(func() {
		if !each {
			paths = []string{f.path(v)}
			return
		}
		list := f.value(v)
		need(list.IsArray() && list.Array().Rank() == 1)
		for i := range list.Array().Count() {
			paths = append(paths, f.text(list.Array().At(i)))
		}
	}) != nil {
		return nil
	}
	return paths
}

func need(known bool) {
	if !known {
		panic(errNotConstant)
	}
}

// origin returns the instruction that gives v's value, past any variables, or nil.
func (f *folder) origin(v *ir.Var) (*ir.Var, *ir.Instr) {
	for {
		f.steps++
		need(f.steps < maxPathSteps)
		in := f.definitions[v]
		if in == nil || in.Op != ir.Load || f.definitions[in.Var] == nil {
			return v, in
		}
		v = f.definitions[in.Var].Args[0]
	}
}

func (f *folder) loads(in *ir.Instr, key string) bool {
	return in != nil && in.Op == ir.Load && in.Var == f.system[key]
}

func (f *folder) path(v *ir.Var) string {
	if _, call := f.origin(v); call != nil && call.Op == ir.Call {
		if _, get := f.origin(call.Args[0]); get != nil && get.Op == ir.Get && get.Text == "at" {
			_, namespace := f.origin(get.Args[0])
			need(f.loads(namespace, "file"))
			name := f.path(call.Args[2])
			if call.Args[1].Is(ir.ConstNothing) || paths.IsRooted(name) {
				return name
			}
			need(!strings.HasPrefix(name, "./")) // it may stand for an absolute path
			return f.path(call.Args[1]) + "/" + name
		}
	}
	return f.text(f.value(v))
}

func (f *folder) text(v core.Value) string {
	text, ok := v.Text()
	if rest, rooted := strings.CutPrefix(text, f.dir); rooted {
		text = "./" + rest
	}
	need(ok && text != "" && !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c == '\ufffd' }))
	return text
}

// value returns v's value, held.
func (f *folder) value(v *ir.Var) core.Value {
	v, in := f.origin(v)
	switch {
	case v.Const != nil:
		f.admit(v.Const)
		return v.Const.Value(f.in).Hold()
	case f.loads(in, "path"):
		return f.in.Text(f.dir).Hold()
	}
	need(in != nil)
	args := make([]core.Value, len(in.Args))
	for i, arg := range in.Args {
		args[i] = f.value(arg)
	}
	switch {
	case in.Op == ir.List:
		return f.in.List(args...).Hold()
	case in.Op == ir.Item && args[0].IsArray() && in.N < args[0].Array().Count():
		return args[0].Array().At(in.N).Hold()
	case in.Op == ir.Train:
		return core.Train(args[0], args[1], args[2])
	case in.Op == ir.Apply && len(args) == 2:
		need(args[0].Glyph() != '´' || args[1].Glyph() != 0)
		return f.in.Apply1(args[0], args[1])
	case in.Op == ir.Apply:
		return f.in.Apply2(args[0], args[1], args[2])
	}
	need(in.Op == ir.Call && !args[2].IsNothing())
	return f.in.Call(args[0], args[1], args[2]).Hold()
}

func (f *folder) admit(c *ir.Const) {
	if c.Kind == ir.ConstPrimitive {
		f.glyphs++
		need(f.glyphs <= maxGlyphs && strings.ContainsRune(pathGlyphs, c.Rune))
	}
	for _, part := range c.Parts {
		f.admit(part)
	}
}
