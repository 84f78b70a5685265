// Memory, exceptions, the status register and the processor-state registers.
#ifndef _XS1_KERNEL_H_
#define _XS1_KERNEL_H_

#define XS1_RAM_BASE 0x10000
#define XS1_RAM_SIZE 0x10000
#define XS1_RAM_ADDR_WIDTH 16
#define XS1_ROM_BASE 0xffffc000
#define XS1_ROM_SIZE 0x2000
#define XS1_KEP_ALIGNMENT 0x80
#define XS1_KCALL_ALIGNMENT 0x40

#define XS1_ET_NONE 0
#define XS1_ET_LINK_ERROR 1
#define XS1_ET_ILLEGAL_PC 2
#define XS1_ET_ILLEGAL_INSTRUCTION 3
#define XS1_ET_ILLEGAL_RESOURCE 4
#define XS1_ET_LOAD_STORE 5
#define XS1_ET_ILLEGAL_PS 6
#define XS1_ET_ARITHMETIC 7
#define XS1_ET_ECALL 8
#define XS1_ET_RESOURCE_DEP 9
#define XS1_ET_KCALL 15

#define XS1_SR_EEBLE_SHIFT 0
#define XS1_SR_EEBLE_MASK 0x1
#define XS1_SR_EEBLE_SET(x, v) (((x) & ~0x1) | (((v) & 1) << 0))
#define XS1_SR_IEBLE_SHIFT 1
#define XS1_SR_IEBLE_MASK 0x2
#define XS1_SR_IEBLE_SET(x, v) (((x) & ~0x2) | (((v) & 1) << 1))
#define XS1_SR_INENB_SHIFT 2
#define XS1_SR_INENB_MASK 0x4
#define XS1_SR_INENB_SET(x, v) (((x) & ~0x4) | (((v) & 1) << 2))
#define XS1_SR_ININT_SHIFT 3
#define XS1_SR_ININT_MASK 0x8
#define XS1_SR_ININT_SET(x, v) (((x) & ~0x8) | (((v) & 1) << 3))
#define XS1_SR_INK_SHIFT 4
#define XS1_SR_INK_MASK 0x10
#define XS1_SR_INK_SET(x, v) (((x) & ~0x10) | (((v) & 1) << 4))
#define XS1_SR_SINK_SHIFT 5
#define XS1_SR_SINK_MASK 0x20
#define XS1_SR_SINK_SET(x, v) (((x) & ~0x20) | (((v) & 1) << 5))
#define XS1_SR_WAITING_SHIFT 6
#define XS1_SR_WAITING_MASK 0x40
#define XS1_SR_WAITING_SET(x, v) (((x) & ~0x40) | (((v) & 1) << 6))
#define XS1_SR_FAST_SHIFT 7
#define XS1_SR_FAST_MASK 0x80
#define XS1_SR_FAST_SET(x, v) (((x) & ~0x80) | (((v) & 1) << 7))

#define XS1_PS_RAM_BASE 0xb
#define XS1_PS_VECTOR_BASE 0x10b
#define XS1_PS_XCORE_CTRL0 0x20b
#define XS1_PS_BOOT_CONFIG 0x30b
#define XS1_PS_BOOT_STATUS 0x40b
#define XS1_PS_SECURITY_CONFIG 0x50b
#define XS1_L_PS_RING_OSC_CTRL 0x60b
#define XS1_L_PS_RING_OSC_DATA0 0x70b
#define XS1_L_PS_RING_OSC_DATA1 0x80b
#define XS1_L_PS_RING_OSC_DATA2 0x90b
#define XS1_L_PS_RING_OSC_DATA3 0xa0b

#define XS1_PS_DBG_SSR 0x100b
#define XS1_PS_DBG_SPC 0x110b
#define XS1_PS_DBG_SSP 0x120b
#define XS1_PS_DBG_T_NUM 0x130b
#define XS1_PS_DBG_T_REG 0x140b
#define XS1_PS_DBG_TYPE 0x150b
#define XS1_PS_DBG_DATA 0x160b
#define XS1_PS_DBG_RUN_CTRL 0x180b
#define XS1_PS_DBG_SCRATCH_0 0x200b
#define XS1_PS_DBG_IBREAK_ADDR_0 0x300b
#define XS1_PS_DBG_IBREAK_CTRL_0 0x400b
#define XS1_PS_DBG_DWATCH_ADDR1_0 0x500b
#define XS1_PS_DBG_DWATCH_ADDR2_0 0x600b
#define XS1_PS_DBG_DWATCH_CTRL_0 0x700b
#define XS1_PS_DBG_RWATCH_ADDR1_0 0x800b
#define XS1_PS_DBG_RWATCH_ADDR2_0 0x900b
#define XS1_PS_DBG_RWATCH_CTRL_0 0xa00b

#define XS1_DBG_BUFFER_WORDS 32
#define XS1_DBG_CAUSE_NONE 0
#define XS1_DBG_CAUSE_HOST 1
#define XS1_DBG_CAUSE_DCALL 2
#define XS1_DBG_CAUSE_IBREAK 3
#define XS1_DBG_CAUSE_DWATCH 4
#define XS1_DBG_CAUSE_RWATCH 5
#define XS1_DBG_CMD_ACK 1
#define XS1_DBG_CMD_NACK 2
#define XS1_DBG_CMD_READ 3
#define XS1_DBG_CMD_WRITE 4
#define XS1_DBG_CMD_GETPS 5
#define XS1_DBG_CMD_SETPS 6
#define XS1_DBG_CMD_GETSTATE 7
#define XS1_DBG_CMD_SETSTATE 8
#define XS1_DBG_CMD_CALL 9
#define XS1_DBG_CMD_RFDBG 10
#define XS1_DBG_T_REG_CP_NUM 12
#define XS1_DBG_T_REG_DP_NUM 13
#define XS1_DBG_T_REG_SP_NUM 14
#define XS1_DBG_T_REG_LR_NUM 15
#define XS1_DBG_T_REG_PC_NUM 16
#define XS1_DBG_T_REG_SR_NUM 17
#define XS1_DBG_T_REG_SPC_NUM 18
#define XS1_DBG_T_REG_SSR_NUM 19
#define XS1_DBG_T_REG_ET_NUM 20
#define XS1_DBG_T_REG_ED_NUM 21
#define XS1_DBG_T_REG_SED_NUM 22
#define XS1_DBG_T_REG_KEP_NUM 23
#define XS1_DBG_T_REG_KSP_NUM 24

#endif
