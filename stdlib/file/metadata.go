package file

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"time"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

func (c call) stat(onDisk func(string) (fs.FileInfo, error)) fs.FileInfo {
	info, err := c.store.stat(c.path, onDisk)
	c.check("examine", err)
	return info
}

func exists(c call) core.Value {
	_, err := c.store.stat(c.path, os.Lstat)
	return core.Bool(err == nil)
}

func fileType(c call) core.Value {
	mode := c.stat(os.Lstat).Mode()
	for i, bit := range [...]fs.FileMode{fs.ModeDir, fs.ModeSymlink, fs.ModeNamedPipe, fs.ModeSocket, fs.ModeCharDevice, fs.ModeDevice} {
		if mode&bit != 0 {
			return core.Char(rune("dlpscb"[i]))
		}
	}
	return core.Char('f')
}

func size(c call) core.Value { return core.Num(float64(c.stat(os.Stat).Size())) }

func modified(_ string, info fs.FileInfo) time.Time { return info.ModTime() }

func timeOf(event func(path string, info fs.FileInfo) time.Time) func(call) core.Value {
	return func(c call) core.Value {
		info := c.stat(os.Stat)
		t := info.ModTime()
		if _, embedded := info.(*entry); !embedded {
			t = event(c.path, info)
		}
		return core.Num(float64(t.Unix()) + float64(t.Nanosecond())/1e9)
	}
}

func permissions(c call) core.Value {
	mode := int(c.stat(os.Stat).Mode())
	return c.in.Ints(mode>>6&7, mode>>3&7, mode&7)
}

// naturals returns w, which must be a list of count natural numbers up to most.
func (c call) naturals(w core.Value, count, most int, wanted string) []int {
	valid := native.IsList(w) && w.Array().Count() == count
	numbers := make([]int, count)
	for i := 0; valid && i < count; i++ {
		numbers[i], valid = w.Array().At(i).Int()
		valid = valid && 0 <= numbers[i] && numbers[i] <= most
	}
	if !valid {
		panic(native.Expected(c.name+": 𝕨", wanted, w))
	}
	return numbers
}

func setPermissions(c call, w, x core.Value) core.Value {
	c = c.at(x)
	digits := c.naturals(w, 3, 7, "three numbers from 0 to 7")
	special := c.stat(os.Stat).Mode() &^ fs.ModePerm
	c.check("change", os.Chmod(c.path, special|fs.FileMode(digits[0]<<6|digits[1]<<3|digits[2])))
	return permissions(c)
}

func owner(c call) core.Value {
	user, group, known := ownerOf(c.stat(os.Stat))
	if !known {
		c.check("examine", errors.New("it has no numbered owner"))
	}
	return c.in.Ints(user, group)
}

func setOwner(c call, w, x core.Value) core.Value {
	c = c.at(x)
	ids := c.naturals(w, 2, math.MaxUint32-1, "a user ID and a group ID")
	c.check("change", os.Chown(c.path, ids[0], ids[1]))
	return owner(c)
}

func realPath(c call) core.Value {
	path, err := c.store.realPath(c.path)
	c.check("resolve", err)
	return c.in.Text(path)
}

func list(c call) core.Value {
	names, err := c.store.list(c.path)
	c.check("list", err)
	return c.in.Texts(names)
}
