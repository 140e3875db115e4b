// The encodings of instructions that compute on vectors.

package neon

import (
	"fmt"
	"strings"
)

// form is how an instruction's operands are written and encoded.
type form int

const (
	integers form = iota // lanes of the result's size
	bytewise             // the size field is part of the opcode
	doubles
	againstZero
	doublesAgainstZero
	pairsLong // adjacent lanes make one of twice the size
)

type instruction struct {
	form form
	bits uint32
}

// The classes of encoding, for whole registers, and the fields that tell their instructions apart.
const (
	threeSame = 0x4e200400
	twoMisc   = 0x4e200800
	permute   = 0x4e000800

	u      = 1 << 29 // mostly for unsigned
	second = 1 << 23 // of a pair of floating-point instructions
	double = 1 << 22
)

var instructions = map[string]instruction{
	"sqadd":   {integers, threeSame | 0x01<<11},
	"sqsub":   {integers, threeSame | 0x05<<11},
	"uqsub":   {integers, threeSame | 0x05<<11 | u},
	"cmgt":    {integers, threeSame | 0x06<<11},
	"cmhi":    {integers, threeSame | 0x06<<11 | u},
	"cmge":    {integers, threeSame | 0x07<<11},
	"cmhs":    {integers, threeSame | 0x07<<11 | u},
	"ushl":    {integers, threeSame | 0x08<<11 | u},
	"smax":    {integers, threeSame | 0x0c<<11},
	"umax":    {integers, threeSame | 0x0c<<11 | u},
	"smin":    {integers, threeSame | 0x0d<<11},
	"umin":    {integers, threeSame | 0x0d<<11 | u},
	"add":     {integers, threeSame | 0x10<<11},
	"sub":     {integers, threeSame | 0x10<<11 | u},
	"cmtst":   {integers, threeSame | 0x11<<11},
	"cmeq":    {integers, threeSame | 0x11<<11 | u},
	"mls":     {integers, threeSame | 0x12<<11 | u},
	"mul":     {integers, threeSame | 0x13<<11},
	"smaxp":   {integers, threeSame | 0x14<<11},
	"umaxp":   {integers, threeSame | 0x14<<11 | u},
	"sminp":   {integers, threeSame | 0x15<<11},
	"uminp":   {integers, threeSame | 0x15<<11 | u},
	"sqdmulh": {integers, threeSame | 0x16<<11},
	"addp":    {integers, threeSame | 0x17<<11},

	"pmul": {bytewise, threeSame | 0x13<<11 | u},
	"and":  {bytewise, threeSame | 0x03<<11},
	"bic":  {bytewise, threeSame | 0x03<<11 | 1<<22},
	"orr":  {bytewise, threeSame | 0x03<<11 | 2<<22},
	"orn":  {bytewise, threeSame | 0x03<<11 | 3<<22},
	"eor":  {bytewise, threeSame | 0x03<<11 | u},
	"bsl":  {bytewise, threeSame | 0x03<<11 | u | 1<<22},
	"bit":  {bytewise, threeSame | 0x03<<11 | u | 2<<22},
	"bif":  {bytewise, threeSame | 0x03<<11 | u | 3<<22},
	"cnt":  {bytewise, twoMisc | 0x05<<12},
	"mvn":  {bytewise, twoMisc | 0x05<<12 | u},
	"rbit": {bytewise, twoMisc | 0x05<<12 | u | 1<<22},

	"fminnm": {doubles, threeSame | 0x18<<11 | second},
	"fmls":   {doubles, threeSame | 0x19<<11 | second},
	"fadd":   {doubles, threeSame | 0x1a<<11},
	"fsub":   {doubles, threeSame | 0x1a<<11 | second},
	"fmul":   {doubles, threeSame | 0x1b<<11 | u},
	"fcmeq":  {doubles, threeSame | 0x1c<<11},
	"fcmge":  {doubles, threeSame | 0x1c<<11 | u},
	"fcmgt":  {doubles, threeSame | 0x1c<<11 | u | second},
	"facgt":  {doubles, threeSame | 0x1d<<11 | u | second},
	"fmax":   {doubles, threeSame | 0x1e<<11},
	"fmin":   {doubles, threeSame | 0x1e<<11 | second},
	"fmaxp":  {doubles, threeSame | 0x1e<<11 | u},
	"fminp":  {doubles, threeSame | 0x1e<<11 | u | second},
	"fdiv":   {doubles, threeSame | 0x1f<<11 | u},
	"fabs":   {doubles, twoMisc | 0x0f<<12 | second},
	"frintp": {doubles, twoMisc | 0x18<<12 | second},
	"frintm": {doubles, twoMisc | 0x19<<12},
	"fcvtzs": {doubles, twoMisc | 0x1b<<12 | second},
	"fcvtzu": {doubles, twoMisc | 0x1b<<12 | u | second},
	"scvtf":  {doubles, twoMisc | 0x1d<<12},
	"fsqrt":  {doubles, twoMisc | 0x1f<<12 | u | second},

	"abs": {integers, twoMisc | 0x0b<<12},
	"neg": {integers, twoMisc | 0x0b<<12 | u},

	"cmeq0":  {againstZero, twoMisc | 0x09<<12},
	"cmlt0":  {againstZero, twoMisc | 0x0a<<12},
	"fcmgt0": {doublesAgainstZero, twoMisc | 0x0c<<12 | second},
	"fcmlt0": {doublesAgainstZero, twoMisc | 0x0e<<12 | second},

	"saddlp": {pairsLong, twoMisc | 0x02<<12},
	"uaddlp": {pairsLong, twoMisc | 0x02<<12 | u},
	"sadalp": {pairsLong, twoMisc | 0x06<<12},
	"uadalp": {pairsLong, twoMisc | 0x06<<12 | u},

	"uzp1": {integers, permute | 1<<12},
	"trn1": {integers, permute | 2<<12},
	"zip1": {integers, permute | 3<<12},
	"uzp2": {integers, permute | 5<<12},
	"trn2": {integers, permute | 6<<12},
	"zip2": {integers, permute | 7<<12},
}

// longs widen half of each narrow source. Those that end in w have a first source that is already wide.
var longs = map[string]uint32{
	"saddl": 0x0e200000, "saddw": 0x0e201000, "uaddw": 0x0e201000 | u, "ssubl": 0x0e202000,
	"smull": 0x0e20c000, "umull": 0x0e20c000 | u,
}

// shifts take an immediate.
var shifts = map[string]uint32{
	"sshr": 0x4f000400, "ushr": 0x4f000400 | u, "shl": 0x4f005400, "sli": 0x4f005400 | u,
}

func lookUp[T instruction | uint32](table map[string]T, name string) T {
	entry, ok := table[name]
	if !ok {
		panic("no encoding for " + name)
	}
	return entry
}

func (a *Asm) word(bits uint32, text string) {
	a.lines = append(a.lines, fmt.Sprintf("\tWORD $0x%08x // %s", bits, text))
}

func letter(size int) string { return "bhsdq"[Log(size):][:1] }

// lanes names the first bytes of a register, which are 8 or 16.
func lanes(r, size, bytes int) string { return fmt.Sprintf("v%d.%d%s", r, bytes/size, letter(size)) }

func lane(r, size, i int) string { return fmt.Sprintf("v%d.%s[%d]", r, letter(size), i) }

func general(r R, size int) string {
	if size == 8 {
		return fmt.Sprint("x", int(r))
	}
	return fmt.Sprint("w", int(r))
}

// fields places the result's register, then one or two sources.
func fields(regs ...int) (bits uint32) {
	for i, r := range regs {
		bits |= uint32(r) << [...]int{0, 5, 16}[i]
	}
	return bits
}

func sizeField(size int) uint32 { return uint32(Log(size)) << 22 }

// laneField names a lane by its size and index.
func laneField(size, i int) uint32 { return uint32((2*i+1)*size) << 16 }

// encode writes one of instructions. Its result has lanes of the given size.
func (a *Asm) encode(name string, size int, regs ...int) {
	in := lookUp(instructions, name)
	bits, from, last := in.bits|fields(regs...), size, ""
	switch in.form {
	case bytewise:
		size, from = 1, 1
	case doubles:
		bits, size, from = bits|double, 8, 8
	case doublesAgainstZero:
		bits, size, from, last = bits|double, 8, 8, ", #0.0"
	case againstZero:
		bits, last = bits|sizeField(size), ", #0"
	case pairsLong:
		bits, from = bits|sizeField(size/2), size/2
	default:
		bits |= sizeField(size)
	}
	text := strings.TrimSuffix(name, "0") + " " + lanes(regs[0], size, 16)
	for _, r := range regs[1:] {
		text += ", " + lanes(r, from, 16)
	}
	a.word(bits, text+last)
}

// halfName is the name of an instruction that reads half 0 or 1 of its narrow sources.
func halfName(name string, half int) string { return name + []string{"", "2"}[half] }

// long writes one of longs, on narrow lanes of the given size.
func (a *Asm) long(name string, size, half, d, n, m int) {
	first := lanes(n, size, 8<<half)
	if strings.HasSuffix(name, "w") {
		first = lanes(n, 2*size, 16)
	}
	a.word(lookUp(longs, name)|uint32(half)<<30|sizeField(size)|fields(d, n, m),
		fmt.Sprintf("%s %s, %s, %s", halfName(name, half), lanes(d, 2*size, 16), first, lanes(m, size, 8<<half)))
}

func (a *Asm) extend(signed bool, size, half, d, n int) {
	name, bits := "sxtl", uint32(0x0f00a400)
	if !signed {
		name, bits = "uxtl", bits|u
	}
	a.word(bits|uint32(half)<<30|uint32(8*size)<<16|fields(d, n),
		fmt.Sprintf("%s %s, %s", halfName(name, half), lanes(d, 2*size, 16), lanes(n, size, 8<<half)))
}

func (a *Asm) shift(name string, size, d, n, by int) {
	field := 8*size + by
	if strings.HasSuffix(name, "r") {
		field = 16*size - by
	}
	a.word(lookUp(shifts, name)|uint32(field)<<16|fields(d, n), fmt.Sprintf("%s %s, %s, #%d", name, lanes(d, size, 16), lanes(n, size, 16), by))
}

func (a *Asm) fill(d int, b byte) {
	a.word(0x4f00e400|uint32(b>>5)<<16|uint32(b&31)<<5|fields(d), fmt.Sprintf("movi %s, #%d", lanes(d, 1, 16), b))
}

// list names consecutive registers.
func list(regs []int, size, bytes int) string {
	if !(V{regs: regs}).consecutive() || len(regs) > 4 {
		panic(fmt.Sprint("no instruction takes the registers ", regs))
	}
	if len(regs) == 1 {
		return "{" + lanes(regs[0], size, bytes) + "}"
	}
	return "{" + lanes(regs[0], size, bytes) + "-" + lanes(regs[len(regs)-1], size, bytes) + "}"
}

// lookup writes tbl, or tbx if lanes with an index out of range are kept.
func (a *Asm) lookup(keep bool, d int, table []int, index int) {
	name, bits := "tbl", uint32(0x4e000000)
	if keep {
		name, bits = "tbx", bits|1<<12
	}
	a.word(bits|uint32(len(table)-1)<<13|fields(d, table[0], index),
		fmt.Sprintf("%s %s, %s, %s", name, lanes(d, 1, 16), list(table, 1, 16), lanes(index, 1, 16)))
}

// Extract sets dst to the 16 bytes that start some way into low, and go on into high.
func (a *Asm) Extract(dst, low, high V, bytes int) V {
	d, n, m := dst.regs[0], low.regs[0], high.regs[0]
	a.word(0x6e000000|uint32(bytes)<<11|fields(d, n, m), fmt.Sprintf("ext %s, %s, %s, #%d", lanes(d, 1, 16), lanes(n, 1, 16), lanes(m, 1, 16), bytes))
	return dst
}

// locate returns the register that holds lane i, and its index there.
func (v V) locate(i int) (r, index int) { return v.regs[i*v.Size/16], i % (16 / v.Size) }

// SpreadLane sets every lane of dst to lane i of v, whose lanes are taken to have dst's size.
func (a *Asm) SpreadLane(dst, v V, i int) V {
	n, i := v.As(dst.Size).locate(i)
	for _, d := range dst.regs {
		a.word(0x4e000400|laneField(dst.Size, i)|fields(d, n), fmt.Sprintf("dup %s, %s", lanes(d, dst.Size, 16), lane(n, dst.Size, i)))
	}
	return dst
}

// SpreadInto sets every lane of dst to the low bytes of r.
func (a *Asm) SpreadInto(dst V, r R) V {
	for _, d := range dst.regs {
		a.word(0x4e000c00|laneField(dst.Size, 0)|fields(d, int(r)), fmt.Sprintf("dup %s, %s", lanes(d, dst.Size, 16), general(r, dst.Size)))
	}
	return dst
}

// Lane returns a new general register with lane i of v, unsigned.
func (a *Asm) Lane(v V, i int) R {
	r := a.Reg()
	n, i := v.locate(i)
	a.word(0x0e003c00|uint32(v.Size/8)<<30|laneField(v.Size, i)|fields(int(r), n), fmt.Sprintf("umov %s, %s", general(r, v.Size), lane(n, v.Size, i)))
	return r
}

// Scale sets dst to the doubles of v times lane i of factors.
func (a *Asm) Scale(dst, v, factors V, i int) V {
	m, i := factors.locate(i)
	for j, d := range dst.regs {
		a.word(0x4fc09000|uint32(i)<<11|fields(d, v.reg(j), m), fmt.Sprintf("fmul %s, %s, %s", lanes(d, 8, 16), lanes(v.reg(j), 8, 16), lane(m, 8, i)))
	}
	return dst
}
