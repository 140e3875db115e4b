package stdlib_test

import (
	"os"
	"os/exec"
	"runtime/debug"
	"testing"
)

func TestEmbeddedFiles(t *testing.T) {
	s := newSession(t, map[string]string{"data/a.txt": "one\ntwo\n", "data/deep/b": "\xff", "top": "embedded"})
	if err := os.WriteFile("top", []byte("on the disk"), 0o666); err != nil {
		t.Fatal(err)
	}
	s.check(`
		•FLines "data/a.txt"                                 # ⟨ "one" "two" ⟩
		•FChars "data/deep/../../top"                        # "embedded"
		@-˜•file.MapBytes "data/deep/b"                      # ⟨ 255 ⟩
		•FChars "data/deep/b"                                # ! invalid UTF-8 on line 1
		(•file.Open "data/a.txt").ReadLine @                 # "one"
		•file.Exists¨ "data"‿"data/deep/"‿"top"‿"data/c"     # ⟨ 1 1 1 0 ⟩
		•file.Type¨ "data"‿"top"                             # "df"
		•file.Size "data/a.txt"                              # 8
		•file.Accessed "top"                                 # 0
		•file.List "data"                                    # ⟨ "a.txt" "deep" ⟩
		(•file.At "top") ≡ •file.RealPath "data/../top"      # 1
		•FChars "copy" •file.Copy "top"                      # "embedded"
		"data/a.txt" •file.Copy "copy"                       # ! already exists
		•file.List "."                                       # ⟨ "copy" "data" "top" ⟩
		•FChars "top" •FChars "written"                      # "written"`)
}

func TestStreamsAreClosedAtExit(t *testing.T) {
	s := newSession(t, nil)
	s.check(`("w" •file.Open "log").WriteLine "kept"`)
	if err := s.in.Close(); err != nil {
		t.Fatal(err)
	}
	s.check(`•FLines "log" # ⟨ "kept" ⟩`)
}

func TestEnvironment(t *testing.T) {
	t.Setenv("BQNC_TEST_SET", "é=1")
	t.Setenv("BQNC_TEST_EMPTY", "")
	newSession(t, nil).check(`
		•env.Get "BQNC_TEST_SET"                                      # "é=1"
		5 •env.Get¨ "BQNC_TEST_EMPTY"‿"BQNC_TEST_UNSET"               # ⟨ ⟨⟩ 5 ⟩
		•env.Has¨ "BQNC_TEST_EMPTY"‿"BQNC_TEST_UNSET"                 # ⟨ 1 0 ⟩
		"BQNC_TEST_EMPTY"‿"BQNC_TEST_UNSET" ∊ •env.Keys @             # ⟨ 1 0 ⟩
		•env.Get "BQNC_TEST_UNSET"                                    # ! no variable "BQNC_TEST_UNSET"`)
}

func TestCommandOutputThatDoesNotFit(t *testing.T) {
	if _, err := exec.LookPath("yes"); err != nil {
		t.Skip(err)
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	newSession(t, nil).check(`•SH ⟨"yes"⟩ # ! out of memory`)
}

func TestLinks(t *testing.T) {
	s := newSession(t, nil)
	s.check(`•file.CreateDir¨ "real"‿"real/inner"‿"box" ⋄ "real/keep" •FChars "safe"`)
	for link, target := range map[string]string{"link": "real/inner", "box/out": "../real", "broken": "nowhere"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	s.check(`
		•file.Type¨ "link"‿"broken"                     # "ll"
		(•file.At "real") ≡ •file.RealPath "link/.."    # 1
		"broken" •file.Rename "real/keep"               # ! already exists
		•file.RemoveDir "link/"                         # ! not a directory
		•file.RemoveDir ""                              # ! is empty
		•file.RemoveDir "box"                           # 1
		•file.Remove "link"                             # 1
		•file.List "real"                               # ⟨ "inner" "keep" ⟩`)
}

func TestFileErrorsNameTheCause(t *testing.T) {
	newSession(t, nil).check(`
		•FLines "bad" •FBytes "a"∾@+10‿13‿10‿200    # ! bad: invalid UTF-8 on line 3
		•FChars "."                                 # ! it is a directory
		•FChars 1‿2                                 # ! a path must be a string, not ⟨1,2⟩
		"x" •FBytes "aā"                            # ! but has 'ā'
		(•BQN "•FChars") {𝔽𝕩} "a"                   # ! is relative`)
}
