package core

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
	"unsafe"
)

// systemMemoryLimit returns how large the heap can safely be: a little under the
// least of the machine's memory, the control group's, and the address space left.
func systemMemoryLimit() int64 {
	limit := uint64(math.MaxInt64)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		limit = (uint64(info.Totalram) + uint64(info.Totalswap)) * uint64(info.Unit)
	}
	limit = min(limit, cgroupLimit(kernelFile))
	for resource, statmField := range map[int]int{syscall.RLIMIT_AS: 0, syscall.RLIMIT_DATA: 5} {
		var r syscall.Rlimit
		if syscall.Getrlimit(resource, &r) == nil && r.Cur < math.MaxInt64 {
			// Go never returns address space, and freed pieces may be too small to use.
			used := numberIn(kernelFile("/proc/self/statm"), statmField) * uint64(os.Getpagesize())
			limit = min(limit, (r.Cur-min(used, r.Cur))/2)
		}
	}
	return int64(limit - limit/8)
}

// cgroupLimit returns the least limit on the process's control group and those above it.
func cgroupLimit(read func(name string) string) uint64 {
	limit := uint64(math.MaxUint64)
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && parts[1] != "memory" {
			continue
		}
		file := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[parts[1]]
		for dir, last := path.Join("/", parts[2]), ""; dir != last; dir, last = path.Dir(dir), dir {
			if n := numberIn(read(path.Join("/sys/fs/cgroup", parts[1], dir, file)), 0); n > 0 {
				limit = min(limit, n)
			}
		}
	}
	return limit
}

// numberIn returns word i of text as a number, or 0.
func numberIn(text string, i int) uint64 {
	words := strings.Fields(text)
	if i >= len(words) {
		return 0
	}
	n, _ := strconv.ParseUint(words[i], 10, 64)
	return n
}

// kernelFile returns the text of a file, or "". Every program's start waits
// for it, and os.ReadFile would make three times the system calls.
func kernelFile(name string) string {
	fd, err := syscall.Open(name, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer syscall.Close(fd)
	var text []byte
	for {
		var block [2048]byte
		n, err := syscall.Read(fd, block[:])
		if n <= 0 && err != syscall.EINTR {
			return string(text)
		}
		text = append(text, block[:max(n, 0)]...)
	}
}

// adviseLarge asks for huge pages under a new buffer: one fault then does the work of 512.
func adviseLarge(p unsafe.Pointer, size int) {
	const hugePage, madviseHugePage = 2 << 20, 14
	skip := int(-uintptr(p) % hugePage)
	if size-skip >= hugePage {
		_ = syscall.Madvise(unsafe.Slice((*byte)(p), size)[skip:][:(size-skip)&^(hugePage-1)], madviseHugePage)
	}
}

// hasHugePages reports whether the kernel gives huge pages to those who ask, and only to them.
func hasHugePages() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return strings.Contains(string(mode), "[madvise]")
}
