// The rules across files. Each file is compiled apart, so that the linker has only the objects.

import { expect, test } from 'vitest';
import { interpreted, xcc } from '../support/toolchain';

const compiled = new Map();

async function linked(sources, level = '-O0') {
  const objects = {};
  for (const [path, text] of Object.entries(sources)) {
    const flags = ['-c', level, '-w', '-target=XC-1A', path, '-o', `${path}.o`];
    if (!compiled.has(level + text)) compiled.set(level + text, await xcc(flags, { [path]: text }));
    const built = compiled.get(level + text);
    expect(built.stderr).toBe('');
    objects[`${path}.o`] = built.written.get(`${path}.o`);
  }
  return xcc([...Object.keys(objects), '-target=XC-1A'], objects);
}

const other = `#include <xs1.h>
extern tileref tile[4];
static int hits; int table[4], owned; int *movable owner = &owned;
on tile[1]: port far = XS1_PORT_1A; port near = XS1_PORT_1B;
static void add(void) { hits++; }
void bump(void) { add(); }
int count(void) { return hits; }
int next(void) { return ++table[0]; }
int second(void) { return table[1]; }
static void set(int &x) { x = 1; }
int change(int &x) { set(x); return 1; }
int look(int &x) { return x + table[2]; }
void drive(void) { far <: 1; }
int sample(void) { int x; near :> x; return x; }
void sends(chanend c, int n) { while (n--) c <: n; } void maybe(chanend c, int n) { if (n) c <: n; }
void relays(chanend c[2]) { sends(c[1], 2); }
void forks(void) { chan c; par { c <: 1; c :> int x; } }`;

const main = (body, globals = '') => `extern tileref tile[4];
extern int table[], owned; extern port far, near; ${globals}
void bump(void); int count(void); int next(void); int second(void); int change(int &x); int look(int &x);
void drive(void); int sample(void); void forks(void); void sends(chanend, int), maybe(chanend, int), relays(chanend c[2]);
static void add(void) { bump(); }
int main(void) { ${body} return 0; }`;

const guarded = (guard) => `int x = 0; timer t; select { case ${guard} => t :> void: break; }`;
const transaction = (call) => `chan c; par { master { c <: 1; ${call}; } slave { c :> int x; } }`;

test.each([
  ['shared-variable', 'par { add(); count(); }', 'par { count(); count(); next(); second(); }'],
  ['shared-variable', 'par { table[1] = 1; second(); }', 'par { table[3] = 1; second(); }'],
  ['shared-resource', 'par { near <: 1; sample(); }', 'par { bump(); sample(); }'],
  ['unordered-effects', 'return next() + table[0];', 'return next() + second();'],
  ['unordered-effects', 'return table[1]++ + second();', 'return table[0]++ + second();'],
  ['unordered-effects', 'int x = 0; return change(x) + x;', 'int x = 0; return look(x) + x;'],
  ['aliased-global', 'look(table[2]);', 'look(table[1]);'],
  ['guard-effect', guarded('next()'), guarded('second()')],
  ['guard-effect', guarded('change(x)'), guarded('look(x)')],
  ['guard-effect', guarded('sample()'), guarded('count()')],
  ['transaction-channel', transaction('forks()'), transaction('bump()')],
  ['wrong-tile', 'par { on tile[2]: drive(); }', 'par { on tile[1]: drive(); }'],
  ['wrong-tile', 'par { on tile[0]: far <: 1; }', 'par { on tile[1]: far <: 1; }'],
  ['channel-protocol', 'chan c; par { sends(c, 1); maybe(c, 1); }', 'chan c; par { sends(c, 1); c :> int x; }'],
  ['channel-protocol', 'chan c[2]; par { relays(c); c[1] :> char x; }', 'chan c[2]; par { relays(c); c[1] :> int x; }'],
  ['channel-protocol', 'chan c; par { sends(c, 1); bump(); }', 'chan c; par { maybe(c, 0); bump(); }'],
  ['hidden-object', 'return owned;', 'return table[0];'],
])('%s: %s', async (code, wrong, right) => {
  const refused = await linked({ 'main.xc': main(wrong), 'other.xc': other });
  expect(
    refused.diagnostics.map((one) => one.code),
    refused.stderr,
  ).toEqual([code]);
  expect((await linked({ 'main.xc': main(right), 'other.xc': other })).stderr).toBe('');
});

test('one port in two files', async () => {
  const { diagnostics } = await linked({
    'main.xc': main('again <: 1; sample();', 'port again = 0x10000;'),
    'other.xc': other,
  });
  expect(diagnostics.map(({ code }) => code)).toEqual(['duplicate-resource']);
});

test.each(['-O0', '-O3'])('lines and call chains survive %s', async (level) => {
  const { stderr } = await linked({ 'main.xc': main('par { add(); count(); }'), 'other.xc': other }, level);
  expect(stderr).toContain("main.xc:6:24: error: 'hits' is changed in one thread of this par and read in another");
  expect(stderr).toContain('other.xc:5:25: note: changed here, through add -> bump -> add');
  expect(stderr).toContain('other.xc:7:26: note: read here, through count');
});

test("assembly can state its effects with the ABI's directives", async () => {
  const assembly = (directive) => `.text\n.globl poke\n.type poke,@function\npoke: retsp 0\n${directive}\n`;
  const source = 'int g[2]; void poke(void); int main(void) { par { poke(); g[1] = 1; } return 0; }';
  const build = (directive) => linked({ 'main.xc': source, 'poke.S': assembly(directive) });
  expect((await build('.globread poke, g, "poke.S:4"')).stderr).toContain("'g' is changed in one thread");
  expect((await build('.globwrite poke, g, 0, 4, "poke.S:4"')).stderr).toBe('');
  expect((await build('.fact poke, "demand", "hidden"\n.fact poke, "access", 7')).stderr).toBe('');
});

test('the interpreter refuses the same programs', async () => {
  const run = (body) =>
    interpreted(['main.xc', 'other.xc', '-target=XC-1A'], { 'main.xc': main(body), 'other.xc': other });
  await expect(run('par { add(); count(); }')).rejects.toThrow("'hits' is changed in one thread");
  expect((await run('par { add(); second(); }')).status).toBe(0);
});
