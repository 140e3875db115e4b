// Package paths says where a path that a program wrote leads, so that •file, •FFI and imports agree.
package paths

import (
	"path/filepath"
	"runtime"
	"strings"
)

// A style is how a system writes paths.
type style struct{ windows bool }

var native = style{runtime.GOOS == "windows"}

// IsRooted reports whether path does not start at the folder of the file that has it.
// On Windows that is also true of /x and C:x, which are not absolute.
func IsRooted(path string) bool { return native.isRooted(path) }

// Join returns path as seen from the folder dir. It is joined as text and never
// simplified, so .. means what the system says it does.
func Join(dir, path string) string { return native.join(dir, path) }

// Absolute is Join for an absolute dir, with the drive that a rooted path may lack on Windows.
func Absolute(dir, path string) string {
	if path = filepath.FromSlash(path); IsRooted(path) && !filepath.IsAbs(path) {
		if full, err := filepath.Abs(path); err == nil {
			return full
		}
	}
	return Join(dir, path)
}

// separators has the usual one first.
func (s style) separators() string {
	if s.windows {
		return `\/`
	}
	return "/"
}

func (s style) isSeparator(c byte) bool { return strings.IndexByte(s.separators(), c) >= 0 }

func (s style) isRooted(path string) bool {
	return path != "" && s.isSeparator(path[0]) || s.windows && len(path) > 1 && path[1] == ':'
}

func (s style) join(dir, path string) string {
	switch {
	case dir == "" || s.isRooted(path):
		return path
	case path == "" || s.isSeparator(dir[len(dir)-1]):
		return dir + path
	}
	return dir + s.separators()[:1] + path
}
