package core

// maxStack is smaller here, since each call also takes some of the WebAssembly
// host's own stack, and overflowing that cannot be caught.
const maxStack = 16 << 20
