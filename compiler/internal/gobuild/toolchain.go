package gobuild

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Module is the path of bqnc's Go module.
const Module = "github.com/bqnc/bqnc"

// leastGo is the version in the go line of that module.
const leastGo = "1.26.0"

// ErrNoGo reports that the go command cannot be found.
var ErrNoGo = errors.New("no Go toolchain on PATH: install Go " + leastGo + " or later from https://go.dev/dl/\n" + withoutGo)

const withoutGo = "(`bqnc script.bqn` runs a script without one)"

// A Toolchain is the go command on PATH, set up for one target.
type Toolchain struct {
	path   string
	cache  cache
	native bool
	tags   []string
	env    goEnv
}

// goEnv holds the answers of go env.
type goEnv struct {
	GOROOT, GOEXE, GOCACHE, GOMODCACHE, GOPROXY string

	settings []string // the values of the package's settings, in order
}

// settings are the go command's variables that change what it builds.
var settings = []string{
	"GOVERSION", "GOROOT", "GOTOOLCHAIN", "GOEXPERIMENT", "GOFIPS140", "GOOS", "GOARCH", "GO386", "GOAMD64",
	"GOARM", "GOARM64", "GOMIPS", "GOMIPS64", "GOPPC64", "GORISCV64", "GOWASM", "CGO_ENABLED",
}

// Find locates the go command and the cache. The target is this machine if
// native is set, and otherwise follows GOOS and GOARCH. BQNC_TAGS gives build
// tags, among which "race" turns on the race detector.
func Find(ctx context.Context, native bool) (*Toolchain, error) {
	path, err := exec.LookPath("go")
	if err != nil {
		return nil, ErrNoGo
	}
	go sourceHash() // while the go command answers
	t := &Toolchain{path: path, native: native}
	t.tags = strings.FieldsFunc(os.Getenv("BQNC_TAGS"), func(r rune) bool { return r == ',' || r == ' ' })
	if t.cache, err = openCache(); err != nil {
		return nil, err
	}

	names := append([]string{"GOEXE", "GOCACHE", "GOMODCACHE", "GOPROXY"}, settings...)
	cmd := exec.CommandContext(ctx, path, append([]string{"env", "-json"}, names...)...)
	cmd.Dir, cmd.Env = string(t.cache), append(t.environ(), "GOWORK=off")
	answer, err := output(cmd)
	var env map[string]string
	if err == nil {
		err = json.Unmarshal(answer, &env)
	}
	if err != nil {
		return nil, fmt.Errorf("%s does not work: %w", path, err)
	}
	if err := checkVersion(path, env["GOVERSION"], env["GOTOOLCHAIN"]); err != nil {
		return nil, err
	}
	t.env = goEnv{GOROOT: env["GOROOT"], GOEXE: env["GOEXE"], GOCACHE: env["GOCACHE"],
		GOMODCACHE: env["GOMODCACHE"], GOPROXY: env["GOPROXY"]}
	for _, name := range settings {
		t.env.settings = append(t.env.settings, env[name])
	}
	return t, nil
}

// checkVersion refuses a go command that is too old, unless it is set to fetch or find a newer one by itself.
func checkVersion(path, have, toolchain string) error {
	have, _, _ = strings.Cut(have, " ")
	switches := strings.HasSuffix(toolchain, "auto") || strings.HasSuffix(toolchain, "path")
	switch {
	case have == "":
		have = "older than go1.16"
	case !version.IsValid(have), version.Compare(have, "go"+leastGo) >= 0, switches && version.Compare(have, "go1.21") >= 0:
		return nil
	}
	return fmt.Errorf("%s is %s, and bqnc needs Go %s or later: install it from https://go.dev/dl/\n%s", path, have, leastGo, withoutGo)
}

// Extension returns the usual ending of an executable's name on the target.
func (t *Toolchain) Extension() string {
	if t.env.settings[slices.Index(settings, "GOARCH")] == "wasm" {
		return ".wasm"
	}
	return t.env.GOEXE
}

// environ returns the user's environment less what could spoil a build.
func (t *Toolchain) environ() []string {
	cgo := "0"
	if slices.Contains(t.tags, "race") {
		cgo = "1"
	}
	// An empty GOFLAGS would let the go command fall back on its configuration file.
	env := append(os.Environ(), "GOFLAGS=-buildvcs=false", "GO111MODULE=on", "CGO_ENABLED="+cgo)
	if t.native {
		env = append(env, "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	}
	return env
}

func (t *Toolchain) flags() []string {
	flags := []string{"-trimpath", "-tags=" + strings.Join(t.tags, ",")}
	if slices.Contains(t.tags, "race") {
		flags = append(flags, "-race")
	}
	return flags
}

// identity returns text that changes whenever the same source would build differently.
func (t *Toolchain) identity() string { return fmt.Sprintf("%q %q", t.env.settings, t.flags()) }

// anyForeign reports whether some package is outside the standard library.
func (t *Toolchain) anyForeign(packages []string) bool {
	return slices.ContainsFunc(packages, func(path string) bool {
		return !isDir(filepath.Join(t.env.GOROOT, "src", path))
	})
}
