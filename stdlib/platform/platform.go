// Package platform has the system values that describe the implementation and
// what it runs on: •platform and •listSys.
package platform

import (
	"runtime"

	"github.com/bqnc/bqnc/internal/system/version"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// Platform makes •platform.
func Platform(in *core.Instance, _ *core.File) core.Value {
	text := func(name, s string) core.Member { return core.Member{Name: name, Value: in.Text(s)} }
	system, environment, arch := runtime.GOOS, "native", runtime.GOARCH
	switch arch {
	case "amd64":
		arch = "x86-64"
	case "arm64":
		arch = "aarch64"
	case "wasm":
		system, environment, arch = "unknown", "wasm", "unknown"
	}
	return core.NewNamespace(
		text("os", system),
		text("environment", environment),
		core.Member{Name: "cpu", Value: core.NewNamespace(text("arch", arch))},
		core.Member{Name: "bqn", Value: core.NewNamespace(text("impl", "bqnc"), text("implVersion", version.Number))},
	)
}

// ListSys makes •listSys.
func ListSys(in *core.Instance, _ *core.File) core.Value {
	var names []string
	for _, e := range stdlib.All() {
		names = append(names, e.Name)
	}
	return in.Texts(names)
}
