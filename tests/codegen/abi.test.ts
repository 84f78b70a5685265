// Calls between XC and clang's C, both ways, with seeded random signatures. Each callee compares its arguments, and each
// caller its result, with the values that the generator chose. ABI_SEEDS=first-last runs more.

import { expect, test } from 'vitest';
import { describeWith } from '../support/judges';
import { simulated } from '../support/toolchain';
import { randomChoices, seedsFrom } from './random';

const FUNCTIONS = 12;

const hex = (word) => (word >>> 0).toString(16).padStart(8, '0');
const scalars = {
  char: ({ below }) => `${below(256)}`,
  'signed char': ({ below }) => `${below(256) - 128}`,
  short: ({ below }) => `${below(65536) - 32768}`,
  'unsigned short': ({ below }) => `${below(65536)}`,
  int: ({ word }) => `${word() >> 1}`,
  unsigned: ({ word }) => `0x${hex(word())}u`,
  'long long': ({ word }) => `-0x${hex(word() >>> 1)}${hex(word())}ll`,
  'unsigned long long': ({ word }) => `0x${hex(word())}${hex(word())}ull`,
  float: ({ below }) => `${below(1000)}.5f`,
  double: ({ word }) => `${word()}.25`,
};
const promoted = ['int', 'unsigned', 'long long', 'double'];

/** A value: its type, its initialiser, and the text that each of its parts must equal. */
function scalar(random, type = random.pick(Object.keys(scalars))) {
  const text = scalars[type](random);
  return { type, initialiser: text, parts: [['', text]] };
}

function aggregate(type, members, pathOf) {
  return {
    type,
    initialiser: `{${members.map(({ initialiser }) => initialiser).join(', ')}}`,
    parts: members.flatMap(({ parts }, index) => parts.map(([path, text]) => [pathOf(index) + path, text])),
  };
}

function value(random, structures, depth = 0) {
  if (depth > 1 || random.chance(75)) return scalar(random);
  const members = Array.from({ length: 1 + random.below(4) }, () => value(random, structures, depth + 1));
  const type = `struct s${structures.length}`;
  structures.push(`${type} { ${members.map((member, index) => `${member.type} m${index};`).join(' ')} };`);
  return aggregate(type, members, (index) => `.m${index}`);
}

function parameter(random, structures, isLast) {
  const kind = isLast ? 'value' : random.pick(['value', 'value', 'value', 'value', 'reference', 'array']);
  if (kind !== 'array') return { kind, suffix: '', ...value(random, structures) };
  const { type } = scalar(random);
  const elements = Array.from({ length: 1 + random.below(3) }, () => scalar(random, type));
  return { kind, suffix: `[${elements.length}]`, ...aggregate(type, elements, (index) => `[${index}]`) };
}

function signature(random, name, structures) {
  const isVariadic = random.chance(25);
  const count = random.below(9) + +isVariadic;
  const parameters = Array.from({ length: count }, (_, index) =>
    isVariadic && index === count - 1
      ? { kind: 'value', suffix: '', ...scalar(random, 'int') }
      : parameter(random, structures),
  );
  const rest = isVariadic
    ? Array.from({ length: random.below(6) }, () => scalar(random, random.pick(promoted)))
    : undefined;
  return { name, parameters, rest, result: random.chance(85) ? value(random, structures) : undefined };
}

const compare = (name, { parts }) => parts.map(([path, text]) => `verdict(${name}${path} == ${text});`).join(' ');

function header({ name, parameters, rest, result }, isC) {
  const declared = parameters.map(
    ({ kind, type, suffix }, index) => `${type} ${kind === 'reference' ? (isC ? '*' : '&') : ''}p${index}${suffix}`,
  );
  return `${result?.type ?? 'void'} ${name}(${[...declared, ...(rest ? ['...'] : [])].join(', ') || 'void'})`;
}

/** It also overwrites the structures that it was given by value, which the caller must not see. */
function callee(fn, isC) {
  const { parameters, rest, result } = fn;
  const lines = parameters.map((each, index) => {
    const isStructure = each.kind === 'value' && each.type.startsWith('struct');
    const name = isC && each.kind === 'reference' ? `(*p${index})` : `p${index}`;
    return `${compare(name, each)} ${isStructure ? `${name}${each.parts[0][0]} = 77; ${compare(name, { parts: [[each.parts[0][0], 77]] })}` : ''}`;
  });
  if (rest) {
    const taken = rest.map((each) => compare(`va_arg(list, ${each.type})`, each));
    lines.push(`{ va_list list; va_start(list, p${parameters.length - 1});`, ...taken, 'va_end(list); }');
  }
  if (result) lines.push(`{ ${result.type} result = ${result.initialiser}; return result; }`);
  return `${header(fn, isC)} {\n${lines.join('\n')}\n}`;
}

function call({ name, parameters, rest = [], result }, isC) {
  const locals = parameters.map(
    ({ type, suffix, initialiser }, index) => `${type} a${index}${suffix} = ${initialiser};`,
  );
  const args = parameters.map(({ kind }, index) => `${isC && kind === 'reference' ? '&' : ''}a${index}`);
  const invocation = `${name}(${[...args, ...rest.map(({ type, initialiser }) => `(${type})${initialiser}`)].join(', ')});`;
  const outcome = result ? `${result.type} r = ${invocation} ${compare('r', result)}` : invocation;
  return `{ ${locals.join(' ')}\n${outcome}\n${parameters.map((each, index) => compare(`a${index}`, each)).join(' ')} }`;
}

function program(seed) {
  const random = randomChoices(seed);
  const structures = [];
  const [inXc, inC] = ['x', 'c'].map((prefix) =>
    Array.from({ length: FUNCTIONS / 2 }, (_, index) => signature(random, `${prefix}${index}`, structures)),
  );
  const file = (own, theirs, isC) =>
    [
      '#include <stdarg.h>',
      ...structures,
      'void verdict(int holds); void from_c(void); void from_xc(void);',
      ...theirs.map((fn) => `${header(fn, isC)};`),
      ...own.map((fn) => callee(fn, isC)),
      `void from_${isC ? 'c' : 'xc'}(void) {\n${theirs.map((fn) => call(fn, isC)).join('\n')}\n}\n`,
    ].join('\n');
  const files = { 'one.xc': file(inXc, inC, false), 'two.c': file(inC, inXc, true) };
  const comparisons = Object.values(files).join('').split('verdict(').length - 3;
  const main = `#include <print.h>
    void from_c(void); void from_xc(void);
    void verdict(int holds) { printchar(holds ? '.' : 'F'); }
    int main(void) { from_c(); from_xc(); return 0; }`;
  return { files: { ...files, 'main.xc': main }, comparisons };
}

describeWith('clang-19', 'the ABI against clang', () => {
  test.for(seedsFrom(process.env.ABI_SEEDS ?? '1-6'))('signatures %i', async (seed) => {
    const { files, comparisons } = program(seed);
    const level = ['-O0', '-O2', '-Os'][seed % 3];
    const outcome = await simulated([level, '-w', ...Object.keys(files)], files);
    expect(outcome).toEqual({ status: 0, stdout: '.'.repeat(comparisons), stderr: '' });
  });
});
