// The hardware's exceptions. Whatever finds a fault throws a trap, and the executor of the thread catches it.

/** The values of the `et` register. */
export const EXCEPTION_TYPES = {
  LINK_ERROR: 1,
  ILLEGAL_PC: 2,
  ILLEGAL_INSTRUCTION: 3,
  ILLEGAL_RESOURCE: 4,
  LOAD_STORE: 5,
  ILLEGAL_PS: 6,
  ARITHMETIC: 7,
  ECALL: 8,
  RESOURCE_DEP: 9,
  KCALL: 15,
} as const;

type ExceptionName = keyof typeof EXCEPTION_TYPES;

/** Not an `Error`: a program may take thousands of these, and none needs the host's stack. */
export class Trap {
  constructor(
    readonly exception: ExceptionName,
    /** The value of the `ed` register. */
    readonly data: number,
    /** The cause, in words for the user. */
    readonly cause: string,
  ) {}
}

export function divisionTrap(divisor: number): Trap {
  return new Trap(
    'ARITHMETIC',
    0,
    divisor === 0 ? 'division by zero' : 'the result of a division does not fit in a word',
  );
}

export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16)}`;
}
