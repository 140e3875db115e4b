package gobuild

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A cache is the path of a folder that only its user can enter. It holds these areas.
type cache string

const (
	runtimeArea  = "runtime"  // unpacked sources, a folder for each version of bqnc
	programArea  = "programs" // binaries by key, each with a checksum beside it
	hintArea     = "hints"    // what each script imported when it was last run
	workArea     = "work"     // scratch folders of builds in progress
	rejectedArea = "rejected" // generated code that Go refused
	goArea       = "go"       // the go command's own caches, if the usual ones are unusable
)

var areas = []string{runtimeArea, programArea, hintArea, workArea, rejectedArea, goArea}

const (
	programBudget = 512 << 20 // bytes of binaries to keep
	sumSuffix     = ".sum"
	day           = 24 * time.Hour
	// inUse is how long after its last use a binary may still be about to run.
	inUse = time.Minute
)

// cacheRoots returns the places for the cache, best first.
func cacheRoots() []string {
	var roots []string
	if dir := os.Getenv("BQNC_CACHE"); dir != "" {
		roots = append(roots, filepath.Join(dir, "bqnc-cache"))
	} else if dir, err := os.UserCacheDir(); err == nil {
		roots = append(roots, filepath.Join(dir, "bqnc"))
	}
	return append(roots, filepath.Join(os.TempDir(), "bqnc-"+strconv.Itoa(os.Getuid())))
}

// openCache returns the first cache that can be made private and written.
func openCache() (cache, error) {
	var faults []error
	for _, root := range cacheRoots() {
		root, err := filepath.Abs(root)
		if err == nil {
			err = cache(root).prepare()
		}
		if err == nil {
			return cache(root), nil
		}
		faults = append(faults, err)
	}
	return "", fmt.Errorf("no usable cache folder; set BQNC_CACHE to one you can write\n%w", errors.Join(faults...))
}

func (c cache) prepare() error {
	root := string(c)
	if err := os.MkdirAll(root, 0o700); err != nil {
		return err
	}
	if err := makePrivate(root); err != nil {
		return err
	}
	for _, name := range areas {
		dir := c.area(name)
		if info, err := os.Lstat(dir); err == nil && !info.IsDir() {
			os.Remove(dir)
		}
		if !writable(dir) {
			return fmt.Errorf("%s cannot be written", dir)
		}
	}
	return nil
}

func (c cache) area(name string) string { return filepath.Join(string(c), name) }

func (c cache) program(key string) string { return filepath.Join(c.area(programArea), key) }

// writable reports whether files can be made in dir, which it creates if need be.
func writable(dir string) bool {
	return os.MkdirAll(dir, 0o700) == nil && canWrite(dir)
}

// intact reports whether binary is in the cache and undamaged, and if so marks it as used.
func intact(binary string) bool {
	want, err := os.ReadFile(binary + sumSuffix)
	if err != nil {
		return false
	}
	if got, err := checksum(binary); err != nil || got != string(want) {
		return false
	}
	touch(binary)
	return true
}

// store moves a new binary into the cache. Builds are reproducible, so two that
// race agree on the checksum.
func store(built, binary string) error {
	sum, err := checksum(built)
	if err != nil {
		return err
	}
	for _, path := range []string{binary, binary + sumSuffix} {
		if isDir(path) {
			removeAll(path)
		}
	}
	// On Windows a running binary cannot be replaced, and needs no replacing.
	if err := os.Rename(built, binary); err != nil && !intact(binary) {
		return err
	}
	return WriteFile(binary+sumSuffix, []byte(sum), 0o600)
}

// checksum describes a file's content and whether it may be run.
func checksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	hash := crc32.NewIEEE()
	size, err := io.Copy(hash, file)
	return fmt.Sprintf("%d %08x %o\n", size, hash.Sum32(), info.Mode()&0o100), err
}

// touch records a use. Failing to costs only an early trim.
func touch(path string) { os.Chtimes(path, time.Time{}, time.Now()) }

// trim removes what has gone unused, and the least recently used binaries beyond budget.
func (c cache) trim(budget int64) {
	for name, keep := range map[string]time.Duration{runtimeArea: 7 * day, hintArea: 30 * day, workArea: day, rejectedArea: 30 * day} {
		for _, entry := range newestFirst(c.area(name)) {
			if time.Since(entry.ModTime()) > keep {
				removeAll(filepath.Join(c.area(name), entry.Name()))
			}
		}
	}
	for _, entry := range newestFirst(c.area(programArea)) {
		if strings.HasSuffix(entry.Name(), sumSuffix) {
			continue
		}
		budget -= entry.Size()
		if age := time.Since(entry.ModTime()); age > 30*day || budget < 0 && age > inUse {
			removeAll(c.program(entry.Name() + sumSuffix))
			removeAll(c.program(entry.Name()))
		}
	}
}

func newestFirst(dir string) []fs.FileInfo {
	entries, _ := os.ReadDir(dir) // what cannot be listed is not trimmed
	var infos []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			infos = append(infos, info)
		}
	}
	slices.SortFunc(infos, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return infos
}

// Clean empties the cache.
func Clean() error {
	var faults []error
	for _, root := range cacheRoots() {
		if !isDir(root) || makePrivate(root) != nil {
			continue
		}
		for _, name := range areas {
			faults = append(faults, removeAll(cache(root).area(name)))
		}
		os.Remove(root) // it stays if it holds something that is not ours
	}
	return errors.Join(faults...)
}

// removeAll is os.RemoveAll for trees that may hold read-only folders.
func removeAll(path string) error {
	if os.RemoveAll(path) == nil {
		return nil
	}
	filepath.WalkDir(path, func(dir string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			os.Chmod(dir, 0o700)
		}
		return nil
	})
	return os.RemoveAll(path)
}
