package rt

import "io"

// Options adjust an instance. The zero value is the default.
type Options struct {
	// Stdout and Stderr take what BQN code writes, by the end of each call.
	// If one is nil, it is os.Stdout or os.Stderr as that is at the time.
	Stdout, Stderr io.Writer
	// MemoryLimit is about how many bytes the instance's values may take. Past it a call
	// fails with "out of memory". If it is 0, the limit is the memory of the machine or container.
	MemoryLimit int64
}
