package rt

// A Matrix carries a BQN table, or an array of any other rank, in a signature.
// Data has the elements in index order, so row i of a table is
// Data[i*Shape[1]:][:Shape[1]]. The zero Matrix is a table with no rows or columns.
type Matrix[T any] struct {
	Shape []int
	Data  []T
}
