package ir

// Helper is an operation of the runtime that only optimised code uses.
type Helper int

func (h Helper) String() string { return "helper" }
