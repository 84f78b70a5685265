// The parser sees each token as a small number. The grammar's words and punctuators take the numbers after these.

export const fixedKinds = { end: 0, name: 1, typedefName: 2, number: 3, character: 4, string: 5, stray: 6 } as const;

export const FIRST_SPELT_KIND = 7;
