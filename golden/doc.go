// Package golden is bqnc's end-to-end suite. It builds the command once, and
// then uses it as a person would.
//
//	cases/      one-line programs with their answers, run compiled and evaluated
//	bench/      whole programs with their output; compare/ times them beside CBQN
//	count/      counts the instructions that bench/kernels.bqn runs on arm64
//	scripts/    sessions with the commands, as txtar scripts
//	snapshots/  programs beside the Go that they compile to
//
// A case is `expected % program`, or `! % program` if it must fail, or a bare
// program that must give 1. It may use the data makers in cases/prelude.bqn.
//
// Flags of the test binary:
//
//	-cases DIR   run the case files in DIR in place of cases/
//	-full        add the slow configurations: other builds, targets and the benchmarks' outputs
//	-unsampled   run every case in those of them that take a sample
//	-update      rewrite the snapshots
package golden
