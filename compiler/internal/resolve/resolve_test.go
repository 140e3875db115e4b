package resolve

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
)

func resolve(text string, outer ...Outer) (*Info, error) {
	r := &syntax.Reporter{Source: &core.Source{Name: "t.bqn", Text: text}}
	info := Program(r, syntax.Parse(r, syntax.StandardRole), Options{
		Outer:       outer,
		System:      func(key string) bool { return slices.Contains([]string{"show", "while", "rebqn"}, key) },
		SystemNames: func() []string { return []string{"Show", "_while_", "ReBQN"} },
	})
	return info, r.Err()
}

// TestDefinitions lists, for each name in source order, the offset of its definition.
func TestDefinitions(t *testing.T) {
	for text, want := range map[string][]int32{
		"a←1,{a+a←a}":     {0, 9, 9, 0},
		"{b},b←1":         {4, 4},
		"a←1,{a,{a},a←2}": {0, 0, 13, 13},
		"{𝕊a:a;a},a←1":    {5, 5, 12, 12},
	} {
		info, err := resolve(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		var got []int32
		for _, v := range info.Uses {
			got = append(got, v.Start)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"total←1⋄Totla 2":    "undefined name Totla; did you mean Total?",
		"Show 1":             "did you mean •Show?",
		"x↩1":                "← defines one",
		"•Shwo 1":            "unknown system value •Shwo; did you mean •Show?",
		"ab←abcd←1⋄abd":      "did you mean abcd?",
		"+•_whle_-":          "did you mean •_while_?",
		"a\na←1":             "1:1: a is used before its definition on line 2",
		"a←1\nA←+":           "2:1: A is already defined on line 1 as a",
		"a←1⋄{a⇐}":           "belongs to a surrounding scope",
		"{l:l}":              "label",
		"a‿b←2*3\n•Show a+b": "unknown character",
		"f←{𝕩}\nF 1":         "spell it F",
		"{𝕊a b:a+b}":         "too many parts",
	} {
		_, err := resolve(text)
		if list, _ := err.(syntax.Errors); len(list) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want one error with %q", text, err, want)
		}
	}
}

func TestOuter(t *testing.T) {
	outer := []Outer{{Key: "read", ReadOnly: true}, {Key: "strict", Redefinition: Refuse}, {Key: "loose", Redefinition: Replace}}
	for text, ok := range map[string]bool{
		"read": true, "read↩1": false, "read←1": true, "strict↩1": true, "strict←1": false, "{strict←1}": true, "loose←1": true,
	} {
		if _, err := resolve(text, outer...); (err == nil) != ok {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestOnlyScopeOptionPinsVariables(t *testing.T) {
	for text, want := range map[string]bool{`a←1⋄•ReBQN{repl⇐"loose"}`: false, `a←1⋄•ReBQN{Sco_pe⇐⊢}`: true, `a←1⋄•ReBQN a`: true} {
		if info, err := resolve(text); err != nil || info.Uses[0].Exposed != want {
			t.Errorf("%s: %s", text, fmt.Sprint(err, info.Uses[0]))
		}
	}
}
