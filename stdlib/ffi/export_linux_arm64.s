// C functions, in C's convention. All but the last may be called in a signal handler.
// Nothing here may need R27, which Go's assembler takes for scratch and C's callers expect back.

#include "go_asm.h"
#include "textflag.h"

// A frame has the link, and then a struct sigaction.
#define FRAME (16+const_linuxActionSize+8)

#define ADDRESS(variable, function) \
	DATA variable(SB)/8, $function(SB) \
	GLOBL variable(SB), NOPTR|RODATA, $8

ADDRESS(·sigactionOnStack, sigaction<>)
ADDRESS(·signalOnStack, signal<>)
ADDRESS(·sysvSignalOnStack, sysvSignal<>)
ADDRESS(·asDouble, double<>)

// int sigaction(int number, const struct sigaction *action, struct sigaction *old)
TEXT sigaction<>(SB), NOSPLIT|NOFRAME, $0
	STP.W (R29, R30), -FRAME(RSP)
	CBZ   R1, call
	ADD   $16, RSP, R11
	MOVD  $const_linuxActionSize, R9

copy:
	SUB   $8, R9
	MOVD  (R1)(R9), R10
	MOVD  R10, (R11)(R9)
	CBNZ  R9, copy
	MOVD  R11, R1
	MOVWU const_linuxActionFlags(R1), R10
	ORR   $const_linuxOnStack, R10
	MOVW  R10, const_linuxActionFlags(R1)

call:
	MOVD  $·realSigaction(SB), R9
	MOVD  (R9), R9
	CALL  (R9)
	LDP.P FRAME(RSP), (R29, R30)
	RET

// sighandler_t signal(int number, sighandler_t handler)
TEXT signal<>(SB), NOSPLIT|NOFRAME, $0
	MOVD $const_bsdFlags, R2
	B    install<>(SB)

TEXT sysvSignal<>(SB), NOSPLIT|NOFRAME, $0
	MOVD $const_sysvFlags, R2
	B    install<>(SB)

// sighandler_t install(int number, sighandler_t handler, int flags)
TEXT install<>(SB), NOSPLIT|NOFRAME, $0
	STP.W (R29, R30), -FRAME(RSP)
	ADD   $16, RSP, R11
	MOVD  $const_linuxActionSize, R9

zero:
	SUB   $8, R9
	MOVD  ZR, (R11)(R9)
	CBNZ  R9, zero
	MOVD  R1, (R11)
	MOVW  R2, const_linuxActionFlags(R11)
	MOVD  R11, R1
	MOVD  R11, R2
	CALL  sigaction<>(SB)
	SXTW  R0, R0 // 0, or all ones as SIG_ERR is
	MOVD  16(RSP), R9
	ORR   R9, R0
	LDP.P FRAME(RSP), (R29, R30)
	RET

// double double(uint64_t bits)
TEXT double<>(SB), NOSPLIT|NOFRAME, $0
	FMOVD R0, F0
	RET
