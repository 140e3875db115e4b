package neon

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var wordLine = regexp.MustCompile(`WORD \$0x([0-9a-f]{8}) // (.+)`)

// assemblers are commands that take a source file and -o, and know nothing of this package.
var assemblers = [][]string{
	{"aarch64-linux-gnu-as"},
	{"llvm-mc", "-triple=aarch64-linux-gnu", "-filetype=obj"},
	{"clang", "--target=aarch64-linux-gnu", "-c"},
}

// assemble returns the word for each line.
func assemble(t *testing.T, lines []string) []uint32 {
	i := slices.IndexFunc(assemblers, func(command []string) bool {
		_, err := exec.LookPath(command[0])
		return err == nil
	})
	if i < 0 {
		t.Skip("there is no assembler for arm64")
	}
	source, object := filepath.Join(t.TempDir(), "words.s"), filepath.Join(t.TempDir(), "words.o")
	if err := os.WriteFile(source, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	command := slices.Concat(assemblers[i], []string{source, "-o", object})
	if out, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", command[0], err, out)
	}
	file, err := elf.Open(object)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	words := make([]uint32, len(lines))
	if err := binary.Read(file.Section(".text").Open(), binary.LittleEndian, words); err != nil {
		t.Fatal(err)
	}
	return words
}

// TestEncodings checks that every word in the kernels is what its comment says.
func TestEncodings(t *testing.T) {
	for _, family := range []string{"elem", "move", "order"} {
		t.Run(family, func(t *testing.T) {
			source, err := os.ReadFile(filepath.Join("..", family, "kernels_arm64.s"))
			if err != nil {
				t.Fatal(err)
			}
			all := wordLine.FindAllStringSubmatch(string(source), -1)
			if total := strings.Count(string(source), "WORD"); len(all) != total || total == 0 {
				t.Fatalf("%d of %d words have a comment", len(all), total)
			}
			distinct := map[string][]string{}
			for _, m := range all {
				distinct[m[0]] = m
			}
			keys := slices.Sorted(maps.Keys(distinct))
			var lines []string
			for _, key := range keys {
				lines = append(lines, distinct[key][2])
			}
			for i, word := range assemble(t, lines) {
				if want := fmt.Sprintf("%08x", word); distinct[keys[i]][1] != want {
					t.Errorf("%s: the assembler gives 0x%s", keys[i], want)
				}
			}
		})
	}
}
