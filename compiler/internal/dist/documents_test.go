package main

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestEveryLinkWorksInTheArchive(t *testing.T) {
	if _, err := readDocuments(os.DirFS("../../..")); err != nil {
		t.Error(err)
	}
}

func TestLinksAreFollowed(t *testing.T) {
	for link, works := range map[string]bool{
		"../rt/value.go": true, "../rt": true, "#the-bqn-page": true, "../README.md#top": true,
		"../rt/absent.go": false, "../rt/value_test.go": false, "#top": false, "../../outside": false,
	} {
		members, err := readDocuments(fstest.MapFS{
			"README.md":        {Data: []byte("# Top\n[spec](https://example.com/x) `a[i](b)`")},
			"docs/page.md":     {Data: []byte("## The `•BQN` page\nSee [this](" + link + ").")},
			"examples/a.bqn":   {},
			"rt/value.go":      {},
			"rt/value_test.go": {},
		})
		if (err == nil) != works || works && (indexOf(members, "rt/value.go") >= 0) != strings.Contains(link, "rt") {
			t.Errorf("%s: got %v and %d files", link, err, len(members))
		}
	}
}
