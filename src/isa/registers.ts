// Register numbers and names. 0 to 11 are the general registers; a few instructions can also name the other four.

export const R11 = 11;
export const CP = 12;
export const DP = 13;
export const SP = 14;
export const LR = 15;

// prettier-ignore
export const registerNames: readonly string[] = [
  'r0', 'r1', 'r2', 'r3', 'r4', 'r5', 'r6', 'r7', 'r8', 'r9', 'r10', 'r11', 'cp', 'dp', 'sp', 'lr',
];
