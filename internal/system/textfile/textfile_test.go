package textfile

import (
	"errors"
	"testing"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"":                              "",
		"a\r\n𝕩":                        "a\r\n𝕩",
		"\xef\xbb\xbfé":                 "é",
		"\xff\xfe":                      "",
		"\xff\xfea\x00\x35\xd8\x69\xdd": "a𝕩",
		"\xfe\xff\x00a\xd8\x35\xdd\x69": "a𝕩",
		"\xfe\xff\xff\xfd":              "\ufffd",
	} {
		if got, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("Decode(%q) = %q, %v; want %q", data, got, err, want)
		}
	}
}

func TestErrorPlace(t *testing.T) {
	for data, want := range map[string]Error{
		"\xff":                          {"UTF-8", 1, 1},
		"a\nb\r\nc\ré\ufffd\xc3":        {"UTF-8", 4, 3},
		"\xff\xfe\x00\x00a\x00\x00\x00": {"UTF-8", 1, 1},
		"\xff\xfe\n\x00a":               {"UTF-16", 2, 1},
		"\xff\xfea\x00\x35\xd8":         {"UTF-16", 1, 2},
		"\xff\xfea\x00\x69\xdd\x35\xd8": {"UTF-16", 1, 2},
	} {
		_, err := Decode([]byte(data))
		if got, ok := errors.AsType[*Error](err); !ok || *got != want {
			t.Errorf("Decode(%q) fails with %#v, want %v", data, err, want)
		}
	}
}
