package stdlib_test

import (
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

func reference(t *testing.T) string {
	page, err := os.ReadFile("../docs/system-values.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestReferenceIsComplete(t *testing.T) {
	page, _, _ := strings.Cut(reference(t), "## Differences")
	mentioned := map[string]bool{}
	for _, name := range regexp.MustCompile(`•[\w.]+`).FindAllString(page, -1) {
		mentioned[core.Normalize(name)] = true
	}
	var need func(name string, v core.Value)
	need = func(name string, v core.Value) {
		if v.IsNamespace() && name != "•bloq" { // which has its own page
			for _, field := range v.Op().Layout.Fields {
				need(name+"."+field.Name.String(), v.Field(field.Name))
			}
		} else if !mentioned[name] {
			t.Errorf("the reference lacks %s", name)
		}
	}
	_, unsafe, _ := strings.Cut(page, "has everything but")
	unsafe, _, _ = strings.Cut(unsafe, "\n\n")
	s := newSession(t, nil)
	for _, e := range stdlib.All() {
		if err := s.in.Run(func() { need("•"+e.Name, s.bqn.Eval("test", "•"+e.Name)) }); err != nil {
			t.Error(err)
		}
		if strings.Contains(unsafe, "`"+e.Spelling+"`") == e.Safe {
			t.Errorf("the reference is wrong about whether %s is safe", e.Spelling)
		}
	}
}

func TestReferenceExamples(t *testing.T) {
	examples := regexp.MustCompile("(?s)```bqn\n(.*?)```").FindAllStringSubmatch(reference(t), -1)
	if len(examples) == 0 {
		t.Fatal("the reference has no examples")
	}
	for _, example := range examples {
		if runtime.GOOS != "windows" || !strings.Contains(example[1], "•SH") {
			newSession(t, nil).check(example[1])
		}
	}
}
