package file

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A store is the files that an instance sees: those embedded in the program, at
// the paths they had beside its source, and under them the disk. Writing to a
// path gives it back to the disk, so that a program reads what it wrote.
type store struct {
	ready    bool
	embedded map[string]*entry // by clean absolute path, with the folders that lead to them
}

// An entry is an embedded file or folder. It is its own fs.FileInfo.
type entry struct {
	name     string
	mode     fs.FileMode
	data     string
	children []string
}

func (e *entry) Name() string       { return e.name }
func (e *entry) Size() int64        { return int64(len(e.data)) }
func (e *entry) Mode() fs.FileMode  { return e.mode }
func (e *entry) ModTime() time.Time { return time.Unix(0, 0) } // builds are reproducible, so none is kept
func (e *entry) IsDir() bool        { return e.mode.IsDir() }
func (e *entry) Sys() any           { return nil }

func storeOf(in *core.Instance) *store {
	s := core.State[store](in)
	if !s.ready {
		s.ready, s.embedded = true, make(map[string]*entry)
		for path, data := range in.Program.Files {
			s.add(in.UnitPath(&core.Unit{Path: path}), &entry{mode: 0o444, data: data})
		}
	}
	return s
}

func (s *store) add(path string, e *entry) {
	e.name, s.embedded[path] = filepath.Base(path), e
	if parent := filepath.Dir(path); parent != path {
		if s.embedded[parent] == nil {
			s.add(parent, &entry{mode: fs.ModeDir | 0o555})
		}
		s.embedded[parent].children = append(s.embedded[parent].children, e.name)
	}
}

func (s *store) find(path string) *entry {
	if len(s.embedded) == 0 {
		return nil
	}
	return s.embedded[filepath.Clean(path)]
}

// file returns the embedded file at path, or nil. A folder may be on the disk as well, which is asked first.
func (s *store) file(path string) *entry {
	if e := s.find(path); e != nil && !e.IsDir() {
		return e
	}
	return nil
}

// uncover stops an embedded file from hiding the one that the program has put in its place.
func (s *store) uncover(path string) {
	if e := s.file(path); e != nil {
		path = filepath.Clean(path)
		delete(s.embedded, path)
		parent := s.embedded[filepath.Dir(path)]
		parent.children = slices.DeleteFunc(parent.children, func(name string) bool { return name == e.name })
	}
}

// stat describes path. onDisk is os.Stat or os.Lstat.
func (s *store) stat(path string, onDisk func(string) (fs.FileInfo, error)) (fs.FileInfo, error) {
	if e := s.file(path); e != nil {
		return e, nil
	}
	info, err := onDisk(path)
	if e := s.find(path); e != nil && err != nil {
		return e, nil
	}
	return info, err
}

// open returns the contents of path, and its description.
func (s *store) open(path string) (io.ReadCloser, fs.FileInfo, error) {
	if e := s.file(path); e != nil {
		return io.NopCloser(strings.NewReader(e.data)), e, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	info, err := f.Stat()
	if err == nil && info.IsDir() {
		err = errIsDir
	}
	if err != nil {
		f.Close()
		return nil, nil, err
	}
	return f, info, nil
}

// list returns the names in a folder, sorted.
func (s *store) list(path string) ([]string, error) {
	entries, err := os.ReadDir(path)
	var names []string
	if e := s.find(path); e != nil && e.IsDir() {
		names, err = slices.Clone(e.children), nil
	}
	for _, e := range entries {
		names = append(names, e.Name())
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

func (s *store) realPath(path string) (string, error) {
	if s.file(path) == nil {
		if resolved, err := filepath.EvalSymlinks(path); err == nil || s.find(path) == nil {
			return resolved, err
		}
	}
	return filepath.Clean(path), nil
}
