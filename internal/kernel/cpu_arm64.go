package kernel

// floor is the level that every processor of the target has.
const floor = Portable
