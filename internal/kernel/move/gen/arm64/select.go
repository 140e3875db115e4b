package main

import "github.com/bqnc/bqnc/internal/kernel/neon"

// checked is how many indices are tested at once.
const checked = 32

// eachChecked calls step for each 32 indices, until one is above the argument last as an unsigned
// number, and returns from the kernel how many were left. step moves index if it reads from it.
func eachChecked(a *asm, indexSize int, reads bool, step func(index neon.R, indices neon.V)) {
	index, n, last, stop := a.Arg("index"), a.Arg("n"), a.Spread(indexSize, a.Arg("last")), a.Label("stop")
	a.Loop(n, checked, func() {
		at := index.Next()
		if reads {
			at = index.At(0)
		}
		indices := a.Read(indexSize, checked, at)
		a.Scope(func() {
			halves := indices.Split(2)
			a.JumpIfAny(a.Set(a.Merge("umax", a.Do("umax", halves[0], halves[1])), "cmhi", last), stop)
		})
		step(index, indices)
	})
	a.Place(stop)
	a.Return(a.New("ADD", imm(checked), n))
}

// eachPair passes two indices at a time to use, with the place of the first.
func eachPair(a *asm, index neon.R, indexSize int, use func(i int, pair []neon.R)) {
	for i := 0; i < checked; i += 2 {
		a.Scope(func() { use(i, a.GetEach(indexSize, 2, index)) })
	}
}

// pickBits returns bit i%8 of each byte of bytes, packed, for each i in indices.
func pickBits(a *asm, bytes, indices neon.V) neon.V {
	low := a.Set(a.Narrow(indices, 1), "and", a.All(1, 7))
	return a.ToBits(a.Set(bytes, "cmtst", a.Look(low, a.Powers(), low)))
}

func selectKernels() {
	file.Func("selectVector", "(dst, src, index *byte, n, last, indexSize, size int) int",
		"selects until an index is outside 0 to last, and returns how many indices are left.", func(a *asm) {
			dst, src := a.Arg("dst"), a.Arg("src")
			a.Choose(a.Arg("indexSize"), sizes[:3], func(indexSize int) {
				bySize(a, func(size int) {
					eachChecked(a, indexSize, true, func(index neon.R, _ neon.V) {
						eachPair(a, index, indexSize, func(_ int, pair []neon.R) {
							for _, r := range pair {
								a.GetInto(r, size, src.Index(r, size))
							}
							a.PutEach(size, pair, dst)
						})
					})
				})
			})
		})

	file.Func("selectBitsVector", "(dst, src *uint64, index *byte, n, last, indexSize int) int",
		"is selectVector for bits, with indices of 2 or 4 bytes.", func(a *asm) {
			dst, src := a.Arg("dst"), a.Arg("src")
			a.Choose(a.Arg("indexSize"), sizes[1:3], func(indexSize int) {
				eachChecked(a, indexSize, true, func(index neon.R, indices neon.V) {
					bytes := a.Zero(1, checked)
					eachPair(a, index, indexSize, func(i int, pair []neon.R) {
						for j, r := range pair {
							a.Emit("ADD", r.Down(3), src, r)
							a.LoadLane(bytes, i+j, r.At(0))
						}
					})
					a.Store(pickBits(a, bytes, indices), dst.Next())
				})
			})
		})

	file.Func("permuteVector", "(dst, src, order *byte, width, span, rows int) int",
		"makes rows of width bytes from those that order picks in rows of span. Both are 16 or more. It returns 0 if order is in range.", permute)

	file.Func("lookupLongVector", "(dst *byte, table *[128]byte, index *int8, n, last int) int",
		"is lookupVector for more bytes.", func(a *asm) {
			dst, table := a.Arg("dst"), a.Read(1, 128, a.Arg("table").Next())
			eachChecked(a, 1, false, func(_ neon.R, indices neon.V) {
				a.Store(a.Look(a.Like(indices), table, indices), dst.Next())
			})
		})

	file.Func("lookupVector", "(dst *byte, table *[32]byte, index *int8, n, last, size int) int",
		"is selectVector from a table in registers. Size 0 means bits, and size 2 has the low bytes first.", func(a *asm) {
			dst, table := a.Arg("dst"), a.Read(1, vector, a.Arg("table").At(0))
			a.Choose(a.Arg("size"), []int{1, 0, 2, 4, 8}, func(size int) {
				eachChecked(a, 1, false, func(_ neon.R, indices neon.V) { lookup(a, dst, table, indices, size) })
			})
		})
}

// permute has a row in some registers. The last overlaps the one before, so the indices for it are moved up.
func permute(a *asm) {
	dst, src, order, width, span := a.Arg("dst"), a.Arg("src"), a.Arg("order"), a.Arg("width"), a.Arg("span")
	lastIn, lastOut := a.New("SUB", imm(16), span), a.New("SUB", imm(16), width)
	overlap, greatest := a.Spread(1, a.New("AND", imm(15), a.New("NEG", span))), a.Zero(1, 16)
	a.Choose(a.New("LSR", imm(4), a.New("SUB", imm(1), span)), []int{1, 0, 2, 3, 4, 5, 6, 7}, func(whole int) {
		row := a.Fresh(1, 16*whole+16)
		a.Loop(a.Arg("rows"), 1, func() {
			if whole > 0 {
				a.Load(row.First(16*whole), a.Copy(src).Next())
			}
			a.Load(row.Each()[whole], src.Index(lastIn, 1))
			pick := func(at neon.R) {
				indices := a.Read(1, 16, order.Index(at, 1))
				a.Set(greatest, "umax", indices)
				a.Set(indices, "add", a.Set(a.Do("cmhs", indices, a.All(1, uint64(16*whole))), "and", overlap))
				a.Store(a.Look(a.Like(indices), row, indices), dst.Index(at, 1))
			}
			at := a.Copy(neon.ZR)
			a.Loop(a.New("SUB", imm(1), width), 16, func() {
				pick(at)
				a.Emit("ADD", imm(16), at)
			})
			pick(lastOut)
			a.Emit("ADD", span, src)
			a.Emit("ADD", width, dst)
		})
	})
	a.Return(a.Lane(a.Across("umaxp", a.Set(greatest, "cmhs", a.Spread(1, span))), 0))
}

func lookup(a *asm, dst neon.R, table, indices neon.V, size int) {
	switch size {
	case 0:
		bytes := a.Shift(a.Like(indices), "ushr", indices, 3)
		a.Store(pickBits(a, a.Look(bytes, table.First(16), bytes), indices), dst.Next())
	case 1:
		a.Store(a.Look(indices, table, indices), dst.Next())
	case 2:
		for _, part := range indices.Each() {
			planes := a.Fresh(1, 32)
			for i, plane := range planes.Each() {
				a.Look(plane, table.Each()[i], part)
			}
			a.StoreDealt(planes, dst.Next())
		}
	default: // each index is spread to the bytes of its element
		spread := a.Lanes(1, 16*size, func(i int) uint64 { return uint64(i / size) })
		for _, part := range a.Shift(indices, "shl", indices, neon.Log(size)).Each() {
			order := a.Look(a.Like(spread), part, spread)
			a.Set(order, "add", a.Lanes(1, 0, func(i int) uint64 { return uint64(i % size) }))
			a.Store(a.Look(order, table, order), dst.Next())
			a.Free(order)
		}
	}
}
