//go:build linux || darwin

#include "go_asm.h"
#include "textflag.h"

#define INTEGER(i) ((const_recordIntegers+i)*8)(BX)
#define FLOAT(i) ((const_recordFloats+i)*8)(BX)

DATA ·trampoline(SB)/8, $callRecord<>(SB)
GLOBL ·trampoline(SB), NOPTR|RODATA, $8

// void callRecord(uint64_t *record), in C's convention and on C's stack.
TEXT callRecord<>(SB), NOSPLIT|NOFRAME, $0
	PUSHQ BP
	PUSHQ BX
	MOVQ  SP, BP
	MOVQ  DI, BX

	MOVQ (const_recordStackCount*8)(BX), CX
	LEAQ (CX*8), AX
	SUBQ AX, SP
	ANDQ $~15, SP

copy:
	DECQ CX
	JS   call
	MOVQ (const_recordStack*8)(BX)(CX*8), AX
	MOVQ AX, (SP)(CX*8)
	JMP  copy

call:
	MOVQ INTEGER(0), DI
	MOVQ INTEGER(1), SI
	MOVQ INTEGER(2), DX
	MOVQ INTEGER(3), CX
	MOVQ INTEGER(4), R8
	MOVQ INTEGER(5), R9
	MOVQ FLOAT(0), X0
	MOVQ FLOAT(1), X1
	MOVQ FLOAT(2), X2
	MOVQ FLOAT(3), X3
	MOVQ FLOAT(4), X4
	MOVQ FLOAT(5), X5
	MOVQ FLOAT(6), X6
	MOVQ FLOAT(7), X7
	MOVQ (const_recordTarget*8)(BX), R11
	MOVL $8, AX // for a variadic function: a bound on the vector registers in use
	CALL R11

	MOVQ AX, INTEGER(0)
	MOVQ DX, INTEGER(1)
	MOVQ X0, FLOAT(0)
	MOVQ X1, FLOAT(1)
	MOVQ BP, SP
	POPQ BX
	POPQ BP
	RET
