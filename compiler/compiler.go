// Package compiler compiles BQN to Go, and on to native binaries.
//
// A script passes through these stages, each a package under internal:
//
//	load     the script, its imports and its embedded files, each through
//	         syntax, resolve and lower, to one program in the IR
//	opt      the optimiser's passes
//	gogen    the IR as Go
//	gobind   the Go that joins it to other Go: signatures and •Go
//	gobuild  the go command, and the cache of its results
//
// An error in a program has the form file:line:column: cause, followed by the
// source line. One error value may list several.
package compiler

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/gobind"
	"github.com/bqnc/bqnc/compiler/internal/gobuild"
	"github.com/bqnc/bqnc/compiler/internal/gogen"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/compiler/internal/opt"
	"github.com/bqnc/bqnc/internal/system/version"
)

// Version is the release of bqnc.
const Version = version.Number

// Options adjust a compilation. The zero value is the default.
type Options struct {
	// Embed has patterns, relative to the script, of files and folders to carry in the program.
	Embed []string
	// Import has patterns, absolute or relative to the script, of BQN files and folders to compile
	// in for imports whose paths are computed. A file that has since changed on disk is evaluated instead.
	Import []string
	// FFI links •FFI for code that is evaluated at run time.
	FFI bool
	// NoOptimize turns the optimiser off.
	NoOptimize bool
	// Progress, if not nil, is told of each step of a build.
	Progress func(step string)
	// Warn, if not nil, is given each warning.
	Warn func(message string)

	// running means that the program is to run at once, here. remembered is then as in load.Options.
	running    bool
	remembered []string
}

func (o Options) progress(step string) {
	if o.Progress != nil {
		o.Progress(step)
	}
}

func (o Options) warn(messages []string) {
	for _, message := range messages {
		if o.Warn != nil {
			o.Warn(message)
		}
	}
}

func (o Options) loading(output string) load.Options {
	return load.Options{Embed: o.Embed, Output: output, Import: o.Import, Remembered: o.remembered, Lenient: o.running}
}

// load runs the front end. output is the file that is to be written, if any.
func (o Options) load(script, output string) (*load.Script, error) {
	o.progress("reading " + filepath.Base(script))
	s, err := load.Load(script, o.loading(output))
	if err != nil {
		return nil, err
	}
	if s.Reads(output) {
		return nil, fmt.Errorf("the output %s is a source of the program; choose another with -o", output)
	}
	o.warn(s.Missing)
	// A file that is imported late may call C, which must work on the first run as on later ones.
	s.Program.FFI = o.FFI || o.running && s.ImportsLate() && hasLoader()
	return s, nil
}

// toGo optimises a program and generates its Go, with the declarations that binder has gathered.
func (o Options) toGo(s *load.Script, binder *gobind.Binder, target gogen.Options) (*gogen.Output, error) {
	o.warn(binder.Warnings)
	s.Detach()
	o.progress("optimising")
	opt.Run(s.Program, opt.Options{Off: o.NoOptimize})
	o.progress("generating Go")
	out, err := gogen.Generate(s.Program, target)
	if err != nil {
		return nil, err
	}
	binder.AddTo(out.File)
	return out, nil
}

// Check reports the errors that a build of script would. It needs a Go toolchain
// only if the script uses •Go.
func Check(ctx context.Context, script string) error { return CheckWith(ctx, script, Options{}) }

// CheckWith is Check for a build with these options, whose Warn is told of missing imports.
func CheckWith(ctx context.Context, script string, options Options) (err error) {
	defer catchBug(&err)
	s, err := options.load(script, "")
	if err == nil {
		_, err = bindAlone(ctx, s)
	}
	return err
}

// EmitGo returns the Go that Build would compile, as one file for people to read.
func EmitGo(ctx context.Context, script string, options Options) (_ []byte, err error) {
	defer catchBug(&err)
	s, err := options.load(script, "")
	if err != nil {
		return nil, err
	}
	binder, err := bindAlone(ctx, s)
	if err != nil {
		return nil, err
	}
	out, err := options.toGo(s, binder, mainPackage)
	if err != nil {
		return nil, err
	}
	return render(out)
}

// EmitIR returns the program's intermediate representation, as the code generator
// would get it. The text is for people, and its form may change.
func EmitIR(script string, options Options) (_ string, err error) {
	defer catchBug(&err)
	s, err := options.load(script, "")
	if err != nil {
		return "", err
	}
	s.Detach()
	opt.Run(s.Program, opt.Options{Off: options.NoOptimize})
	return s.Program.String(), nil
}

// Clean empties the cache of built programs.
func Clean() error { return gobuild.Clean() }

// stem returns a script's file name without .bqn.
func stem(script string) string {
	name := filepath.Base(script)
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".bqn") && extension != name {
		return strings.TrimSuffix(name, extension)
	}
	return name
}
