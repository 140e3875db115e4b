// C functions, in C's convention. All but the last may be called in a signal handler.

#include "go_asm.h"
#include "textflag.h"

#define ADDRESS(variable, function) \
	DATA variable(SB)/8, $function(SB) \
	GLOBL variable(SB), NOPTR|RODATA, $8

ADDRESS(·sigactionOnStack, sigaction<>)
ADDRESS(·signalOnStack, signal<>)
ADDRESS(·sysvSignalOnStack, sysvSignal<>)
ADDRESS(·asDouble, double<>)

// int sigaction(int number, const struct sigaction *action, struct sigaction *old)
TEXT sigaction<>(SB), NOSPLIT|NOFRAME, $0
	SUBQ  $const_linuxActionSize, SP // which also aligns it
	TESTQ SI, SI
	JZ    call
	MOVL  $const_linuxActionSize, CX

copy:
	MOVQ -8(SI)(CX*1), AX
	MOVQ AX, -8(SP)(CX*1)
	SUBL $8, CX
	JNZ  copy
	MOVQ SP, SI
	ORL  $const_linuxOnStack, const_linuxActionFlags(SI)

call:
	MOVQ ·realSigaction(SB), AX
	CALL AX
	ADDQ $const_linuxActionSize, SP
	RET

// sighandler_t signal(int number, sighandler_t handler)
TEXT signal<>(SB), NOSPLIT|NOFRAME, $0
	MOVL $const_bsdFlags, DX
	JMP  install<>(SB)

TEXT sysvSignal<>(SB), NOSPLIT|NOFRAME, $0
	MOVL $const_sysvFlags, DX
	JMP  install<>(SB)

// sighandler_t install(int number, sighandler_t handler, int flags)
TEXT install<>(SB), NOSPLIT|NOFRAME, $0
	SUBQ $const_linuxActionSize, SP
	MOVL $const_linuxActionSize, CX

zero:
	MOVQ $0, -8(SP)(CX*1)
	SUBL $8, CX
	JNZ  zero
	MOVQ SI, (SP)
	MOVQ SP, SI
	MOVL DX, const_linuxActionFlags(SI)
	MOVQ SP, DX
	CALL sigaction<>(SB)
	MOVLQSX AX, AX // 0, or all ones as SIG_ERR is
	ORQ  (SP), AX
	ADDQ $const_linuxActionSize, SP
	RET

// double double(uint64_t bits)
TEXT double<>(SB), NOSPLIT|NOFRAME, $0
	MOVQ DI, X0
	RET
