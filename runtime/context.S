// Coroutines for combined and distributed tasks; see src/ir/context-runtime.ts. A suspended context keeps its
// registers on its own stack, and its handle is its stack pointer.

#define SUSPEND(save) \
        entsp 8; \
        stw r4, sp[1]; stw r5, sp[2]; stw r6, sp[3]; stw r7, sp[4]; \
        stw r8, sp[5]; stw r9, sp[6]; stw r10, sp[7]; \
        ldaw r11, sp[0]; \
        stw r11, save[0]

#define EXPORT(name) .globl name; .globl name.nstackwords; .set name.nstackwords, 8; name:

        .text
        .align 2
EXPORT(__xc_context_start)
        SUSPEND(r0)
        set sp, r1
        mov r0, r3
        bau r2

EXPORT(__xc_context_switch)
        SUSPEND(r0)
        set sp, r1
        ldw r4, sp[1]
        ldw r5, sp[2]
        ldw r6, sp[3]
        ldw r7, sp[4]
        ldw r8, sp[5]
        ldw r9, sp[6]
        ldw r10, sp[7]
        retsp 8
