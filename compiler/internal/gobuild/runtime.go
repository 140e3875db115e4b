package gobuild

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/bqnc/bqnc"
)

// BundledModules is where a release carries the third-party modules that
// programs link, laid out as a module proxy, so that it builds them offline.
const BundledModules = "compiler/internal/gobuild/modules"

// sourceFiles lists the module's files, less its tests and generators.
var sourceFiles = sync.OnceValue(func() (names []string) {
	fs.WalkDir(bqnc.Sources(), ".", func(name string, entry fs.DirEntry, _ error) error {
		switch base := path.Base(name); {
		case entry.IsDir() && (base == "testdata" || base == "gen"):
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasSuffix(base, "_test.go"):
			names = append(names, name)
		}
		return nil
	})
	return names
})

// sourceHash identifies this bqnc: the sources cover the compiler as well as the runtime.
var sourceHash = sync.OnceValue(func() string {
	hash, buffer := sha256.New(), make([]byte, 32<<10)
	for _, name := range sourceFiles() {
		fmt.Fprintf(hash, "\x00%s\x00", name)
		// A bundled module's name holds its version, and go.sum vouches for the rest.
		if file, err := bqnc.Sources().Open(name); err == nil && !strings.HasPrefix(name, BundledModules) {
			io.CopyBuffer(hash, file, buffer)
		}
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
})

// unpack returns the folder that holds the runtime's sources, having made it an
// exact copy of them. That both fills it the first time and repairs it later.
func (c cache) unpack() (string, error) {
	root := filepath.Join(c.area(runtimeArea), sourceHash())
	wanted := map[string]bool{}
	for _, name := range sourceFiles() {
		wanted[filepath.Join(root, name)] = true
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			wanted[filepath.Join(root, dir)] = false
		}
	}
	wanted[root] = false
	filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
		isFile, known := wanted[file]
		// A hidden file is another process's write in progress, and Go ignores it.
		if err == nil && !strings.HasPrefix(entry.Name(), ".") && (!known || isFile == entry.IsDir()) {
			removeAll(file)
		}
		return nil
	})
	faults := make([]error, min(runtime.GOMAXPROCS(0), 4))
	var workers sync.WaitGroup
	for k := range faults {
		workers.Go(func() {
			buffer := make([]byte, 64<<10)
			for i, names := k, sourceFiles(); i < len(names) && faults[k] == nil; i += len(faults) {
				if file := filepath.Join(root, names[i]); !isCopy(file, names[i], buffer) {
					faults[k] = restore(file, names[i])
				}
			}
		})
	}
	workers.Wait()
	touch(root)
	return root, cmp.Or(faults...)
}

// isCopy reports whether file is equal to the named source. Every build waits for this, so it allocates little.
func isCopy(file, name string, buffer []byte) bool {
	source, err := bqnc.Sources().Open(name)
	if err != nil {
		return false
	}
	copied, err := os.Open(file)
	if err != nil {
		return false
	}
	defer copied.Close()
	for want, got := buffer[:len(buffer)/2], buffer[len(buffer)/2:]; ; {
		m, _ := io.ReadFull(source, want)
		n, _ := io.ReadFull(copied, got)
		if same := bytes.Equal(want[:m], got[:n]); !same || m < len(want) {
			return same
		}
	}
}

// restore makes file equal to the named source.
func restore(file, name string) error {
	want, err := fs.ReadFile(bqnc.Sources(), name)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o700); err != nil {
		return err
	}
	os.Chmod(filepath.Dir(file), 0o700) // if this fails, so does the write, with a better message
	return WriteFile(file, want, 0o600)
}
