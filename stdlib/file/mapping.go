package file

import (
	"io/fs"
	"os"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A mapping lasts as long as the process, since any view may still point into it. A system
// allows only so many, and Go's heap needs some. So they are shared, and the rest is read.
const (
	leastMapped  = 64 << 10 // bytes; reading fewer is as quick
	mostMappings = 8 << 10
)

type mapping struct {
	info fs.FileInfo
	data []byte
}

var mappings struct {
	sync.Mutex
	latest map[string]mapping // by path
	count  int
}

// mapBytes also reads what cannot be mapped: an embedded file, a pipe or a device.
func mapBytes(c call) core.Value {
	r, info := c.open()
	defer r.Close()
	if f, ok := r.(*os.File); ok && info.Mode().IsRegular() && info.Size() >= leastMapped {
		if data := mapOnce(f, info); data != nil {
			return c.in.Foreign(data).Value()
		}
	}
	return c.readRest(r, info).Value()
}

// mapOnce returns the mapped contents of f, or nil.
func mapOnce(f *os.File, info fs.FileInfo) []byte {
	mappings.Lock()
	defer mappings.Unlock()
	old, ok := mappings.latest[f.Name()]
	if ok && os.SameFile(old.info, info) && old.info.Size() == info.Size() && old.info.ModTime().Equal(info.ModTime()) {
		return old.data
	}
	if mappings.count == mostMappings {
		return nil
	}
	data, err := mapFile(f, int(info.Size()))
	if err != nil {
		return nil
	}
	if mappings.latest == nil {
		mappings.latest = make(map[string]mapping)
	}
	mappings.latest[f.Name()] = mapping{info, data}
	mappings.count++
	return data
}
