package gobuild

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"
)

// mainFolder is where the generated package appears to be. The name reaches the
// binary, so it is the same for every program.
const mainFolder = "bqnc_program"

// A Workspace is the setting in which one build runs the go command.
type Workspace struct {
	Dir string   // where to run it
	Env []string // its whole environment

	toolchain *Toolchain
	work      string // scratch folder, removed by Close
	mainDir   string
	mainPath  string // its import path
	// replaced has, by the path that it is shown at, each go.mod that is laid over a folder.
	replaced map[string]string
	// unfetched has the modules that the runtime requires, and that were left out for want of a network.
	unfetched []string
}

// Flags returns the build flags that every go command of the build must share.
func (w *Workspace) Flags() []string {
	if len(w.replaced) > 0 {
		return append(w.toolchain.flags(), "-overlay="+w.overlayFile())
	}
	return w.toolchain.flags()
}

func (w *Workspace) overlayFile() string { return filepath.Join(w.work, "overlay.json") }

// Open returns a workspace in which packages are found as they would be from dir.
func (t *Toolchain) Open(ctx context.Context, dir string, packages []string) (w *Workspace, err error) {
	w = &Workspace{toolchain: t, replaced: map[string]string{}}
	if w.Dir, err = t.cache.unpack(); err != nil {
		return nil, fmt.Errorf("unpacking the runtime: %w", err)
	}
	if w.work, err = os.MkdirTemp(t.cache.area(workArea), "build"); err != nil {
		return nil, err
	}
	w.mainDir, w.mainPath = filepath.Join(w.Dir, mainFolder), path.Join(Module, mainFolder)
	w.Env = append(t.environ(), "GOWORK=off", "GOTMPDIR="+w.work, "PWD="+w.Dir)
	if os.Getenv("GOGC") == "" {
		w.Env = append(w.Env, "GOGC=400") // Go's compiler spends much of a large build collecting
	}
	if !filepath.IsAbs(t.env.GOCACHE) || !writable(t.env.GOCACHE) {
		w.Env = append(w.Env, "GOCACHE="+t.cache.area(goArea))
	}
	if os.MkdirAll(t.env.GOMODCACHE, 0o777) != nil { // one that is only read-only may have the modules
		w.Env = append(w.Env, "GOMODCACHE="+filepath.Join(t.cache.area(goArea), "modules"))
	}
	if modules := filepath.Join(w.Dir, BundledModules); isDir(modules) {
		proxy := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(modules), "/")}
		w.Env = append(w.Env, "GOPROXY="+proxy.String()+","+t.env.GOPROXY)
	}
	if t.anyForeign(packages) {
		if err := w.joinModules(ctx, dir); err != nil {
			w.Close()
			return nil, err
		}
	}
	return w, nil
}

// Close removes the scratch folder. w may be nil.
func (w *Workspace) Close() {
	if w != nil {
		os.RemoveAll(w.work)
	}
}

// importable returns the leading folders of rel whose names suit an import path.
func importable(rel string) string {
	unfit := func(r rune) bool {
		return !(r == '_' || r == '-' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z')
	}
	prefix := ""
	for name := range strings.SplitSeq(rel, string(filepath.Separator)) {
		if strings.ContainsFunc(name, unfit) {
			break
		}
		prefix = filepath.Join(prefix, name)
	}
	return prefix
}

// buildIDs returns text that changes whenever packages or their imports do.
func (w *Workspace) buildIDs(ctx context.Context, packages []string) ([]byte, error) {
	args := append([]string{"list", "-e", "-deps", "-export", "-f={{.ImportPath}} {{.BuildID}}"}, w.Flags()...)
	return output(w.command(ctx, append(append(args, "--"), packages...)...))
}

func (w *Workspace) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, w.toolchain.path, args...)
	cmd.Dir, cmd.Env = w.Dir, w.Env
	cmd.WaitDelay = time.Second
	return cmd
}

// output runs cmd and returns what it printed, or an error with its complaint.
func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil && stderr.Len() > 0 {
		err = fmt.Errorf("%s", bytes.TrimSpace(stderr.Bytes()))
	}
	return out, err
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
