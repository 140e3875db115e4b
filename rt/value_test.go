package rt_test

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/bqnc/bqnc/examples/gopackage/stats"
	"github.com/bqnc/bqnc/rt"
)

func failure[T any](_ T, err error) error { return err }

func products(t *testing.T) rt.Value {
	instance, err := stats.NewStatsInstance()
	if err != nil {
		t.Fatal(err)
	}
	exports, _ := instance.Exports()
	f, err := exports.Field("pro_Ducts")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestMisuseIsAnError(t *testing.T) {
	f, other, list := products(t), products(t), rt.Numbers(1, 2)
	exports, _ := stats.StatsExports()
	for want, err := range map[string]error{
		"is not a number":           failure(list.Float()),
		"is not a whole number":     failure(rt.Number(0.5).Int()),
		"is not a character":        failure(rt.Value{}.Rune()),
		"is not a string":           failure(list.Text()),
		"not an array of numbers":   failure(rt.String("a").Floats()),
		"outside the shape":         failure(list.At(2)),
		"not an array of rank 2":    failure(list.At(0, 0)),
		"cannot have the shape":     failure(list.Reshape(-1, -2)),
		"is not a namespace":        failure(list.Field("a")),
		"has no field":              failure(exports.Field("absent")),
		"is not a function":         failure(list.Call(list)),
		"one argument or two":       failure(f.Call()),
		"is not a 1-modifier":       failure(f.Apply(f)),
		"×":                         failure(f.Call(list, rt.String("a"))),
		"the instance that made it": failure(rt.List(f, other)),
	} {
		if e, ok := errors.AsType[*rt.Error](err); !ok || !strings.Contains(e.Message, want) {
			t.Errorf("got %#v, want an *rt.Error with %q", err, want)
		}
	}
}

// A result of one instance is an argument to several at once, and none of them changes it.
func TestDataIsShared(t *testing.T) {
	shared, _ := products(t).Call(rt.Number(2), rt.Numbers(-1, 3))
	var group sync.WaitGroup
	for _, f := range []rt.Value{products(t), products(t)} {
		for range 2 {
			group.Go(func() {
				for range 100 {
					if got, err := f.Call(shared); got.String() != "⟨¯1,1⟩" {
						t.Errorf("got %v, %v", got, err)
					}
				}
			})
		}
	}
	group.Wait()
	if shared.String() != "⟨¯2,6⟩" {
		t.Errorf("the argument became %v", shared)
	}
}
