// Each case gives exactly the errors listed: one for each mistake, and none that follows from another.

import { expect, test } from 'vitest';
import { locate } from '../../src/source/lines';
import { parseText } from '../support/syntax';

const errors = (text) =>
  parseText(text).diagnostics.map(({ at, message, help }) => {
    const place = at ? `${locate(at).line}:${locate(at).column} ` : '';
    return `${place}${message}${help ? ` (${help})` : ''}`;
  });
const inBody = (text) => `void f(chanend c) {\n${text}\n}\nint after;`;

test.each([
  ['x = 1\ny = 2;', "2:6 expected ';' after this statement"],
  ['int x = 1\nreturn x', "2:10 expected ';' after this declaration", "3:9 expected ';' after this statement"],
  ['do x++; while (x)', "2:18 expected ';' after this statement"],
  ['g(1, 2;\ng(3 4);', "2:7 expected ')' before ';'", "3:5 expected ')' before '4'"],
  ['x = ;\ny = (1 + );', "2:5 expected an expression before ';'", "3:10 expected an expression before ')'"],
  ['if (x { y = 1; } else { y = 2; }\nz = ];', "2:7 expected ')' before '{'", '3:5 expected an expression'],
  ['if x > 1) y = 1; else y = 2;', "2:4 expected '(' before 'x'"],
  ['if (x) a; b; else c;', "2:14 this 'else' has no 'if'"],
  ['for (int i = 0, i < 3; i++) g(i);', "2:19 expected ';' before '<'"],
  ['for (int i = ; i < 3; i++) g(i);', '2:14 expected an initialiser'],
  ['int a[3] = {1 2, 3};\nint b;', "2:15 expected '}' before '2'"],
  ['c >: x;', "2:3 the input operator is ':>', not '>:'"],
  [
    'select { case c :> x break; case c :> y: z = ; break; }',
    "2:22 expected ':' before 'break'",
    '2:46 expected an expr',
  ],
  ['select { case c <: 1: break; }', "2:15 a 'select' case can wait for an input, but not for an output"],
  ['select { x = 1; }', "2:10 expected 'case' or 'default' before 'x'"],
  ['switch (x) { case 1 y = 2; break; case 2: break; }', "2:21 expected ':' before 'y'"],
  ['int in = 1, out;\nin++; out = in + g(in);', "2:5 'in' is a keyword", "2:13 'out' is a keyword"],
  ['unsigned timer;\ntimer t; t :> timer;', "2:10 'timer' is a keyword"],
  ['int port[2], select;\nport[0] = select;', "2:5 'port' is a keyword", "2:14 'select' is a keyword"],
  ['uint32_t a; uint32_t b = (uint32_t)a;', "2:1 unknown type name 'uint32_t' (add '#include <stdint.h>')"],
  ['unsinged x;', "2:1 unknown type name 'unsinged' (did you mean 'unsigned'?)"],
  ['for (size_t i = 0; i < 2; i++);', "2:6 unknown type name 'size_t'"],
  ['x = (byte)y;', "2:6 unknown type name 'byte'"],
  ['c :> byte y;', "2:6 unknown type name 'byte'"],
  ['retrun x;', "2:1 unknown type name 'retrun' (did you mean 'return'?)"],
  ['g(\u201chello\u201d);', '2:3 stray left curly double quote (U+201C) in code'],
  ['x\u00a0= 1;', '2:2 stray no-break space (U+00A0) in code'],
  ['g("open);\nx = 1;', '2:3 this string has no closing "'],
  ["x = L'a';", '2:5 XC has no wide characters'],
  ['x = 09 + 1z;', "2:5 '09' is not a valid number", "2:10 '1z' is not a valid number"],
  ['typedef int T; x = T + 1;', "2:20 expected an expression, but 'T' is the name of a type"],
])('in a function: %j', (text, ...expected) => {
  expect(errors(inBody(text)).map((error, index) => error.slice(0, expected[index]?.length))).toEqual(expected);
});

test.each([
  [
    'void f(void) {\n  if (x) {\n}\nvoid g(void) {}\nvoid h(void) {}',
    '4:1 a function cannot be defined within another',
  ],
  ['void f(void) {\n  x = 1;', "2:9 expected '}' before the end of the file"],
  ['void f(void) {}\n}\nint x;', "2:1 this '}' closes nothing"],
  ['struct s { int a; }\nint main(void) {}', "1:20 expected ';' after this definition"],
  ['struct s { int a\n int b; };', "1:17 expected ';' after this member"],
  ['struct s { int a; };\nvoid f(s &x) { s y; }', "2:8 unknown type name 's' (write 'struct s')"],
  ['void f(const word x, word &y);', "1:14 unknown type name 'word'"],
  ['typedef struct { int a; } 3 T;\nT x;', "1:26 expected ';' after this declaration"],
  ['void f(chanend in, chanend out) { in :> int x; out <: x; }', "1:16 'in' is a keyword", "1:28 'out' is a keyword"],
  ['struct s { int in; }; void f(struct s v) { v.in = 1; }', "1:16 'in' is a keyword"],
  ['out port out = 1;', "1:10 'out' is a keyword"],
  ['int module;', "1:5 'module' is a keyword"],
  ['if (x) y = 1;\nint z;', "1:1 expected a declaration before 'if'"],
  ['int x { 1 }', "1:7 expected ';' before '{'"],
  ['void f(void) { case g(): break; }', "1:16 a case must stand within a 'select'"],
  [`int x = ${'~'.repeat(2000)}1;`, '1:1034 statements or brackets are nested more than 1024 deep'],
  [`int x = 1${'+1'.repeat(50_001)};`, '1:9 this chain of operators'],
])('at file scope, case %#', (text, ...expected) => {
  expect(errors(text).map((error, index) => error.slice(0, expected[index]?.length))).toEqual(expected);
});

test('stops after twenty errors', () => {
  const all = errors(inBody('x = ;\n'.repeat(100)));
  expect([all.length, all.at(-1)]).toEqual([21, 'stopping after 20 syntax errors']);
});

test("a C header may use XC's keywords as names", () => {
  expect(errors('extern "C" { void copy(char *out, const char *in, int port); }\nout port p = 1;')).toEqual([]);
});
