package script

import (
	"os"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Env makes •env, whose fields are named as a hash map's are.
func Env(*core.Instance, *core.File) core.Value {
	return native.Namespace(
		native.Ambivalent("•env.Get", getVariable),
		native.Monad("•env.Has", hasVariable),
		native.Monad("•env.Keys", variableNames),
	)
}

func getVariable(in *core.Instance, w, x core.Value) core.Value {
	name := native.String("•env.Get: 𝕩", x)
	if value, ok := os.LookupEnv(name); ok {
		return native.FromUTF8(in, "•env.Get: the value of "+name, []byte(value))
	}
	if w.IsNothing() {
		panic(core.Errorf("•env.Get: the environment has no variable %s; 𝕨 gives a default", x))
	}
	return w
}

func hasVariable(_ *core.Instance, x core.Value) core.Value {
	_, ok := os.LookupEnv(native.String("•env.Has: 𝕩", x))
	return core.Bool(ok)
}

func variableNames(in *core.Instance, _ core.Value) core.Value {
	var names []string
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); name != "" { // Windows keeps working folders in nameless ones
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return in.Texts(slices.Compact(names))
}
