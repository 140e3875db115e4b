package file

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/bqnc/bqnc/internal/value/core"
)

var errIsDir = errors.New("it is a directory")

func createDir(c call) core.Value {
	c.check("create", os.Mkdir(c.path, 0o777))
	return c.result()
}

// target returns the call for w, where there must be no file yet.
func (c call) target(w core.Value) call {
	c = c.at(w)
	if _, err := c.store.stat(c.path, os.Lstat); err == nil {
		c.check("create", fs.ErrExist)
	}
	return c
}

func rename(c call, w, x core.Value) core.Value {
	from, to := c.at(x), c.target(w)
	to.check("move "+from.path+" to", os.Rename(from.path, to.path))
	return to.result()
}

// copyFile leaves no partial copy behind.
func copyFile(c call, w, x core.Value) core.Value {
	from, to := c.at(x), c.target(w)
	source, info := from.open()
	defer source.Close()
	mode := info.Mode().Perm()
	if _, embedded := info.(*entry); embedded {
		mode = 0o666
	}
	out, err := os.OpenFile(to.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	to.check("create", err)
	_, err = io.Copy(out, source)
	if closeErr := out.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		os.Remove(to.path)
	}
	to.check("copy "+from.path+" to", err)
	return to.result()
}

// isDir reports whether the path is itself a directory on the disk, and not a link to one.
func (c call) isDir() bool {
	info, err := os.Lstat(c.path)
	c.check("remove", err)
	return info.IsDir()
}

func remove(c call) core.Value {
	if c.isDir() {
		c.check("remove", errIsDir)
	}
	c.check("remove", os.Remove(c.path))
	return core.Num(1)
}

// removeDir refuses the empty path, more likely a slip than a wish to delete the program's folder.
func removeDir(c call, x core.Value) core.Value {
	if c = c.at(x); x.Array().Count() == 0 {
		c.check("remove", errors.New("the path given is empty"))
	}
	for len(c.path) > 1 && os.IsPathSeparator(c.path[len(c.path)-1]) {
		c.path = c.path[:len(c.path)-1] // or a link would be followed
	}
	if !c.isDir() {
		c.check("remove", errors.New("it is not a directory"))
	}
	c.check("remove", os.RemoveAll(c.path))
	return core.Num(1)
}
