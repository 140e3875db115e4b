package lower

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/resolve"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
)

// systemValue reads the system value, or the custom primitive, with this key.
func (l *lowerer) systemValue(key string, at syntax.Expr) *ir.Var {
	if l.system[key] == nil {
		made := &ir.Instr{Op: ir.System, Dst: &ir.Var{}, Args: []*ir.Var{l.main.X}, Text: key, Site: l.site(at)}
		l.prologue.Instrs = append(l.prologue.Instrs, made)
		l.system[key] = defineIn(&l.prologue, "•"+key, made.Dst)
	}
	return l.load(l.system[key], at)
}

func (l *lowerer) loadFile(at syntax.Expr) *ir.Var {
	if l.file == nil {
		l.file = defineIn(&l.prologue, "•", l.main.X)
	}
	return l.load(l.file, at)
}

func (l *lowerer) systemName(s *syntax.System) *ir.Var {
	if s.Key == keyGo && l.options.Ahead {
		l.Errorf(s.Span, `•Go is bound at build time, so it must be called on a literal path, as in •Go "regexp"`)
	}
	return l.withScope(l.systemValue(s.Key, s), s)
}

// withScope ties •ReBQN to the variables in sight of at, if its scope option may need them. It
// calls •ReBQN with the file, which no program can name, on a list of namespaces that hold them.
func (l *lowerer) withScope(reBQN *ir.Var, at syntax.Expr) *ir.Var {
	visible, ok := l.info.Visible[at]
	if !ok || l.options.ForeignReBQN {
		return reBQN
	}
	var namespaces []*ir.Var
	byScope := map[*resolve.Scope]*ir.Instr{}
	for _, v := range visible {
		if v.Scope == nil {
			continue // the evaluator knows these already
		}
		if byScope[v.Scope] == nil {
			byScope[v.Scope] = &ir.Instr{Op: ir.Namespace, Writable: true}
			namespaces = append(namespaces, l.emit(byScope[v.Scope]))
		}
		ns := byScope[v.Scope]
		ns.Fields = append(ns.Fields, ir.Field{Name: v.Key, Var: l.variables[v]})
	}
	list := l.list(namespaces, at)
	return l.call(reBQN, l.loadFile(at), list, at)
}

func isSystem(e syntax.Expr, key string) bool {
	s, ok := e.(*syntax.System)
	return ok && s.Key == key
}

// literalCall lowers a call of •Import or •Import¨ on constant paths, or of •Go on a literal one. It returns nil for any other step.
func (l *lowerer) literalCall(step syntax.Step, x *ir.Var) *ir.Var {
	switch each, _ := step.Func.(*syntax.Derived); {
	case !l.options.Ahead:
	case isSystem(step.Func, "import"):
		if paths := l.paths(x, false); paths != nil {
			return l.importPath(l.optional(step.Left), paths[0], x, step.Func)
		}
	case step.Left != nil:
	case x.Is(ir.ConstString) && isSystem(step.Func, keyGo):
		return l.emit(&ir.Instr{Op: ir.Go, Text: x.Const.Text, Site: l.site(step.Func)})
	case each != nil && isSystem(each.Operand, "import") && isEach(each):
		var results []*ir.Var
		for _, path := range l.paths(x, true) {
			results = append(results, l.importPath(ir.Nothing(), path, x, each))
		}
		if results != nil {
			return l.list(results, each)
		}
	}
	return nil
}

func isEach(d *syntax.Derived) bool {
	p, ok := d.Modifiers[0].Modifier.(*syntax.Primitive)
	return ok && p.Glyph == '¨' && len(d.Modifiers) == 1
}

// importPath imports path, which is or is in the argument written.
func (l *lowerer) importPath(args *ir.Var, path string, written *ir.Var, at syntax.Expr) *ir.Var {
	in := &ir.Instr{Op: ir.Import, Args: []*ir.Var{l.loadFile(at), args}, Text: path, Site: l.site(at)}
	if written.Const == nil {
		in.N = FoldedPath
	}
	return l.emit(in)
}
