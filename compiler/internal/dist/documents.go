package main

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// documents go in each archive beside the binary, with whatever they link to.
var documents = []string{"README.md", "docs", "examples"}

var (
	codePattern    = regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	linkPattern    = regexp.MustCompile(`\]\(([^):\s]+)\)`) // a link with a colon leaves the archive
	headingPattern = regexp.MustCompile(`(?m)^#+ (.*)$`)
)

// readDocuments fails if a link leads to no file or heading.
func readDocuments(root fs.FS) (members []member, err error) {
	add := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(name, "_test.go") || indexOf(members, name) >= 0 {
			return err
		}
		data, err := fs.ReadFile(root, name)
		members = append(members, member{name, 0o644, data})
		return err
	}
	licences, err := fs.Glob(root, "LICENSE*")
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Concat(documents, licences) {
		if err := fs.WalkDir(root, name, add); err != nil {
			return nil, err
		}
	}
	for i := 0; i < len(members); i++ { // the list grows meanwhile
		page := members[i]
		for _, link := range page.links() {
			target, anchor, _ := strings.Cut(link, "#")
			if target == "" {
				target = path.Base(page.name)
			}
			target = path.Join(path.Dir(page.name), target)
			if err := fs.WalkDir(root, target, add); err != nil {
				return nil, fmt.Errorf("%s links to %s: %w", page.name, link, err)
			}
			at := slices.IndexFunc(members, func(m member) bool { return m.name == target || strings.HasPrefix(m.name, target+"/") })
			if at < 0 || anchor != "" && !members[at].hasHeading(anchor) {
				return nil, fmt.Errorf("%s links to %s, which the archive lacks", page.name, link)
			}
		}
	}
	return members, nil
}

func indexOf(members []member, name string) int {
	return slices.IndexFunc(members, func(m member) bool { return m.name == name })
}

// links returns the relative links of a Markdown file.
func (m member) links() (links []string) {
	if path.Ext(m.name) != ".md" {
		return nil
	}
	for _, match := range linkPattern.FindAllSubmatch(codePattern.ReplaceAll(m.data, nil), -1) {
		links = append(links, string(match[1]))
	}
	return links
}

// hasHeading makes anchors as GitHub does.
func (m member) hasHeading(anchor string) bool {
	return slices.ContainsFunc(headingPattern.FindAllSubmatch(m.data, -1), func(match [][]byte) bool {
		return anchor == strings.Map(func(c rune) rune {
			switch {
			case c == ' ' || c == '-':
				return '-'
			case c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c):
				return unicode.ToLower(c)
			}
			return -1
		}, string(match[1]))
	})
}
