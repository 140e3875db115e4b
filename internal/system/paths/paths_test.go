package paths

import "testing"

func TestJoin(t *testing.T) {
	for _, c := range []struct {
		windows         bool
		dir, path, want string
	}{
		{false, "/a", "../x", "/a/../x"},
		{false, "/a/", "/x", "/x"},
		{false, "/a/", `\x`, `/a/\x`},
		{false, "/a", "c:x", "/a/c:x"},
		{false, "/a", "", "/a"},
		{true, `C:\a`, "x", `C:\a\x`},
		{true, `C:/a/`, "x", `C:/a/x`},
		{true, `C:\a\`, "/x", "/x"},
		{true, `C:\a\`, `\\host\share\x`, `\\host\share\x`},
		{true, `C:\a\`, `D:x`, `D:x`},
	} {
		if got := (style{c.windows}).join(c.dir, c.path); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
