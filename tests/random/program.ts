// A whole random program from a seed. Its file-scope names carry the seed, so that gcc can take many in one file.

import { constant, dialect, Dice, either, expression, integerTypes } from './expressions';
import { block, declaration, fold } from './statements';

function parameterOf(dice, scope) {
  const name = scope.fresh('p');
  const by = dice.pick(['value', 'value', 'reference', 'array']);
  const record = by === 'reference' && dice.chance(30) && scope.record;
  const type = record ? `struct ${record.tag}` : dice.pick(integerTypes);
  const variable = { name, type, by, members: record?.members || undefined, writable: true, local: true };
  if (by === 'value') return { variable, text: `${type} ${name}` };
  if (by === 'array')
    return { variable: { ...variable, dimensions: [`${name}n`] }, text: `${type} ${name}[], int ${name}n` };
  return { variable: { ...variable, name: either(name, `(*${name})`) }, text: `${type} ${either('&', '*')}${name}` };
}

function definition(dice, scope, name, parameters, depth) {
  const inner = {
    ...scope,
    variables: [...scope.variables, ...parameters.map(({ variable }) => variable)],
    mayReturn: true,
  };
  const open = `${dice.pick(['', 'static ', 'static inline '])}${dice.pick(integerTypes)} ${name}(${parameters.map(({ text }) => text).join(', ')}) { unsigned sum = 1;`;
  return { open, body: block(dice, inner, depth), close: `return sum + ${expression(dice, inner, 1)}; }` };
}

/** The program's statements. Some programs index out of bounds, and must then trap having printed the same. */
export function randomProgram(seed) {
  const dice = new Dice(seed);
  let names = 0;
  const fresh = (stem) => `${stem}${names++}`;
  const unique = (stem) => `${fresh(stem)}_${seed}`;
  const members = dice.times(3, 4, (i) => ({
    name: `m${i}`,
    type: dice.pick(integerTypes),
    dimensions: dice.chance(25) ? [3] : undefined,
  }));
  const record = { tag: unique('s'), members };
  const scope = { variables: [], pureFunctions: [], procedures: [], loops: 0, sum: 'sum', fresh, record };
  const program = [
    `struct ${record.tag} { ${members.map((m) => `${m.type} ${m.name}${m.dimensions ? '[3]' : ''};`).join(' ')} };`,
  ];

  for (let count = dice.below(3); count; count--) {
    const parameters = dice
      .times(1, 5, () => fresh('p'))
      .map((name) => ({ variable: { name, writable: true }, text: `${dice.pick(integerTypes)} ${name}` }));
    const name = unique('pure');
    program.push(definition(dice, { ...scope, pureFunctions: [], loops: 1 }, name, parameters, 1));
    scope.pureFunctions.push({ name, count: parameters.length });
  }
  const globals = dice.times(2, 5, () => declaration(dice, scope, unique('g'), () => constant(dice)));
  program.push(...globals.map(({ text }) => dice.pick(['', 'static ']) + text));
  Object.assign(scope, { variables: globals.map(({ variable }) => variable), mayTrap: dice.chance(25) });

  for (let count = dice.below(4); count; count--) {
    const parameters = dice.times(1, 4, () => parameterOf(dice, scope));
    const name = unique('act');
    program.push(definition(dice, { ...scope, loops: dice.below(2) }, name, parameters, 2));
    scope.procedures.push({ name, parameters: parameters.map(({ variable }) => variable) });
  }
  const body = [
    ...block(dice, { ...scope, mayFork: true }, 3, 6),
    ...scope.variables.map((variable) => fold(scope, variable)),
  ];
  return [
    ...program,
    { open: `int ${either('main', `main_${seed}`)}(void) { unsigned sum = 0;`, body, close: 'show(sum); return 0; }' },
  ];
}

const lines = (statements) =>
  statements.flatMap((s) => (typeof s === 'string' ? s : [s.open, ...lines(s.body), s.close]));

export const asXc = (program) =>
  `#include <print.h>\n#define show printuintln\n${dialect(lines(program).join('\n'), 'xc')}\n`;

/** One C file that runs each `{ seed, program }` and ends its output with a line `trap` or `end`. */
export const asC = (cases) => `#include <setjmp.h>
#include <stdio.h>
static jmp_buf trap;
static void show(unsigned x) { printf("%u\\n", x); }
static unsigned checked(unsigned index, unsigned length) { if (index >= length) longjmp(trap, 1); return index; }
${cases.map(({ program }) => dialect(lines(program).join('\n'), 'c')).join('\n')}
int main(void) {
${cases.map(({ seed }) => `  if (setjmp(trap)) puts("trap"); else { main_${seed}(); puts("end"); }`).join('\n')}
}
`;

/** Leaves out statements for as long as `stillFails` holds. */
export async function shrink(program, stillFails) {
  async function reduce(statements) {
    for (let i = statements.length - 1; i >= 0; i--) {
      const [removed] = statements.splice(i, 1);
      if (await stillFails(program)) continue;
      statements.splice(i, 0, removed);
      if (removed.body) await reduce(removed.body);
    }
  }
  await reduce(program);
  await reduce(program);
  return program;
}
