package compiler

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/gobind"
	"github.com/bqnc/bqnc/compiler/internal/gobuild"
	"github.com/bqnc/bqnc/compiler/internal/gogen"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/internal/value/core"
)

var mainPackage = gogen.Options{Package: "main"}

// Build compiles script to an executable for the target that GOOS and GOARCH
// name. The output is replaced in one step, or not at all. If it is empty or a
// folder, the executable is named after the script, and put beside it or in that folder.
func Build(ctx context.Context, script, output string, options Options) (err error) {
	defer catchBug(&err)
	toolchain, err := options.findToolchain(ctx, script, false)
	if err != nil {
		return err
	}
	output, chosen := outputPath(script, output, toolchain.Extension())
	s, err := options.load(script, output)
	if err != nil {
		return err
	}
	if err := checkReplaceable(output, chosen); err != nil {
		return err
	}
	options.warn(s.Warnings)
	binary, err := options.build(ctx, toolchain, s, false)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(binary)
	if err != nil {
		return err
	}
	return gobuild.WriteFile(output, data, 0o777)
}

// findToolchain is gobuild.Find, except that a fault in the script is the more useful news.
func (o Options) findToolchain(ctx context.Context, script string, native bool) (*gobuild.Toolchain, error) {
	toolchain, missing := gobuild.Find(ctx, native)
	if missing != nil {
		_, err := o.load(script, "")
		return nil, cmp.Or(err, missing)
	}
	return toolchain, nil
}

// outputPath returns where the executable goes, and whether the user chose its name.
func outputPath(script, output, extension string) (path string, chosen bool) {
	dir, _ := filepath.Split(script)
	if output != "" {
		if info, err := os.Stat(output); (err != nil || !info.IsDir()) && !os.IsPathSeparator(output[len(output)-1]) {
			return output, true
		}
		dir = core.WithSeparator(output)
	}
	name := stem(script) + extension
	if name == filepath.Base(script) {
		name += ".bin"
	}
	return dir + name, false
}

// checkReplaceable refuses to overwrite what looks like someone's work: BQN
// source, or any text under a name that the user did not give.
func checkReplaceable(output string, chosen bool) error {
	info, err := os.Stat(output)
	switch {
	case err != nil:
		return os.MkdirAll(filepath.Dir(output), 0o777)
	case info.IsDir():
		return fmt.Errorf("the output %s is a folder; choose another name with -o", output)
	case !info.Mode().IsRegular() || chosen && !strings.EqualFold(filepath.Ext(output), ".bqn"):
		return nil
	}
	file, err := os.Open(output)
	if err != nil {
		return err
	}
	defer file.Close()
	if head, _ := io.ReadAll(io.LimitReader(file, 512)); len(head) > 0 && bytes.IndexByte(head, 0) < 0 {
		return fmt.Errorf("the output %s exists and is not an executable; remove it, or choose another name with -o", output)
	}
	return nil
}

// inputs identifies all that the generated Go depends on.
func (o Options) inputs(s *load.Script, profiled bool) []byte {
	return fmt.Append(s.Hash(), o.FFI, o.NoOptimize, profiled)
}

// build returns the path of the program's binary in the cache.
func (o Options) build(ctx context.Context, toolchain *gobuild.Toolchain, s *load.Script, profiled bool) (string, error) {
	return toolchain.Build(ctx, gobuild.Job{
		Inputs:   o.inputs(s, profiled),
		Dir:      s.Dir,
		Packages: gobind.Paths(s.Program),
		Progress: o.progress,
		Generate: func(w *gobuild.Workspace) (map[string][]byte, error) {
			binder, err := bindIn(ctx, w, s)
			if err != nil {
				return nil, err
			}
			files := map[string][]byte{}
			if profiled {
				files["profile.go"] = profileSource(s.Program)
			}
			moveEmbedded(s.Program, files)
			out, err := o.toGo(s, binder, gogen.Options{Package: "main", ImportPath: w.ImportPath(), Profiled: profiled})
			if err != nil {
				return nil, err
			}
			generated, err := out.Files()
			maps.Copy(files, generated)
			return files, err
		},
	})
}

// bindIn binds the program's •Go packages as the workspace sees them.
func bindIn(ctx context.Context, w *gobuild.Workspace, s *load.Script) (*gobind.Binder, error) {
	binder := gobind.New("", nil)
	return binder, binder.BindPackages(ctx, s.Program, gobind.Setting{Dir: w.Dir, Env: w.Env, Flags: w.Flags()})
}

// bindAlone is bindIn for when nothing is to be built.
func bindAlone(ctx context.Context, s *load.Script) (*gobind.Binder, error) {
	paths := gobind.Paths(s.Program)
	if len(paths) == 0 {
		return gobind.New("", nil), nil
	}
	toolchain, err := gobuild.Find(ctx, false)
	if err != nil {
		return nil, err
	}
	w, err := toolchain.Open(ctx, s.Dir, paths)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	return bindIn(ctx, w, s)
}
