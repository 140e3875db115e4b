package registry

import (
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/stdlib"
)

func TestAgreesWithTable(t *testing.T) {
	for _, e := range stdlib.All() {
		want := e.Package + "." + e.Func
		if e.Name == "ffi" || !strings.Contains(e.Package, "/stdlib/") {
			want = ""
		}
		if got := runtime.FuncForPC(reflect.ValueOf(Constructor(e.Name)).Pointer()).Name(); got != want {
			t.Errorf("the constructor of %s is %q, want %q", e.Spelling, got, want)
		}
		if found, _ := stdlib.Lookup(e.Spelling); found != e {
			t.Errorf("looking up %s finds %v", e.Spelling, found)
		}
	}
}
