package golden

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

func TestOnlyFFIMakesAProgramDynamic(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has static programs")
	}
	t.Parallel()
	for source, dynamic := range map[string]bool{`•Show •BQN "|¯3"⊣•args`: false, `•Show {𝕏¯3} @•FFI "i32"‿"abs"‿">i32"`: true} {
		sh := shell{dir: t.TempDir()}
		sh.write(t, "abs.bqn", source)
		sh.run(t, bqnc, "build", "abs.bqn")
		program, err := elf.Open(filepath.Join(sh.dir, "abs"))
		if err != nil {
			t.Fatal(err)
		}
		defer program.Close()
		if got, loader := sh.run(t, "./abs"), program.Section(".interp"); got != "3\n" || (loader != nil) != dynamic {
			t.Errorf("%s printed %q, and has a loader: %v", source, got, loader != nil)
		}
	}
}

// TestFFIOnArm64 runs the tests that compare •FFI with a C compiler, under emulation.
func TestFFIOnArm64(t *testing.T) {
	needFull(t)
	const compiler, emulator, libraries = "aarch64-linux-gnu-gcc", "qemu-aarch64", "/usr/aarch64-linux-gnu"
	for _, tool := range []string{compiler, emulator} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
	env := []string{"GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0", "CC=" + compiler, "QEMU_LD_PREFIX=" + libraries, "STDLIB_TEST_LAUNCHER=" + emulator}
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if versioned, _ := filepath.Glob(filepath.Join(dir, "clang-[0-9]*")); versioned != nil && os.Getenv("CLANG") == "" {
			env = append(env, "CLANG="+versioned[0])
		}
	}
	t.Log(shell{dir: "..", env: env}.run(t, "go", "test", "-trimpath", "-vet=off", "-v", "-exec", emulator,
		"-run", "Signatures|FFI|Pointer|Library|Handlers|Values|FromC", "./stdlib/ffi", "./stdlib"))
}
