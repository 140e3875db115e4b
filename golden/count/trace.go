// Reading qemu's log.

package main

import (
	"bufio"
	"bytes"
	"debug/elf"
	"debug/gosym"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// marksPerRow is how often a row calls •UnixTime: before its first run, and around each count of repeats.
const marksPerRow = 4

type function struct {
	name    string
	kernel  bool // it is one of ours in assembly
	mark    bool
	ignored bool
}

var (
	// Go's scheduler and collector run by the clock, which the log slows a thousandfold.
	background = regexp.MustCompile(`^(runtime|time|internal/runtime/.*)\.|^[^.]*$`)
	copying    = regexp.MustCompile(`^runtime\.(mem|duff)`)
)

// functions returns the function at each address in the text of a binary, and the first address.
func functions(binary string) ([]*function, uint64, error) {
	file, err := elf.Open(binary)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	text := file.Section(".text")
	lines, err := file.Section(".gopclntab").Data()
	if err != nil {
		return nil, 0, err
	}
	table, err := gosym.NewTable(nil, gosym.NewLineTable(lines, text.Addr))
	if err != nil {
		return nil, 0, err
	}
	at := make([]*function, text.Size)
	for _, symbol := range table.Funcs {
		source, _, _ := table.PCToLine(symbol.Entry)
		f := &function{name: symbol.Name, mark: strings.HasSuffix(symbol.Name, "UnixTime.func1")}
		f.kernel = strings.Contains(source, "internal/kernel/") && strings.HasSuffix(source, ".s")
		f.ignored = !f.kernel && background.MatchString(f.name) && !copying.MatchString(f.name)
		for pc := symbol.Entry; pc < min(symbol.End, text.Addr+text.Size); pc++ {
			at[pc-text.Addr] = f
		}
	}
	return at, text.Addr, nil
}

const pipeSize = 1 << 16

// unhurried lets a pipe fill. qemu writes each line by itself, and waking a reader for each costs more than the rest of its work.
type unhurried struct{ pipe io.Reader }

func (u unhurried) Read(p []byte) (int, error) {
	n, err := u.pipe.Read(p)
	if n < pipeSize/2 {
		time.Sleep(200 * time.Microsecond)
	}
	return n, err
}

// blockSizes has, for each address in the text, the instructions that follow it in the block that it starts.
type blockSizes struct {
	extra        []uint16
	first, start uint64
	listed       int // instructions of the latest block
}

// read takes a line that is not a block's execution, and reports whether it is qemu's.
func (b *blockSizes) read(line string) bool {
	head, _, _ := strings.Cut(line, ":")
	pc, err := strconv.ParseUint(head, 0, 64)
	if err != nil {
		b.listed = 0
		return head == "IN" || strings.Trim(line, "-") == "" || strings.HasPrefix(line, "Stopped execution")
	}
	if b.listed == 0 {
		b.start = pc - b.first
	}
	if b.start < uint64(len(b.extra)) {
		b.extra[b.start] = uint16(b.listed)
	}
	b.listed++
	return true
}

// trace runs a binary under qemu, with some settings, and counts the blocks that each row runs.
// If the log also lists the arm64 instructions in each block, it counts those.
func trace(binary, qemu string, settings ...string) ([]row, error) {
	at, first, err := functions(binary)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	cmd := exec.Command(qemu, binary)
	cmd.Env, cmd.Stdout = slices.Concat(os.Environ(), settings, []string{"GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1"}), &out
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	var stretches []map[*function]int // from each mark to the next
	last := new(function)
	sizes := blockSizes{extra: make([]uint16, len(at)), first: first}
	for lines := bufio.NewScanner(bufio.NewReaderSize(unhurried{log}, pipeSize)); lines.Scan(); {
		if !bytes.HasPrefix(lines.Bytes(), []byte("Trace")) {
			if !sizes.read(lines.Text()) {
				fmt.Fprintln(os.Stderr, lines.Text())
			}
			continue
		}
		// Trace 0: 0x7f2c44000100 [00000000/000000000008a2f0/00000001/00000201]
		_, rest, _ := bytes.Cut(lines.Bytes(), []byte("/"))
		digits, _, _ := bytes.Cut(rest, []byte("/"))
		pc, err := strconv.ParseUint(string(digits), 16, 64)
		if pc -= first; err != nil || pc >= uint64(len(at)) || at[pc] == nil {
			continue
		}
		// A function that is pre-empted starts again, so the mark is its call to the clock.
		if f := at[pc]; last.mark && f.name == "time.Now" {
			stretches, last = append(stretches, map[*function]int{}), f
		} else if !f.ignored {
			if last = f; len(stretches) > 0 {
				stretches[len(stretches)-1][f] += 1 + int(sizes.extra[pc])
			}
		}
	}
	if err := cmd.Wait(); err != nil {
		return nil, err
	}
	names := strings.Split(strings.TrimSpace(out.String()), "\n")
	if len(stretches) != marksPerRow*len(names) {
		return nil, fmt.Errorf("the log has %d calls of •UnixTime for %d rows", len(stretches), len(names))
	}
	var rows []row
	for i, name := range names {
		fewer, more := stretches[marksPerRow*i+1], stretches[marksPerRow*i+2]
		for f, n := range fewer {
			more[f] -= n
		}
		rows = append(rows, row{name, more})
	}
	return rows, nil
}
