package abi

import (
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/value/core"
)

// The functions here only read their arguments.

// Error returns an error to raise.
func Error(text string) *core.Error { return &core.Error{Text: text} }

// Fail raises an error.
func Fail(text string) { panic(Error(text)) }

// FailUnset raises the error for using a variable that has no value.
func FailUnset(marker Value, name string) { panic(core.UnsetError(marker, name)) }

// FailPredicate raises the error for a predicate that is not 0 or 1.
func FailPredicate(v Value) { panic(core.PredicateError(v)) }

// FailWhile raises the error for a loop's condition that is not 0 or 1.
func FailWhile(v Value) { panic(modifier.ConditionError(v)) }

// FailUnpack raises the error for a value that does not fit a pattern of n cells
// or elements. lists says whether a list could have.
func FailUnpack(v Value, n int, cells, lists bool) { panic(core.PatternError(v, n, cells, lists)) }

// IsBool reports whether v is 0 or 1.
func IsBool(v Value) bool { return v.IsNum() && (v.Num() == 0 || v.Num() == 1) }

// IsList reports whether v is a list of n elements.
func IsList(v Value, n int) bool {
	return v.IsArray() && v.Array().Rank() == 1 && v.Array().Count() == n
}

// IsListOf is IsList as a helper.
func IsListOf(_ *Instance, v Value, n int) bool { return IsList(v, n) }

// HasLength reports whether v has n major cells.
func HasLength(v Value, n int) bool {
	return v.IsArray() && v.Array().Rank() > 0 && v.Array().Len() == n
}

// HasItem reports whether v is a list, or a namespace with a field of this name.
func HasItem(v Value, name Name) bool { return v.IsArray() || v.Variable(name) != nil }

// Item returns element i of a list, or a field of a namespace.
func Item(v Value, i int, name Name) Value { return v.Item(i, name) }
