package compiler

import (
	"context"
	"os"
	"os/exec"
	"runtime"

	"github.com/bqnc/bqnc/compiler/internal/gobuild"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/compiler/internal/record"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Command builds script for this machine, unless the cache has it, and returns
// a command that runs it with •path at the source. If profile is not empty, the
// run writes a CPU profile to that file. The run notes the files that it imports by computed
// paths, and the next call compiles them in.
func Command(ctx context.Context, script, profile string, options Options) (_ *exec.Cmd, err error) {
	defer catchBug(&err)
	options.running = true
	toolchain, err := options.findToolchain(ctx, script, true)
	if err != nil {
		return nil, err
	}
	imports := toolchain.ImportsPath(script)
	options.remembered = record.Read(imports)
	binary, s := options.cached(toolchain, script, profile)
	if s == nil {
		if s, err = options.load(script, profile); err != nil {
			return nil, err
		}
		if binary, err = options.build(ctx, toolchain, s, profile != ""); err != nil {
			return nil, err
		}
		toolchain.SetHint(script, s.Sources())
	}
	cmd := exec.Command(binary)
	cmd.Args[0] = script
	cmd.Env = append(os.Environ(), core.RootVariable+"="+s.Dir, record.Variable+"="+imports)
	if profile != "" {
		cmd.Env = append(cmd.Env, profileVariable+"="+profile)
	}
	return cmd, nil
}

// hasLoader reports whether this machine can start a program that links •FFI.
func hasLoader() bool {
	loaders := map[string]string{"amd64": "/lib64/ld-linux-x86-64.so.2", "arm64": "/lib/ld-linux-aarch64.so.1"}
	_, err := os.Stat(loaders[runtime.GOARCH])
	return err == nil || runtime.GOOS != "linux"
}

// cached finds the binary of an unchanged script without compiling anything, or returns a nil script.
func (o Options) cached(toolchain *gobuild.Toolchain, script, profile string) (string, *load.Script) {
	s, err := load.Reread(script, toolchain.Hint(script), o.loading(profile))
	if err != nil || s.Reads(profile) {
		return "", nil
	}
	if binary, ok := toolchain.Cached(o.inputs(s, profile != "")); ok {
		return binary, s
	}
	return "", nil
}
