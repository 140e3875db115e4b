package file

import (
	"io/fs"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// created falls back on the last change of status, where the file system keeps no birth time.
func created(path string, info fs.FileInfo) time.Time {
	var s unix.Statx_t
	if unix.Statx(unix.AT_FDCWD, path, 0, unix.STATX_BTIME, &s) == nil && s.Mask&unix.STATX_BTIME != 0 {
		return time.Unix(s.Btime.Sec, int64(s.Btime.Nsec))
	}
	return time.Unix(info.Sys().(*syscall.Stat_t).Ctim.Unix())
}

func accessed(_ string, info fs.FileInfo) time.Time {
	return time.Unix(info.Sys().(*syscall.Stat_t).Atim.Unix())
}
