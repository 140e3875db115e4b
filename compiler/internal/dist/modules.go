package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/module"

	"github.com/bqnc/bqnc/compiler/internal/gobuild"
)

// bundleModules writes an overlay that adds to bqnc's embedded sources the
// modules that a program may link, and the go.mod files of the whole graph.
func bundleModules(overlay string) error {
	cache, err := goCommand(nil, "env", "GOMODCACHE")
	if err != nil {
		return err
	}
	replace := map[string]string{}
	add := func(path, version, ending string) error {
		escaped, err := module.EscapePath(path)
		if err != nil {
			return err
		}
		name := filepath.Join(escaped, "@v", version+ending)
		file := filepath.Join(cache, "cache", "download", name)
		replace[filepath.Join(gobuild.BundledModules, name)] = file
		_, err = os.Stat(file)
		return err
	}

	graph, err := goCommand(nil, "mod", "graph")
	if err != nil {
		return err
	}
	for line := range strings.Lines(graph) {
		// Only a module whose go.mod was read has edges of its own, or a direct one from ours.
		from, to, _ := strings.Cut(strings.TrimSpace(line), " ")
		if from == gobuild.Module {
			from = to
		}
		if path, version, _ := strings.Cut(from, "@v"); version != "" {
			if err := add(path, "v"+version, ".mod"); err != nil {
				return err
			}
		}
	}
	linked, err := goCommand(nil, "list", "-deps", "-f={{with .Module}}{{.Path}} {{.Version}}{{end}}",
		"./rt/...", "./stdlib/...", "./compiler/eval/...")
	if err != nil {
		return err
	}
	for line := range strings.Lines(linked) {
		if words := strings.Fields(line); len(words) == 2 {
			if err := add(words[0], words[1], ".zip"); err != nil {
				return err
			}
		}
	}
	data, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return err
	}
	return os.WriteFile(overlay, data, 0o600)
}
