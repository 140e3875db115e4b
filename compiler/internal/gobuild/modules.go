package gobuild

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/bqnc/bqnc"
)

// A program that binds packages outside the standard library is built in a private
// go.work, which gives each module the meaning that it has in the script's folder:
//
//	the user's modules     used, so the replacements of their go.mod apply
//	the user's go.work     its replacements are copied
//	vendor/                each module there replaces its original, with a go.mod laid over it
//	the runtime            used, with a go.mod that requires only what programs link

// A userModule is a main module of the script's folder.
type userModule struct{ Path, Dir, GoMod, GoVersion string }

// A joint is the private go.work, as it is put together.
type joint struct {
	*Workspace
	file     *modfile.WorkFile
	required []string // the modules that the runtime needs
}

// joinModules adds the modules that the go command would use in dir, if any.
func (w *Workspace) joinModules(ctx context.Context, dir string) error {
	modules, workFile, flags, err := w.userSetting(ctx, dir)
	if err != nil {
		return fmt.Errorf("reading the Go module in %s: %w", dir, err)
	}
	j := &joint{Workspace: w, file: &modfile.WorkFile{Syntax: new(modfile.FileSyntax)}}
	goVersion, root := leastGo, ""
	for _, m := range modules {
		if version.Compare("go"+m.GoVersion, "go"+goVersion) > 0 {
			goVersion = m.GoVersion
		}
		// From the script's folder the program may import the module's internal packages.
		if rel, err := filepath.Rel(m.Dir, dir); err == nil && filepath.IsLocal(rel) {
			w.mainDir = filepath.Join(m.Dir, importable(rel), mainFolder)
			w.mainPath = path.Join(m.Path, filepath.ToSlash(importable(rel)), mainFolder)
		}
		root, err = m.Dir, errors.Join(err, j.use(m))
	}
	err = errors.Join(err, j.file.AddGoStmt(goVersion), j.useRuntime())
	if workFile != "" {
		root, err = filepath.Dir(workFile), errors.Join(err, j.copyReplacements(workFile))
	}
	if root != "" && !regexp.MustCompile(`-mod=(mod|readonly)`).MatchString(flags) {
		err = errors.Join(err, j.replaceByVendored(ctx, filepath.Join(root, "vendor"), workFile != ""))
	}
	if err != nil {
		return err
	}
	j.file.Cleanup()
	file := filepath.Join(w.work, "go.work")
	w.Env = append(w.Env, "GOWORK="+file)
	overlay, err := json.Marshal(struct{ Replace map[string]string }{w.replaced})
	return errors.Join(err, os.WriteFile(file, modfile.Format(j.file.Syntax), 0o600), os.WriteFile(w.overlayFile(), overlay, 0o600))
}

// userSetting returns the main modules of dir other than bqnc's own, its go.work if it has one, and the user's GOFLAGS.
func (w *Workspace) userSetting(ctx context.Context, dir string) (modules []userModule, workFile, flags string, err error) {
	ask := func(goFlags []string, args ...string) ([]byte, error) {
		cmd := w.command(ctx, args...)
		cmd.Dir, cmd.Env = dir, slices.Concat(w.Env, goFlags, []string{"GOWORK=" + os.Getenv("GOWORK"), "PWD=" + dir})
		return output(cmd)
	}
	var env struct{ GOWORK, GOFLAGS string }
	answer, err := ask([]string{"GOFLAGS=" + os.Getenv("GOFLAGS")}, "env", "-json", "GOWORK", "GOFLAGS")
	if err == nil {
		err = json.Unmarshal(answer, &env)
	}
	if err == nil {
		answer, err = ask(nil, "list", "-m", "-json")
	}
	for listing := json.NewDecoder(bytes.NewReader(answer)); err == nil && listing.More(); {
		var m userModule
		if err = listing.Decode(&m); m.Dir != "" && m.Path != Module {
			modules = append(modules, m)
		}
	}
	if env.GOWORK == "off" {
		env.GOWORK = ""
	}
	return modules, env.GOWORK, env.GOFLAGS, err
}

// layGoMod shows a go.mod with this text in dir.
func (j *joint) layGoMod(dir string, text []byte) error {
	file := filepath.Join(j.work, fmt.Sprint(len(j.replaced), ".mod"))
	j.replaced[filepath.Join(dir, "go.mod")] = file
	return os.WriteFile(file, text, 0o600)
}

// replaceByFolder makes dir the module, with no requirements. An empty version stands for all.
func (j *joint) replaceByFolder(m module.Version, dir, goVersion string) error {
	text := fmt.Appendf(nil, "module %s\ngo %s\n", modfile.AutoQuote(m.Path), cmp.Or(goVersion, "1.16"))
	return errors.Join(j.layGoMod(dir, text), j.file.AddReplace(m.Path, m.Version, dir, ""))
}

// use adds a user's module. The bqnc that it may require is not the one to link, so nothing of that is looked up.
func (j *joint) use(m userModule) error {
	data, err := os.ReadFile(m.GoMod)
	if err != nil {
		return err
	}
	goMod, err := modfile.ParseLax(m.GoMod, data, nil)
	if err != nil {
		return err
	}
	for _, r := range goMod.Require {
		if r.Mod.Path == Module {
			err = errors.Join(err, j.replaceByFolder(r.Mod, filepath.Join(j.work, "required"), leastGo))
		}
	}
	return errors.Join(err, j.file.AddUse(m.Dir, m.Path))
}

// useRuntime adds bqnc's module. A workspace reads the go.mod of all that its modules require, so
// the compiler's own requirements are left out, and so is any that cannot be fetched.
func (j *joint) useRuntime() error {
	data, _ := fs.ReadFile(bqnc.Sources(), "go.mod")
	goMod, err := modfile.Parse("go.mod", data, nil)
	if err != nil {
		return err
	}
	var linked []byte
	for _, name := range sourceFiles() {
		if path.Ext(name) == ".go" && (!strings.HasPrefix(name, "compiler/") || strings.HasPrefix(name, "compiler/eval/")) {
			text, _ := fs.ReadFile(bqnc.Sources(), name)
			linked = append(linked, text...)
		}
	}
	text := fmt.Appendf(nil, "module %s\ngo %s\n", Module, leastGo)
	for _, r := range goMod.Require {
		switch {
		case !bytes.Contains(linked, []byte(`"`+r.Mod.Path)):
		case !j.canFetch(r.Mod):
			j.unfetched = append(j.unfetched, r.Mod.Path)
		default:
			j.required, text = append(j.required, r.Mod.Path), fmt.Appendf(text, "require %s %s\n", r.Mod.Path, r.Mod.Version)
		}
	}
	return errors.Join(j.layGoMod(j.Dir, text), j.file.AddUse(j.Dir, ""))
}

func (j *joint) canFetch(m module.Version) bool {
	if j.toolchain.env.GOPROXY != "off" || isDir(filepath.Join(j.Dir, BundledModules)) {
		return true
	}
	escaped, _ := module.EscapePath(m.Path)
	_, err := os.Stat(filepath.Join(j.toolchain.env.GOMODCACHE, "cache", "download", escaped, "@v", m.Version+".mod"))
	return err == nil
}

func (j *joint) copyReplacements(workFile string) error {
	data, err := os.ReadFile(workFile)
	if err != nil {
		return err
	}
	work, err := modfile.ParseWork(workFile, data, nil)
	if err != nil {
		return err
	}
	for _, r := range work.Replace {
		if r.New.Version == "" && !filepath.IsAbs(r.New.Path) {
			r.New.Path = filepath.Join(filepath.Dir(workFile), r.New.Path)
		}
		if r.Old.Path != Module {
			err = errors.Join(err, j.file.AddReplace(r.Old.Path, r.Old.Version, r.New.Path, r.New.Version))
		}
	}
	if sums, missing := os.ReadFile(workFile + ".sum"); missing == nil {
		err = errors.Join(err, os.WriteFile(filepath.Join(j.work, "go.work.sum"), sums, 0o600))
	}
	return err
}

// vendoredModule matches a module's lines in modules.txt, and gives its path and its version of Go.
var vendoredModule = regexp.MustCompile(`(?m)^# (\S+) v.*(?:\n## .*\bgo ([^\s;]+))?`)

// replaceByVendored replaces the modules in a vendor folder, if there is one that the go command would use.
func (j *joint) replaceByVendored(ctx context.Context, vendor string, inWorkspace bool) (err error) {
	listing, missing := os.ReadFile(filepath.Join(vendor, "modules.txt"))
	if missing != nil || bytes.HasPrefix(listing, []byte("## workspace")) != inWorkspace {
		return nil
	}
	for _, match := range vendoredModule.FindAllStringSubmatch(string(listing), -1) {
		name, dir, goVersion := match[1], filepath.Join(vendor, filepath.FromSlash(match[1])), match[2]
		if slices.Contains(j.required, name) {
			dir, goVersion = j.completed(ctx, name, dir), leastGo
		}
		if name != Module && !slices.ContainsFunc(j.file.Use, func(u *modfile.Use) bool { return u.ModulePath == name }) {
			err = errors.Join(err, j.replaceByFolder(module.Version{Path: name}, dir, goVersion))
		}
	}
	return err
}

// completed returns a folder with a vendored module, and also those of its packages that only
// the runtime uses, which vendoring left out. If it cannot make one, it returns vendored.
func (j *joint) completed(ctx context.Context, name, vendored string) string {
	var whole struct{ Dir string }
	if answer, err := output(j.command(ctx, "mod", "download", "-json", name)); err != nil || json.Unmarshal(answer, &whole) != nil {
		return vendored
	}
	dir := filepath.Join(j.work, "modules", filepath.FromSlash(name))
	if os.MkdirAll(dir, 0o700) != nil {
		return vendored
	}
	for _, from := range []string{vendored, whole.Dir} {
		entries, _ := os.ReadDir(from) // no package of it may be vendored
		for _, entry := range entries {
			source, target := filepath.Join(from, entry.Name()), filepath.Join(dir, entry.Name())
			if err := os.Symlink(source, target); err != nil && !errors.Is(err, fs.ErrExist) && entry.IsDir() && os.CopyFS(target, os.DirFS(source)) != nil {
				return vendored
			}
		}
	}
	return dir
}
