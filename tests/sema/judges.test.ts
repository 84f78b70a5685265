// Type strings, layout and constant folding, against clang's XCore target.

import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { typeString } from '../../src/sema/type-string';
import { describeWith } from '../support/judges';
import { analysed } from './support';

const clang = (text) =>
  execFileSync('clang-19', ['-target', 'xcore', '-w', '-S', '-emit-llvm', '-o', '-', '-xc', '-'], {
    input: text,
  }).toString();

function ours(text) {
  const { unit, errors } = analysed(`extern "C" {\n${text}\n}`, {}, true);
  expect(errors.map(({ message }) => message)).toEqual([]);
  return unit;
}

/** Each expression becomes the initialiser of an `unsigned long long`. */
function expectSameValues(declarations, expressions) {
  const text =
    declarations + expressions.map((expression, index) => `unsigned long long v${index} = ${expression};`).join('\n');
  const theirs = [...clang(text).matchAll(/^@v\d+ = .*global i64 (-?\d+)/gm)].map(([, value]) =>
    BigInt.asUintN(64, BigInt(value)),
  );
  const values = ours(text).variables.map(({ initializer }) => initializer[0].value.value);
  const labelled = (list) => list.map((value, index) => `${expressions[index]} = ${value}`);
  expect(theirs).toHaveLength(expressions.length);
  expect(labelled(values)).toEqual(labelled(theirs));
}

describeWith('clang-19', 'agreement with clang', () => {
  test('type strings', () => {
    const text = `
      enum e { b = 1, a = -1, a1 = 7, B } e1; enum { z } e2; volatile enum e e3;
      struct s { const int a; struct s *next; char c[2][3]; } s1; const struct s s2 = {0};
      struct m; struct n { struct m *m; } n1; struct m { struct n n, *p; } m1; struct hidden *h1;
      union u { int b; char a; struct { short k; }; long a_; } u1; typedef struct { float q; } t; t t1;
      const int table[2][3] = {{0}}; extern unsigned short open[]; int *volatile const p1 = 0; int (*p2)[4];
      _Bool b1; long double d1; double d2; signed char c1; unsigned long long l1; unsigned long l2; void *p3;
      int f(const int a, const char *b, ...) { return open[0]; }
      void g(void) {}
      struct s h(int a[], t b[][2], void (*c)(long long)) { return s1; }`;
    const emitted = clang(text).matchAll(/!\{ptr @(\w+), !"(.*)"\}/g);
    const { variables, functions } = ours(text.replace('return s1', 'for (;;)'));
    expect(Object.fromEntries([...variables, ...functions].map(({ name, type }) => [name, typeString(type)]))).toEqual(
      Object.fromEntries([...emitted].map(([, name, string]) => [name, string])),
    );
  });

  test('layout', () => {
    const member = fc.tuple(
      fc.constantFrom('char', 'short', 'int', 'long long', 'double', 'void *', 'earlier'),
      fc.constantFrom('', '', '[3]'),
    );
    const record = fc.tuple(
      fc.constantFrom('struct', 'struct', 'union'),
      fc.array(member, { minLength: 1, maxLength: 4 }),
    );
    const records = fc.sample(record, { seed: 1, numRuns: 40 });
    const declarations = records.map(([keyword, members], index) => {
      const fields = members.map(
        ([type, suffix], at) => `${type === 'earlier' ? `t${index >> 1}` : type} m${at}${suffix};`,
      );
      return `typedef ${keyword} { ${fields.join(' ')} } t${index + 1};\n`;
    });
    expectSameValues(
      `typedef char t0;\n${declarations.join('')}`,
      records.flatMap(([, members], index) => [
        `sizeof(t${index + 1})`,
        `__alignof__(t${index + 1})`,
        ...members.map((_, at) => `__builtin_offsetof(t${index + 1}, m${at})`),
      ]),
    );
  });

  test('integer constants', () => {
    const literal = fc.constantFrom(
      ..."0 1 7 200 0x7fffffff 0x80000000 0xffffffff 3u 5L 9ul 70000 0x123456789 1LL 0xffffffffffffffff 2ull 'a'".split(
        ' ',
      ),
    );
    const types = [
      'char',
      'signed char',
      'short',
      'unsigned short',
      'int',
      'unsigned',
      'long',
      'long long',
      'unsigned long long',
      '_Bool',
    ];
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        literal,
        fc
          .tuple(fc.constantFrom('-', '~', '!', '+', 'sizeof', ...types.map((type) => `(${type})`)), tie('expression'))
          .map(([operator, a]) => `${operator}(${a})`),
        fc
          .tuple(tie('expression'), fc.constantFrom(...'+ - * & | ^ < >= == && ||'.split(' ')), tie('expression'))
          .map(([a, operator, b]) => `(${a}) ${operator} (${b})`),
        fc
          .tuple(tie('expression'), fc.constantFrom('/', '%'), tie('expression'))
          .map(([a, operator, b]) => `(${a}) ${operator} (((${b}) | 2) & ~1)`),
        fc
          .tuple(tie('expression'), fc.constantFrom('<<', '>>'), fc.nat(31))
          .map(([a, operator, count]) => `(${a}) ${operator} ${count}`),
        fc
          .tuple(tie('expression'), tie('expression'), tie('expression'))
          .map(([a, b, c]) => `(${a}) ? +(${b}) : (${c})`),
      ),
    }));
    expectSameValues('', fc.sample(expression, { seed: 2, numRuns: 600 }));
  });

  test('floating constants', () =>
    expectSameValues('', [
      '(int)-2.9',
      '100 * 0.5',
      '(1.0f / 3) * 3e9',
      '(1.0 / 3) * 3e15',
      '0.1f + 0.2f == 0.3f',
      '0.1 + 0.2 == 0.3',
      '(float)16777217',
      '(float)0x4000004000000001LL',
      '(double)0xfffffffffffff7ffULL',
      '(_Bool)0.5 + !0.0',
      'sizeof(1.0f + 1LL) + sizeof(1 ? 1.0f : 2.0)',
    ]));
});
