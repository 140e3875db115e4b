// Package gobuild turns generated Go into a binary by running the Go toolchain.
//
// The runtime's sources, which bqnc carries, are unpacked in the user's cache
// and serve as the main module. The generated files are laid over it with
// go build's -overlay, so the tree is never written by a build, and no setting
// of the folder that the user stands in can reach the result. A program that
// binds packages of the user's module is laid over that module instead, and a
// private go.work joins the two.
//
// A finished binary is kept under a key that covers bqnc itself, the toolchain,
// the target and the caller's inputs. The cache takes no locks: every file in it
// appears by rename, and is checked before it is trusted.
package gobuild

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"strings"
)

// A Job describes one program to build.
type Job struct {
	// Inputs identifies all that Generate's result depends on, apart from the
	// toolchain and the Go packages that the program binds.
	Inputs []byte
	// Dir is the main script's folder. Packages are found from there.
	Dir string
	// Packages are the import paths that the program binds.
	Packages []string
	// Generate returns the files of package main, and of any packages below it, by
	// slash-separated path. It is called only if the cache lacks the binary.
	Generate func(*Workspace) (map[string][]byte, error)
	// Progress is told what the build is doing.
	Progress func(step string)
}

// A RejectedError reports that Go refused to compile what bqnc generated.
type RejectedError struct {
	Kept   string // the folder that holds the generated files
	Output string // what the Go compiler said
}

func (e *RejectedError) Error() string {
	return fmt.Sprintf("Go rejected the generated code. This is a bug in bqnc, not in your program.\n"+
		"Please report it with the files kept in %s\n%s", e.Kept, e.Output)
}

// Build returns the path, in the cache, of the binary for job.
func (t *Toolchain) Build(ctx context.Context, job Job) (string, error) {
	var w *Workspace
	open := func() (err error) {
		if w == nil {
			w, err = t.Open(ctx, job.Dir, job.Packages)
		}
		return err
	}
	defer func() { w.Close() }()

	var ids []byte
	if t.anyForeign(job.Packages) {
		if err := open(); err != nil {
			return "", err
		}
		var err error
		if ids, err = w.buildIDs(ctx, job.Packages); err != nil {
			return "", err
		}
	}
	binary := t.binary(job.Inputs, ids)
	if intact(binary) {
		return binary, nil
	}

	if err := open(); err != nil {
		return "", err
	}
	stopWatching := context.AfterFunc(ctx, w.Close) // the process may end before Generate does
	files, err := job.Generate(w)
	stopWatching()
	if err != nil {
		return "", err
	}
	built, err := w.compile(ctx, files, job.Progress)
	if err != nil {
		return "", err
	}
	if err := store(built, binary); err != nil {
		return "", fmt.Errorf("saving the program in the cache: %w", err)
	}
	t.cache.trim(programBudget)
	return binary, nil
}

// binary returns where the cache keeps a program. ids identifies the packages that it binds from modules.
func (t *Toolchain) binary(inputs, ids []byte) string {
	return t.cache.program(digest(fmt.Sprintf("%s %s %q %q", sourceHash(), t.identity(), inputs, ids)) + t.env.GOEXE)
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}

// Cached returns the binary that Build made for these inputs, if it binds no
// package outside the standard library and is still there.
func (t *Toolchain) Cached(inputs []byte) (binary string, ok bool) {
	binary = t.binary(inputs, nil)
	return binary, intact(binary)
}

// ImportPath returns that of the generated package main.
func (w *Workspace) ImportPath() string { return w.mainPath }

// compile builds files as package main and returns the binary's path in the work folder.
func (w *Workspace) compile(ctx context.Context, files map[string][]byte, progress func(string)) (string, error) {
	overlay, err := w.layOver(files)
	if err != nil {
		return "", err
	}
	binary := filepath.Join(w.work, "binary")
	args := append([]string{"build", "-v", "-o", binary, "-overlay", overlay,
		"-pgo=off", "-gcflags=" + w.mainPath + "/...=-dwarf=false", "-ldflags=-s -w"}, w.Flags()...)
	cmd := w.command(ctx, append(args, w.mainDir)...)
	stderr, err := cmd.StderrPipe()
	if err != nil {
		return "", err
	}
	progress("compiling Go")
	if err := cmd.Start(); err != nil {
		return "", err
	}
	var complaints strings.Builder
	for lines := bufio.NewReader(stderr); ; {
		line, err := lines.ReadString('\n')
		if name := strings.TrimSpace(line); name == "" || strings.ContainsAny(line, " \t:") {
			complaints.WriteString(line)
		} else {
			progress("compiling " + name)
		}
		if err != nil {
			break
		}
	}
	if err := cmd.Wait(); err != nil {
		return "", w.failure(ctx, err, strings.TrimSpace(complaints.String()))
	}
	return binary, nil
}

// layOver writes files in the work folder, and an overlay that shows them in
// mainDir. It returns the overlay's path.
func (w *Workspace) layOver(files map[string][]byte) (string, error) {
	replace := maps.Clone(w.replaced)
	for name, data := range files {
		if filepath.Ext(name) == ".go" {
			// The user's module may be written for an older Go than these files are.
			data = append([]byte("//go:build "+version.Lang("go"+leastGo)+"\n\n"), data...)
		}
		path := filepath.Join(w.generatedDir(), name)
		replace[filepath.Join(w.mainDir, name)] = path
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return "", err
		}
		if err := os.WriteFile(path, data, 0o600); err != nil {
			return "", err
		}
	}
	data, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	overlay := w.overlayFile()
	return overlay, os.WriteFile(overlay, data, 0o600)
}

func (w *Workspace) generatedDir() string { return filepath.Join(w.work, "generated") }

// failure tells a fault in the generated code from one in the surroundings.
func (w *Workspace) failure(ctx context.Context, err error, output string) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for _, module := range w.unfetched {
		if strings.Contains(output, "provides package "+module) {
			return fmt.Errorf("bqnc's runtime needs the module %s, which is not in Go's module cache, and GOPROXY is off: build once with a proxy, or use a release archive of bqnc", module)
		}
	}
	ours := strings.Contains(output, ".go:") &&
		(strings.Contains(output, "# "+w.mainPath) || strings.Contains(output, filepath.Base(w.work)))
	if !ours {
		return fmt.Errorf("go build failed (%w)\n%s", err, output)
	}
	kept := filepath.Join(w.toolchain.cache.area(rejectedArea), filepath.Base(w.work))
	if err := os.Rename(w.generatedDir(), kept); err != nil {
		return fmt.Errorf("go build failed, and its input could not be kept: %w\n%s", err, output)
	}
	return &RejectedError{Kept: kept, Output: firstLines(output, 12)}
}

func firstLines(text string, n int) string {
	lines := strings.SplitN(text, "\n", n+1)
	return strings.Join(lines[:min(n, len(lines))], "\n")
}
