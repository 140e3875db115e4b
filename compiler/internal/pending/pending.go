// Package pending stands where packages opt and gogen will.
package pending

import (
	"errors"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

type Options struct {
	Off             bool
	Package, Prefix string
}

type Output struct{ File *jen.File }

var errMissing = errors.New("the code generator is not built yet")

func Run(*ir.Program, Options)                       {}
func Generate(*ir.Program, Options) (*Output, error) { return nil, errMissing }
func (*Output) Render() ([]byte, error)              { return nil, errMissing }
