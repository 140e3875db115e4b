package main

import "strings"

// suggestion returns a clause that offers the command that word is a slip for, or "".
func suggestion(word string) string {
	names := []string{"repl"}
	for _, c := range commands() {
		names = append(names, c.name)
	}
	for slips := range 1 + min(2, len(word)/3) {
		for _, name := range names {
			if withinSlips(strings.ToLower(word), name, slips) {
				return "; did you mean " + name + "?"
			}
		}
	}
	return ""
}

// withinSlips reports whether a becomes b when at most n letters are added, dropped, changed, or swapped with the next.
func withinSlips(a, b string, n int) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || n == 0 {
		return len(a)+len(b) <= n
	}
	return withinSlips(a[1:], b, n-1) || withinSlips(a, b[1:], n-1) || withinSlips(a[1:], b[1:], n-1) ||
		len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] && withinSlips(a[2:], b[2:], n-1)
}
