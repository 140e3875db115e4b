package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
)

// An Error is a fault in source text.
type Error struct {
	Span    core.Span
	Message string
}

// Error returns file:line:column: message, then the source line with carets under the place.
func (e Error) Error() string { return fmt.Sprintf("%s: %s\n%s", e.Span, e.Message, e.Span.Excerpt()) }

// Errors is the faults of one source, in source order.
type Errors []Error

func (list Errors) Error() string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = e.Error()
	}
	if len(list) == MaxErrors {
		texts = append(texts, list[0].Span.Source.Name+": too many errors")
	}
	return strings.Join(texts, "\n")
}

// MaxErrors is how many errors are reported for one source.
const MaxErrors = 20

// A Reporter collects the errors that the stages of the front end find in one source.
type Reporter struct {
	Source *core.Source
	errors Errors
}

// Place returns at along with its source.
func (r *Reporter) Place(at Span) core.Span {
	return core.Span{Source: r.Source, Start: at.Start, End: at.End}
}

// Line returns the line on which at starts.
func (r *Reporter) Line(at Span) int { return r.Place(at).Line() }

// Full reports whether further errors are ignored, so that costly messages can be skipped.
func (r *Reporter) Full() bool { return len(r.errors) == MaxErrors }

// Errorf adds an error, unless there is one at that place already.
func (r *Reporter) Errorf(at Span, format string, args ...any) {
	if !r.Full() && !slices.ContainsFunc(r.errors, func(e Error) bool { return e.Span.Start == at.Start }) {
		r.errors = append(r.errors, Error{r.Place(at), fmt.Sprintf(format, args...)})
	}
}

// Err returns the errors so far as an Errors, or nil if there are none.
func (r *Reporter) Err() error {
	if len(r.errors) == 0 {
		return nil
	}
	slices.SortFunc(r.errors, func(a, b Error) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return r.errors
}
