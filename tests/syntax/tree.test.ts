import { describe, expect, test } from 'vitest';
import { parseText } from '../support/syntax';

function items(text) {
  const { unit, diagnostics } = parseText(text);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return unit.items;
}
const statements = (text, before = '') => items(`${before} void f(void) {\n${text}\n}`).at(-1).body.items;
const kinds = (nodes) => nodes.map((node) => node.pragma ?? node.kind);

function shape(node) {
  const parts = {
    identifier: () => node.name,
    integer: () => node.value,
    parenthesised: () => shape(node.operand),
    binary: () => `(${shape(node.left)} ${node.operator} ${shape(node.right)})`,
    assignment: () => `(${shape(node.target)} ${node.operator ?? ''}= ${shape(node.value)})`,
    conditional: () => `(${shape(node.condition)} ? ${shape(node.then)} : ${shape(node.otherwise)})`,
    unary: () => `(${node.operator}${shape(node.operand)})`,
    index: () => `${shape(node.array)}[${shape(node.index)}]`,
    member: () => `${shape(node.object)}.${node.member.text}`,
    call: () => `${shape(node.callee)}(${node.arguments.map(shape)})`,
  };
  return parts[node.kind]?.() ?? `${node.kind}<${node.operand ? shape(node.operand) : ''}>`;
}

test.each([
  ['a - b - c * d << 1', '(((a - b) - (c * d)) << 1)'],
  ['a || b && c | d ^ e & f == g < h', '(a || (b && (c | (d ^ (e & (f == (g < h)))))))'],
  ['a = b += c ? d : e ? f : g', '(a = (b += (c ? d : (e ? f : g))))'],
  ['-*p[1].q++', '(-(*increment<p[1].q>))'],
  ['(T) - x', 'cast<(-x)>'],
  ['(t) - x', '(t - x)'],
  ['(v, T[])[1]', 'reinterpret<v>[1]'],
  ['(v, t[1])', 'comma<>'],
  ['sizeof (T) * 2', '(sizeof<typeName<>> * 2)'],
  ['sizeof (t)[0]', 'sizeof<t[0]>'],
  ['client ? server : interface(unsafe, alias)', '(client ? server : interface(unsafe,alias))'],
])('%s', (text, expected) => {
  expect(shape(statements(`${text};`, 'typedef int T;')[0].expression)).toBe(expected);
});

describe('typedef names', () => {
  const typedef = 'typedef int T;';
  test('follow scope', () => {
    const [outer, block, again] = statements('T * p; { int T = 1, u = (T) - 1; T * p; } T * q;', typedef);
    expect(kinds([outer, ...block.items, again])).toEqual(['declaration', 'declaration', 'expression', 'declaration']);
    expect(block.items[0].declarators[1].initialiser.kind).toBe('binary');
  });

  test.each([
    'for (int T = 0; T * 2; ) T * p;',
    'c :> int T;',
    'select { case c :> int T: T * p; break; }',
    'par (int T = 0; T < 2; T++) g(T);',
    '{ enum { T }; T * p; }',
    'void g(int T);',
    'struct s { int T; };',
  ])('come back after %s', (text) => expect(statements(`${text} T * p;`, typedef).at(-1).kind).toBe('declaration'));

  test('may be hidden by a parameter, as clock may', () => {
    expect(kinds(items('void f(int clock) { clock * 2; } clock c;')[0].body.items)).toEqual(['expression']);
  });
});

test.each([
  ['int *a[2][3]', 'pointer array array'],
  ['int (&?a)[n]', '? array reference'],
  ['int *unsafe (*f(void))[2]', 'pointer array pointer parameters'],
  ['chanend ?a[]', '? array'],
])('the declarator of %s', (text, expected) => {
  const { declarator } = items(`${text};`)[0].declarators[0];
  expect([...(declarator.nullable ? ['?'] : []), ...kinds(declarator.derivations)].join(' ')).toBe(expected);
});

test('an else goes with the nearest if', () => {
  const [outer] = statements('if (a) if (b) x; else if (c) y; else z;');
  expect(outer.otherwise).toBeUndefined();
  expect(outer.then.otherwise.otherwise.expression.name).toBe('z');
});

test('input and output', () => {
  const [input, output, multiple] = statements(
    'p @ t when pinseq(1) :> >> x @ int s; p <: >> y @ s; {a[0], void} += g();',
  );
  expect(input).toMatchObject({
    time: { name: 't' },
    shift: true,
    timestamp: { kind: 'parameter' },
    predicate: { kind: 'call' },
  });
  expect(output).toMatchObject({ kind: 'output', shift: true, value: { name: 'y' }, timestamp: { name: 's' } });
  expect([multiple.operator, ...kinds(multiple.targets)]).toEqual(['+', 'index', 'void']);
});

test('the events of a select', () => {
  const [{ cases }] = statements(`select {
    case (int i = 0; i < 2; i++) (int) on_[i] => c[i] :> int _: break;
    case c[int k] :> x: break;
    case slave { c :> x; }: break;
    case handler(c): break;
    case cases(c);
    [[independent_guard]] case ready => ends[unsigned k].get(int a[n], unsigned n) -> {int b, int d}: break;
    a ? b : d => default: break;
  }`);
  expect(cases.map(({ event }) => event.kind).join(' ')).toBe(
    'inputEvent inputEvent transaction call selectFunction interfaceEvent default',
  );
  expect(cases.map(({ guard }) => guard?.kind)).toEqual([
    'cast',
    ...Array(4).fill(undefined),
    'identifier',
    'conditional',
  ]);
  expect([
    shape(cases[5].event.end),
    cases[5].event.binder.declarator.name.text,
    cases[5].event.results.length,
  ]).toEqual(['ends[k]', 'k', 2]);
});

test('pragmas join the nearest list', () => {
  const [conditional, choice, select, , moved] = statements(`
    #define N 2 + 2
    if (x)
    #pragma loop unroll N
      while (x);
    switch (x) { case 1: x++;
    #pragma fallthrough
    default: break; }
    select {
    #pragma ordered
    case a :> x: break;
    #pragma xta endpoint "second"
    case b :> x: break; }
    x = 1 +
    #pragma xta label "late"
      2;`);
  expect(kinds(conditional.then.items)).toEqual(['loop unroll', 'while']);
  expect(shape(conditional.then.items[0].count)).toBe('(2 + 2)');
  expect(kinds(choice.cases[0].body)).toEqual(['expression', 'fallthrough']);
  expect([select.pragmas, select.cases[0].body, select.cases[1].pragmas].map(kinds)).toEqual([
    ['ordered'],
    ['break'],
    ['xta endpoint'],
  ]);
  expect(moved.text).toBe('late');
});

test('long chains and deep nests are within the limits', () => {
  expect(statements(`if (a) x; ${'else if (a) x; '.repeat(10_000)}`)).toHaveLength(1);
  expect(statements(`x = 1${' + 1'.repeat(10_000)}; x = ${'a ? b : '.repeat(10_000)} c;`)).toHaveLength(2);
  expect(
    statements(`${'if (a) {'.repeat(256)} x = ${'('.repeat(256)}1${')'.repeat(256)}; ${'}'.repeat(256)}`),
  ).toHaveLength(1);
});
