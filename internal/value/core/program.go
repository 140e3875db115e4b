package core

import (
	"path/filepath"
	"strings"
	"sync"
)

// Program is what the compiler makes of a script and its imports. Instances share it.
type Program struct {
	// Units is the compiled files, the main one first.
	Units []Unit
	// Files is the embedded data, by slash-separated path from the main script's folder.
	Files map[string]string
	// New returns an Instance that is followed in memory by the program's variables.
	New func() *Instance
	// Setup, if not nil, makes a new instance's constants.
	Setup func(in *Instance)

	// Sites has four numbers for each place: its unit, first byte, end, and 1 more
	// than the index of the site that it was inlined into, or 0.
	Sites string
	// Parts has a table from lines to sites for each Go file. Version 1 has one, in Anchor and Lines.
	Parts  []Part
	Anchor func()
	Lines  string
	// Calls is the table of a file whose lines may have several calls. It has, between semicolons,
	// the name of a function and then entries for it, as in Lines but with a callee after the line:
	// one of package abi or prim by its qualified name, any other by its last word, or * for the rest.
	// A line that a directive has given to another file is not counted from Anchor.
	Calls string
	// Sampled, in a program that is being profiled, has Sites and Parts for every line.
	Sampled *Program

	decode sync.Once
	places *places
}

// Part is a Go file of a program.
type Part struct {
	// Anchor is a function in it.
	Anchor func()
	// Lines has, between semicolons, a line counted from that of Anchor, its
	// site, and then the site of each step if it runs a fused chain.
	Lines string
}

// Unit is a compiled file.
type Unit struct {
	// Path is slash-separated, and relative to the main script's folder unless it was imported by an absolute one.
	Path   string
	Source *Source
	// Run evaluates the file; its argument is a *File. It returns Nothing if there is no result.
	Run func(in *Instance, file Value) Value
	// Once means that the file's variables are in the instance, so Run cannot serve an import with arguments.
	Once bool
	// Checked means that the file was compiled in for a computed import, which uses it unless the file on disk differs.
	Checked bool
}

// Start returns a new instance of p whose main script is in the folder root. It runs no unit.
func (p *Program) Start(root string) *Instance {
	in := p.New()
	in.Init(p, WithSeparator(root))
	if p.Setup != nil {
		p.Setup(in)
	}
	return in
}

// WithSeparator returns a folder's path with a trailing separator.
func WithSeparator(dir string) string {
	return strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator)
}
