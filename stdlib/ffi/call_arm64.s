//go:build linux || darwin || windows

#include "go_asm.h"
#include "textflag.h"

#define INTEGER(i) ((const_recordIntegers+i)*8)(R19)
#define FLOAT(i) ((const_recordFloats+i)*8)(R19)

DATA ·trampoline(SB)/8, $callRecord<>(SB)
GLOBL ·trampoline(SB), NOPTR|RODATA, $8

// void callRecord(uint64_t *record), in C's convention and on C's stack.
// Nothing here may need R27, which Go's assembler takes for scratch and C's callers expect back.
TEXT callRecord<>(SB), NOSPLIT|NOFRAME, $0
	STP.W (R29, R30), -32(RSP)
	MOVD  R19, 16(RSP)
	MOVD  RSP, R29
	MOVD  R0, R19

	MOVD (const_recordStackCount*8)(R19), R9
	SUB  R9<<3, R29, R11
	AND  $~15, R11
	MOVD R11, RSP
	ADD  $(const_recordStack*8), R19, R12

copy:
	SUBS $1, R9
	BMI  call
	MOVD (R12)(R9<<3), R10
	MOVD R10, (R11)(R9<<3)
	B    copy

call:
	LDP   INTEGER(0), (R0, R1)
	LDP   INTEGER(2), (R2, R3)
	LDP   INTEGER(4), (R4, R5)
	LDP   INTEGER(6), (R6, R7)
	MOVD  (const_recordResultAddress*8)(R19), R8
	FLDPD FLOAT(0), (F0, F1)
	FLDPD FLOAT(2), (F2, F3)
	FLDPD FLOAT(4), (F4, F5)
	FLDPD FLOAT(6), (F6, F7)
	MOVD  (const_recordTarget*8)(R19), R9
	CALL  (R9)

	STP   (R0, R1), INTEGER(0)
	FSTPD (F0, F1), FLOAT(0)
	FSTPD (F2, F3), FLOAT(2)
	MOVD  R29, RSP
	MOVD  16(RSP), R19
	LDP.P 32(RSP), (R29, R30)
	RET
