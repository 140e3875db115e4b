package load

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/internal/system/paths"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Following imports. One that cannot be compiled in is left for when it is reached.

// link loads what the units that are not yet linked import by constant paths. Unless strict, a
// fault in such a file is no error here.
func (s *Script) link(strict bool) {
	for ; s.linked < len(s.Program.Units); s.linked++ { // the list grows meanwhile
		unit := s.Program.Units[s.linked]
		unit.Main.Body.Walk(func(in *ir.Instr) {
			if in.Op == ir.System && in.Text == "import" {
				s.computed = append(s.computed, in.Site.Span)
			}
			if in.Op != ir.Import {
				return
			}
			name := path.Join(path.Dir(unit.Path), filepath.ToSlash(in.Text))
			if paths.IsRooted(in.Text) {
				name = filepath.ToSlash(under(s.Dir, in.Text))
			}
			var err error
			if in.Unit, err = s.unit(name, strict && in.N != lower.FoldedPath); err != nil {
				s.missing = append(s.missing, missing{in, unreadable(under(s.shownDir, name), err)})
			}
		})
	}
}

// missing is an import of a file that cannot be read.
type missing struct {
	*ir.Instr
	cause error
}

// reportMissing makes each missing import a warning, or a fault if it is literal and sure to fail.
func (s *Script) reportMissing(lenient bool) {
	if len(s.missing) == 0 {
		return
	}
	r := reach{sure: map[*ir.Instr]bool{}, seen: map[*ir.Unit]bool{}, defs: map[*ir.Var]*ir.Instr{}}
	if !lenient {
		r.unit(s.Program.Units[0])
	}
	for _, m := range s.missing {
		if r.sure[m.Instr] && m.N != lower.FoldedPath {
			s.faults = append(s.faults, At(m.Site.Span, "•Import: %v", m.cause))
		} else {
			s.Missing = append(s.Missing, fmt.Sprintf("%s: warning: •Import: %v; it is an error if the file is still missing when this is reached", m.Site.Span, m.cause))
		}
	}
}

// reach finds the imports that every run comes to, unless it fails sooner.
type reach struct {
	sure map[*ir.Instr]bool
	seen map[*ir.Unit]bool
	defs map[*ir.Var]*ir.Instr
	// doubt means that the code so far may exit, or make a file.
	doubt bool
}

func (r *reach) unit(u *ir.Unit) {
	if u != nil && !r.seen[u] {
		r.seen[u] = true
		r.body(u.Main.Body, true)
	}
}

func (r *reach) body(b *ir.Body, sure bool) {
	for _, in := range b.Instrs {
		r.defs[in.Dst] = in
		switch {
		case in.Op == ir.Import:
			if r.sure[in] = sure && !r.doubt; r.sure[in] {
				r.unit(in.Unit)
			}
		case in.Op == ir.Load:
			r.doubt = r.doubt || slices.Contains([]string{"•exit", "•sh", "•ffi"}, in.Var.Name)
		case in.Op == ir.Call && !in.Args[1].Is(ir.ConstNothing):
			r.doubt = r.doubt || writes(r.defs, in.Args[0])
		case in.Func != nil:
			for _, e := range in.Func.Entries() {
				r.body(e.Body, false)
			}
		}
		for i, inner := range in.Bodies {
			r.body(inner, sure && i == 0)
		}
		sure = sure && !in.IsTest()
	}
}

// writes reports whether f is made from a system function that makes a file when it has a left argument.
func writes(defs map[*ir.Var]*ir.Instr, f *ir.Var) bool {
	for in := defs[f]; in != nil; in = defs[f] {
		switch {
		case in.Op == ir.Load:
			return slices.Contains([]string{"•fchars", "•flines", "•fbytes", "•file"}, in.Var.Name)
		case in.Op == ir.Get && in.Text != "at":
			f = in.Args[0]
		case in.Op == ir.Apply:
			f = in.Args[1]
		default:
			return false
		}
	}
	return false
}

// checkRewritten has a file compared with the disk before it is imported, if the program may write it: if
// it writes to the same literal path, or writes anything or runs a command and the import's path was folded.
func (s *Script) checkRewritten() {
	defs, written, writesAny := map[*ir.Var]*ir.Instr{}, map[string]bool{}, false
	var imports []*ir.Instr
	s.Program.Walk(func(in *ir.Instr) {
		switch {
		case in.Op == ir.Load, in.Op == ir.Get, in.Op == ir.Apply:
			defs[in.Dst] = in
		case in.Op == ir.System:
			writesAny = writesAny || in.Text == "sh"
		case in.Op == ir.Import && in.Unit != nil:
			imports = append(imports, in)
		case in.Op == ir.Call && !in.Args[1].Is(ir.ConstNothing) && writes(defs, in.Args[0]):
			if writesAny = true; in.Args[1].Is(ir.ConstString) {
				written[path.Clean(in.Args[1].Const.Text)] = true
			}
		}
	})
	for _, in := range imports {
		if _, embedded := s.Program.Files[in.Unit.Path]; !embedded && (written[path.Clean(in.Text)] || writesAny && in.N == lower.FoldedPath) {
			in.Unit.Checked, in.Unit = true, nil
		}
	}
}

// offered returns the names of the files that computed imports may ask for: those that the
// patterns in options.Import match, and then the remembered ones.
func (s *Script) offered(options Options) (named, remembered []string, err error) {
	for _, pattern := range options.Import {
		matches := []string{under(s.Dir, pattern)}
		if _, err := os.Stat(matches[0]); err != nil {
			matches, _ = filepath.Glob(matches[0]) // a bad pattern matches nothing
		}
		before := len(named)
		for _, match := range matches {
			if info, err := os.Stat(match); err == nil && info.IsDir() {
				match = core.WithSeparator(match) // so that a link is followed
			}
			err := filepath.WalkDir(match, func(file string, entry fs.DirEntry, err error) error {
				if err == nil && !entry.IsDir() && (file == match || filepath.Ext(file) == ".bqn") {
					named = append(named, s.nameOf(filepath.Clean(file), !filepath.IsAbs(pattern)))
				}
				return err
			})
			if err != nil {
				return nil, nil, fmt.Errorf("-import %s: %w", pattern, unreadable(match, err))
			}
		}
		if len(named) == before {
			return nil, nil, fmt.Errorf("-import %s: no BQN file matches", pattern)
		}
	}
	for _, file := range options.Remembered {
		if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() {
			remembered = append(remembered, s.nameOf(file, false))
		}
	}
	s.offers = slices.Concat(named, remembered)
	return named, remembered, nil
}

// nameOf returns the unit path of a file. One outside the script's folder stays absolute, unless it moves with the script.
func (s *Script) nameOf(file string, moves bool) string {
	if name, err := filepath.Rel(s.Dir, file); err == nil && (moves || filepath.IsLocal(name)) {
		file = name
	}
	return filepath.ToSlash(file)
}

// offer compiles in a file for computed imports, unless the program has it already.
func (s *Script) offer(name string, strict bool) error {
	before := len(s.Program.Units)
	unit, err := s.unit(name, strict)
	if len(s.Program.Units) > before {
		unit.Checked = true
	}
	s.link(strict)
	return err
}
