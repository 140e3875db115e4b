package core

// The errors that compiled and evaluated code both raise.

// PatternError is the error for a value that does not fit a target of n cells or
// elements. lists says whether a list could have.
func PatternError(v Value, n int, cells, lists bool) *Error {
	switch {
	case cells:
		return Errorf("assignment: expected an array with %d major cells, but got %s", n, v)
	case !lists:
		return Errorf("assignment: a target with an alias needs a namespace, but got %s", v)
	case v.IsNamespace():
		return Errorf("assignment: taking the namespace %s apart needs a name or alias for every target", v)
	}
	return Errorf("assignment: expected a list of length %d, but got %s", n, v)
}

// PredicateError is the error for a predicate that is not 0 or 1.
func PredicateError(v Value) *Error {
	return Errorf("a predicate must be 0 or 1, but it is %s", v)
}
