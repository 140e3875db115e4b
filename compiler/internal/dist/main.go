// Dist makes release archives of bqnc. Run it from the module's root.
//
//	dist [-o FOLDER] [GOOS/GOARCH[/static]...]
//
// A released bqnc differs from an installed one in a single way: it carries the
// third-party modules that programs link, so it builds them with no network.
// A static one needs no C library to start, and so has no •FFI in its evaluator.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/bqnc/bqnc/compiler"
)

var allTargets = []string{
	"linux/amd64", "linux/amd64/static", "linux/arm64", "linux/arm64/static",
	"darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64",
}

// stamp is every member's time, so that archives are reproducible.
var stamp = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// A member is one file of an archive.
type member struct {
	name string
	mode fs.FileMode
	data []byte
}

func main() {
	log.SetFlags(0)
	out := flag.String("o", "dist", "the folder for the archives")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*out, targets); err != nil {
		log.Fatal(err)
	}
}

func release(out string, targets []string) error {
	scratch, err := os.MkdirTemp("", "bqnc-dist")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	overlay := filepath.Join(scratch, "overlay.json")
	if err := bundleModules(overlay); err != nil {
		return err
	}
	members, err := readDocuments(os.DirFS("."))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		platform, static := strings.CutSuffix(target, "/static")
		goos, goarch, _ := strings.Cut(platform, "/")
		tags := ""
		if static {
			tags = "bqnstatic"
		}
		binary, ending, pack := member{name: "bqnc", mode: 0o755}, ".tar.gz", packTar
		if goos == "windows" {
			binary.name, ending, pack = "bqnc.exe", ".zip", packZip
		}
		built := filepath.Join(scratch, binary.name)
		env := []string{"GOOS=" + goos, "GOARCH=" + goarch}
		if _, err := goCommand(env, "build", "-trimpath", "-ldflags=-s -w", "-tags="+tags, "-overlay", overlay, "-o", built, "./cmd/bqnc"); err != nil {
			return err
		}
		if binary.data, err = os.ReadFile(built); err != nil {
			return err
		}
		name := "bqnc-" + compiler.Version + "-" + strings.ReplaceAll(target, "/", "-")
		archive, err := pack(name+"/", append([]member{binary}, members...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(out, name+ending), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name+ending)
		fmt.Println(filepath.Join(out, name+ending))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o666)
}

func goCommand(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(append(os.Environ(), "CGO_ENABLED=0"), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

func packTar(folder string, members []member) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := &tar.Header{Name: folder + m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: stamp}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressed.Close())
	return out.Bytes(), err
}

func packZip(folder string, members []member) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, m := range members {
		header := &zip.FileHeader{Name: folder + m.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
