//go:build !linux && !darwin && !windows

package file

// Elsewhere the time of modification is the only one that Go gives portably.
var created, accessed = modified, modified
