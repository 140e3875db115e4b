// Package version holds the one version number of the compiler and its runtime.
package version

// Number is what `bqnc version` and •platform.bqn.implVersion report.
const Number = "0.1.0"
