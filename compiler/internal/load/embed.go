package load

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// maxEmbedded is what Go's linker can hold, less room for the program.
const maxEmbedded = 1 << 30

// versionControl names the folders that embedding a parent leaves out.
var versionControl = []string{".git", ".hg", ".svn", ".jj"}

// An embedder collects the files that patterns match.
type embedder struct {
	*Script
	isOutput func(string) bool
	size     int64
	matched  bool // the pattern has matched a file
	named    bool // the pattern is one file's exact name, so it is an input even if it is the output
}

func (s *Script) embed(options Options) error {
	if len(options.Embed) == 0 {
		return nil
	}
	s.Program.Files = map[string]string{}
	e := embedder{Script: s, isOutput: sameAs(options.Output)}
	for _, pattern := range options.Embed {
		e.matched = false
		if err := e.pattern(pattern); err != nil {
			return fmt.Errorf("-embed %s: %w", pattern, err)
		}
		if !e.matched {
			return fmt.Errorf("-embed %s: no file in %s matches", pattern, s.Dir)
		}
	}
	return nil
}

func (e *embedder) pattern(pattern string) (err error) {
	if pattern == "" {
		return nil
	}
	if filepath.IsAbs(pattern) {
		if pattern, err = filepath.Rel(e.Dir, pattern); err != nil {
			return err
		}
	}
	e.named = e.isOutput(under(e.Dir, pattern))
	names := []string{"."}
	for part := range strings.SplitSeq(path.Clean(filepath.ToSlash(pattern)), "/") {
		if names, err = e.expand(names, part); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := e.add(name, nil); err != nil {
			return err
		}
	}
	return nil
}

// expand returns the entries of folders that part matches. An exact name wins, wildcards and all.
func (e *embedder) expand(folders []string, part string) (names []string, err error) {
	for _, folder := range folders {
		if _, err := os.Lstat(under(e.Dir, path.Join(folder, part))); err == nil {
			names = append(names, path.Join(folder, part))
			continue
		}
		entries, _ := os.ReadDir(under(e.Dir, folder)) // what is not a folder has no matches
		for _, entry := range entries {
			if matches, err := path.Match(part, entry.Name()); err != nil {
				return nil, err
			} else if matches && !slices.Contains(versionControl, entry.Name()) {
				names = append(names, path.Join(folder, entry.Name()))
			}
		}
	}
	return names, nil
}

// add embeds a file, or all below a folder. Links are followed, unless to one of the parents.
func (e *embedder) add(name string, parents []fs.FileInfo) error {
	file := under(e.Dir, name)
	info, err := os.Stat(file)
	switch {
	case err != nil:
		return unreadable(name, err)
	case info.IsDir():
		if slices.ContainsFunc(parents, func(p fs.FileInfo) bool { return os.SameFile(p, info) }) {
			return nil
		}
		entries, err := os.ReadDir(file)
		if err != nil {
			return unreadable(name, err)
		}
		for _, entry := range entries {
			if !slices.Contains(versionControl, entry.Name()) {
				if err := e.add(path.Join(name, entry.Name()), append(parents, info)); err != nil {
					return err
				}
			}
		}
		return nil
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not an ordinary file", name)
	case e.isOutput(file) && !e.named:
		return nil
	}
	e.matched = true
	if _, done := e.Program.Files[name]; done {
		return nil
	}
	if e.size += info.Size(); e.size > maxEmbedded {
		return fmt.Errorf("with %s, the embedded files exceed the limit of 1 GiB", name)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return unreadable(name, err)
	}
	e.Program.Files[name], e.Inputs = string(data), append(e.Inputs, file)
	return nil
}
