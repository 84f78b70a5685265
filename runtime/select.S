// Selects that call the select functions of other files (ABI section 10). src/ir/select-runtime.ts describes the
// lists, records and tokens.
//
// Events are enabled while the functions are being called, so one may arrive at any instruction, with any values
// in the registers and the stack pointer. Each thread therefore records the frame of its innermost select, from
// which everything is restored.

#define EVENTS 1
#define IDLE 0
#define HANDLED 1

// The frame of __xc_select, after the saved r4 to r10.
#define BLOCKING 8
#define OUTER_FRAME 9
#define FALLBACK 10
#define FRAME_WORDS 11

// A descriptor.
#define ENABLE 0
#define HANDLE 1
#define ARGUMENT_WORDS 2
#define RECORD_WORDS 3
#define LIST_WORDS 4

// A record. Its first word is the link slot of the functions that run below it.
#define DESCRIPTOR 1
#define CONTINUATION 2
#define ARGUMENTS 4

#define EXPORT(name, words) .globl name; .globl name.nstackwords; .set name.nstackwords, words; name:
#define INNERMOST_FRAME(register) get r11, id; ldaw register, dp[frames]; ldw register, register[r11]

        .section .dp.bss, "awd", @nobits
        .align 4
frames: .space 32

        .text
        .align 2
EXPORT(__xc_select, FRAME_WORDS + 4)
        entsp FRAME_WORDS
        stw r4, sp[1]
        stw r5, sp[2]
        stw r6, sp[3]
        stw r7, sp[4]
        stw r8, sp[5]
        stw r9, sp[6]
        stw r10, sp[7]
        stw r2, sp[BLOCKING]
        ldc r2, 0
        stw r2, sp[FALLBACK]
        get r11, id
        ldaw r3, dp[frames]
        ldw r2, r3[r11]
        stw r2, sp[OUTER_FRAME]
        ldaw r8, sp[0]
        stw r8, r3[r11]
        mov r4, r0
        mov r5, r1
        ldap r11, handled
        mov r7, r11
        clre
        bl enable_list
        ldw r11, r8[FALLBACK]
        ldw r0, r8[BLOCKING]
        bt r11, fall_back
        waitet r0
        clrsr EVENTS
        ldc r0, IDLE
        bu leave
fall_back:
        clrsr EVENTS
        bu run_case

        .globl __xc_select_own_event
__xc_select_own_event:
        get r11, ed
        zext r11, 16
        mov r0, r11
        bu leave
handled:
        ldc r0, HANDLED
leave:
        INNERMOST_FRAME(r1)
        set sp, r1
        ldaw r1, dp[frames]
        ldw r2, sp[OUTER_FRAME]
        stw r2, r1[r11]
        ldw r4, sp[1]
        ldw r5, sp[2]
        ldw r6, sp[3]
        ldw r7, sp[4]
        ldw r8, sp[5]
        ldw r9, sp[6]
        ldw r10, sp[7]
        retsp FRAME_WORDS

// An environment value has only 16 bits; the rest of the address is that of all memory.
        .globl __xc_select_function_event
__xc_select_function_event:
        get r11, ed
        zext r11, 16
        ldaw r0, dp[0]
        mkmsk r1, 16
        andnot r0, r1
        or r11, r11, r0
run_case:
        ldw r0, r11[0]
        ldw r1, r11[1]
        set sp, r0
        ldw r2, sp[DESCRIPTOR]
        ldw r2, r2[HANDLE]
        bla r2
        eq r1, r0, HANDLED
        bf r1, leave
        ldw r1, sp[CONTINUATION]
        bau r1

// Enables the entries from r4 up to r5, giving r7 to each function as its continuation. Returns with events
// enabled and sp below the functions' records. Uses r6.
enable_list:
        ldaw r6, sp[0]
        stw lr, sp[0]
        extsp 1
        setsr EVENTS
next_entry:
        eq r0, r4, r5
        bf r0, read_entry
        ldw r0, r6[0]
        bau r0
read_entry:
        ldw r11, r4[0]
        ldw r0, r4[1]
        add r4, r4, 8
        bt r11, not_resource
        eeu res[r0]
        bu next_entry
not_resource:
        eq r1, r11, 1
        bf r1, call_function
        INNERMOST_FRAME(r1)
        ldw r2, r1[FALLBACK]
        bt r2, next_entry
        stw r0, r1[FALLBACK]
        bu next_entry
// Pushes all the arguments and the continuation, then pops the first four words into registers.
call_function:
        ldaw r1, sp[0]
        ldaw r1, r1[-r0]
        ldaw r1, r1[-4]
        stw r7, r1[r0]
        mov r2, r4
        ldaw r4, r4[r0]
push_argument:
        bf r0, pushed
        sub r0, r0, 1
        ldw r3, r2[r0]
        stw r3, r1[r0]
        bu push_argument
pushed:
        ldaw r0, r1[3]
        set sp, r0
        ldw r0, r1[0]
        ldw r2, r1[2]
        ldw r3, r1[3]
        ldw r1, r1[1]
        bla r11
        bu next_entry

// Where a select function goes when it is called in enabling mode, with its descriptor in r11.
EXPORT(__xc_select_enter, 0)
        clrsr EVENTS
        stw r3, sp[0]
        extsp 9
        stw r0, sp[6]
        stw r1, sp[7]
        stw r2, sp[8]
        stw lr, sp[5]
        stw r4, sp[0]
        stw r5, sp[1]
        stw r6, sp[2]
        stw r7, sp[3]
        stw r8, sp[4]
        ldaw r8, sp[0]
        ldw r0, r11[LIST_WORDS]
        ldaw r4, r8[-r0]
        ldw r0, r11[RECORD_WORDS]
        ldaw r0, r8[-r0]
        set sp, r0
        stw r11, sp[DESCRIPTOR]
        ldw r1, r11[ARGUMENT_WORDS]
        ldaw r2, r8[6]
        ldw r7, r2[r1]
        stw r7, sp[CONTINUATION]
        ldaw r5, sp[ARGUMENTS]
keep_argument:
        bf r1, kept
        sub r1, r1, 1
        ldw r3, r2[r1]
        stw r3, r5[r1]
        bu keep_argument
kept:
        ldw r1, r11[ENABLE]
        bla r1
        mov r5, r0
        bl enable_list
        mov r0, r8
        ldw r4, r0[0]
        ldw r5, r0[1]
        ldw r6, r0[2]
        ldw r7, r0[3]
        ldw r8, r0[4]
        ldw r0, r0[5]
        bau r0
