//go:build amd64 || arm64

// Giving C libraries functions of ours under the names that they ask for. Go's linker
// exports no symbols, so this changes the tables in which the dynamic loader looks.

package ffi

import (
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"unsafe"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/unix"
)

// An object is a loaded library, whose first byte is at base.
type object struct {
	base     uintptr
	segments []elf.Prog64
}

// sliceAt returns C's memory as n of T.
func sliceAt[T any](address uintptr, n int) []T {
	return unsafe.Slice(*(**T)(unsafe.Pointer(&address)), n)
}

// objectWith returns the library that an address is in.
func objectWith(address uintptr) (object, error) {
	dladdr, err := findInProcess("dladdr")
	if err != nil {
		return object{}, err
	}
	info := aligned(4 * wordSize) // a Dl_info, whose second word is the base
	if int32(callWords(dladdr, address, addressOf(info))) == 0 {
		return object{}, errors.New("the address is in no library")
	}
	base := getAddress(info[wordSize:])
	header := sliceAt[elf.Header64](base, 1)[0]
	if elf.Type(header.Type) != elf.ET_DYN {
		return object{}, errors.New("the address is in the executable")
	}
	return object{base, sliceAt[elf.Prog64](base+uintptr(header.Phoff), int(header.Phnum))}, nil
}

// table returns the address in an entry of the dynamic section, or 0.
func (o object) table(tag elf.DynTag) uintptr {
	for _, s := range o.segments {
		if elf.ProgType(s.Type) != elf.PT_DYNAMIC {
			continue
		}
		for _, entry := range sliceAt[elf.Dyn64](o.base+uintptr(s.Vaddr), int(s.Memsz)/binary.Size(elf.Dyn64{})) {
			if address := uintptr(entry.Val); elf.DynTag(entry.Tag) == tag && address < o.base {
				return o.base + address
			} else if elf.DynTag(entry.Tag) == tag { // glibc has added the base already
				return address
			}
		}
	}
	return 0
}

func gnuHash(name string) uint32 {
	hash := uint32(5381)
	for _, c := range []byte(name) {
		hash = hash*33 + uint32(c)
	}
	return hash
}

// hashHeader starts a GNU hash table. A Bloom filter follows, then the buckets, and then
// each symbol's hash, whose low bit ends a bucket.
type hashHeader struct{ Buckets, FirstSymbol, FilterWords, FilterShift uint32 }

// symbols returns each version of the named symbol that o defines.
func (o object) symbols(name string) (found []*elf.Sym64) {
	table, symbols, names := o.table(elf.DT_GNU_HASH), o.table(elf.DT_SYMTAB), o.table(elf.DT_STRTAB)
	if table == 0 {
		return nil
	}
	header := sliceAt[hashHeader](table, 1)[0]
	word := func(i uint32) uint32 { return sliceAt[uint32](table+uintptr(4*(4+2*header.FilterWords+i)), 1)[0] }
	for i := word(gnuHash(name) % header.Buckets); i >= header.FirstSymbol; i++ {
		symbol, hash := &sliceAt[elf.Sym64](symbols, int(i)+1)[i], word(header.Buckets+i-header.FirstSymbol)
		if hash|1 == gnuHash(name)|1 && unix.BytePtrToString(&memoryAt(names+uintptr(symbol.Name), 1)[0]) == name {
			found = append(found, symbol)
		}
		if hash&1 != 0 {
			break
		}
	}
	return found
}

// redirect makes a name of o stand for address, in whatever is loaded from now on.
func (o object) redirect(name string, address uintptr) error {
	for _, symbol := range o.symbols(name) {
		at, size := uintptr(unsafe.Pointer(&symbol.Value)), os.Getpagesize()
		page, protection := memoryAt(at&^uintptr(size-1), size), o.protection(at)
		if err := unix.Mprotect(page, protection|unix.PROT_WRITE); err != nil {
			return err
		}
		symbol.Value = uint64(address - o.base)
		if err := unix.Mprotect(page, protection); err != nil {
			return err
		}
	}
	return nil
}

// protection returns what the segment that has address allows.
func (o object) protection(address uintptr) int {
	protection := unix.PROT_READ
	for _, s := range o.segments {
		if elf.ProgType(s.Type) != elf.PT_LOAD || uint64(address-o.base)-s.Vaddr >= s.Memsz {
			continue
		}
		if elf.ProgFlag(s.Flags)&elf.PF_W != 0 {
			protection |= unix.PROT_WRITE
		}
		if elf.ProgFlag(s.Flags)&elf.PF_X != 0 {
			protection |= unix.PROT_EXEC
		}
	}
	return protection
}

// define adds functions to those that every library loaded afterwards can link to.
func define(addresses map[string]uintptr) error {
	names := slices.Sorted(maps.Keys(addresses))
	// The file stays open, or the loader would take a later one with its number for it.
	file, err := unix.MemfdCreate("bqnffi", unix.MFD_CLOEXEC)
	if err != nil {
		return err
	}
	if _, err := unix.Write(file, libraryOf(names)); err != nil {
		return err
	}
	library, err := purego.Dlopen(fmt.Sprint("/proc/self/fd/", file), purego.RTLD_NOW|purego.RTLD_GLOBAL)
	if err != nil {
		return err
	}
	inside, err := purego.Dlsym(library, names[0])
	if err != nil {
		return err
	}
	o, err := objectWith(inside)
	for _, name := range names {
		if err == nil {
			err = o.redirect(name, addresses[name])
		}
	}
	return err
}

// libraryOf returns a shared library with no code, whose symbols are to be redirected.
func libraryOf(names []string) []byte {
	var head struct {
		File     elf.Header64
		Segments [3]elf.Prog64
		Dynamic  [6]elf.Dyn64
		Hash     hashHeader
		Filter   uint64
		Bucket   uint32
	}
	symbols, text := []elf.Sym64{{}}, []byte{0}
	hashes := make([]uint32, len(names)|1) // with the bucket, a whole number of words
	for i, name := range names {
		symbols = append(symbols, elf.Sym64{Name: uint32(len(text)), Info: elf.ST_INFO(elf.STB_GLOBAL, elf.STT_FUNC), Shndx: 1, Value: 1})
		text, hashes[i] = append(append(text, name...), 0), gnuHash(name)&^1
	}
	hashes[len(names)-1] |= 1
	head.Hash, head.Filter, head.Bucket = hashHeader{Buckets: 1, FirstSymbol: 1, FilterWords: 1}, ^uint64(0), 1

	symbolsAt := uint64(binary.Size(head) + binary.Size(hashes))
	textAt := symbolsAt + uint64(binary.Size(symbols))
	head.Dynamic = [...]elf.Dyn64{
		{Tag: int64(elf.DT_GNU_HASH), Val: uint64(unsafe.Offsetof(head.Hash))},
		{Tag: int64(elf.DT_SYMTAB), Val: symbolsAt},
		{Tag: int64(elf.DT_SYMENT), Val: elf.Sym64Size},
		{Tag: int64(elf.DT_STRTAB), Val: textAt},
		{Tag: int64(elf.DT_STRSZ), Val: uint64(len(text))},
		{Tag: int64(elf.DT_NULL)},
	}
	segment := func(kind elf.ProgType, at, size, align uint64) elf.Prog64 {
		return elf.Prog64{Type: uint32(kind), Flags: uint32(elf.PF_R | elf.PF_W), Off: at, Vaddr: at, Filesz: size, Memsz: size, Align: align}
	}
	head.Segments = [...]elf.Prog64{
		segment(elf.PT_LOAD, 0, textAt+uint64(len(text)), uint64(os.Getpagesize())),
		segment(elf.PT_DYNAMIC, uint64(unsafe.Offsetof(head.Dynamic)), uint64(binary.Size(head.Dynamic)), wordSize),
		segment(elf.PT_GNU_STACK, 0, 0, 16), // or stacks would be made executable
	}
	head.File = elf.Header64{
		Ident:     [...]byte{0x7f, 'E', 'L', 'F', byte(elf.ELFCLASS64), byte(elf.ELFDATA2LSB), byte(elf.EV_CURRENT), 15: 0},
		Type:      uint16(elf.ET_DYN),
		Machine:   uint16(map[string]elf.Machine{"amd64": elf.EM_X86_64, "arm64": elf.EM_AARCH64}[runtime.GOARCH]),
		Version:   uint32(elf.EV_CURRENT),
		Phoff:     uint64(unsafe.Offsetof(head.Segments)),
		Ehsize:    uint16(binary.Size(head.File)),
		Phentsize: uint16(binary.Size(head.Segments[0])),
		Phnum:     uint16(len(head.Segments)),
	}
	return slices.Concat(encoded(head), encoded(hashes), encoded(symbols), text)
}

// encoded returns data of a fixed size, which is all that could fail.
func encoded[T any](data T) []byte {
	bytes, _ := binary.Append(nil, binary.LittleEndian, data)
	return bytes
}
