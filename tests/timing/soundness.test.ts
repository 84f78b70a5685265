// Holds the analyser to the simulator on seeded programs. SEEDS=100 searches further.

import { expect, test } from 'vitest';
import { Dice } from '../random/expressions';
import { asXc, randomProgram } from '../random/program';
import { analyser, readings, stopwatch } from './support';

const LEVELS = ['-O2', '-O0', '-Os', '-O1', '-O3'];
const seeds = (usual) => Array.from({ length: +(process.env.SEEDS ?? usual) }, (_, index) => index + 1);

/** Statements whose loops all have counts. Without `branching` they have one path, whatever their input. */
function statements(dice, depth, branching, functions) {
  const word = () =>
    dice.pick(['x', 'y', `data[${dice.below(8)}]`, 'data[x & 7]', 'bytes[y & 7]', `${dice.below(99999)}`]);
  const inner = () => statements(dice, depth - 1, branching, functions);
  const [i, count, nested] = [`i${depth}`, 1 + dice.below(functions > 2 ? 20 : 4), +(depth > 0)];
  const forks = nested * branching;
  const condition = () => `(${word()} >> ${dice.below(5)} & 1)`;
  const unroll = () => dice.pick(['', '', '\n#pragma loop unroll(2)\n', '\n#pragma loop unroll(3)\n']);
  const one = () =>
    dice.weighted([
      [
        8,
        () =>
          `${dice.pick(['x', 'y'])} ${dice.pick(['+=', '^=', '-='])} ${word()} ${dice.pick([...'+*^&'])} ${word()};`,
      ],
      [4, () => `${dice.pick(['data', 'bytes'])}[${dice.pick(['x & 7', dice.below(8)])}] = ${word()};`],
      [2, () => `data[0] = data[5]; data[1] = data[6]; data[2] = data[7];`],
      [1, () => `x += ${word()} ${dice.pick([...'/%'])} (y | 1);`],
      [functions && 3, () => `y += f${dice.below(functions)}(${word()}, x);`],
      [4 * nested, () => `for (int ${i} = 0; ${i} < ${count}; ${i}++) { ${inner()} }`],
      [
        nested,
        () => `\n#pragma loop unroll(${2 + dice.below(3)})\nfor (int ${i} = 0; ${i} < ${count}; ${i}++) { ${inner()} }`,
      ],
      [nested, () => `for (unsigned ${i} = 1 << ${count}; ${i}; ${i} >>= 1) { ${inner()} }`],
      [
        2 * forks,
        () =>
          `${unroll()}for (int ${i} = 0; ${i} < zero + ${count}; ${i}++) {\n#pragma xta loop ${count}\n${inner()} }`,
      ],
      [nested, () => `{ int ${i} = ${count}; do { ${inner()} } while (--${i}); }`],
      [4 * forks, () => `if ${condition()} { ${inner()} } ${dice.pick(['', `else { ${inner()} }`])}`],
      [2 * forks, () => `switch (x & 7) { ${dice.times(2, 7, (n) => `case ${n}: ${inner()} break;`).join(' ')} }`],
      [
        3 * forks,
        () =>
          `for (int ${i} = 0; ${i} < ${count}; ${i}++) { if ${condition()} ${dice.pick(['break', 'continue'])}; ${inner()} }`,
      ],
      [2 * forks, () => `for (int ${i} = 0; ${i} < ${count} && ${condition()}; ${i}++) { ${inner()} }`],
    ]);
  return dice.times(1, 3, one).join('\n');
}

function countedProgram(seed, branching) {
  const dice = new Dice(seed);
  const body = (depth, functions) => statements(dice, depth, branching, functions);
  const functions = [0, 1, 2].map((n) => `unsigned f${n}(unsigned x, unsigned y) { ${body(1, n)} return x ^ y; }`);
  return `#include <print.h>
unsigned data[8] = {${dice.times(8, 8, () => dice.below(1 << 30))}};
unsigned char bytes[8];
int zero;
${functions.join('\n')}
void timed(unsigned x, unsigned y) { ${[0, 1, 2].map((n) => stopwatch(n, body(2, 3))).join('\n')} data[3] += x + y; }
int main(void) { for (int run = 0; run < 6; run++) timed(data[run] * 2654435761u >> 7, data[7] + run); return 0; }`;
}

function expectWithin(reading) {
  const { simulated, best, worst, bounded } = reading;
  expect(simulated, JSON.stringify(reading)).toBeGreaterThanOrEqual(best);
  if (bounded) expect(simulated, JSON.stringify(reading)).toBeLessThanOrEqual(worst);
}

test.each(seeds(5))('code with one path takes exactly its best and worst time: seed %i', async (seed) => {
  const all = await readings(await analyser(countedProgram(seed, false), LEVELS[seed % 5]));
  expect(all).toHaveLength(18);
  for (const { simulated, ...verdict } of all)
    expect(verdict).toMatchObject({ best: simulated, worst: simulated, bounded: true });
});

test.each(seeds(5))('code with branches stays within its bounds: seed %i', async (seed) => {
  const all = await readings(await analyser(countedProgram(seed, true), LEVELS[seed % 5]));
  expect(all).toHaveLength(18);
  expect(all.filter(({ bounded }) => !bounded)).toEqual([]);
  all.forEach(expectWithin);
});

test.each(seeds(3))(
  "each statement of the compiler's random programs stays within its bounds: seed %i",
  async (seed) => {
    const program = randomProgram(seed);
    const main = program.at(-1);
    main.body = main.body.flatMap((statement, n) => {
      const [before, after] = stopwatch(n, '\0').split('\0');
      return [`\n${before}`, statement, after];
    });
    const all = await readings(await analyser(asXc(program), LEVELS[seed % 5]));
    expect(all.some(({ bounded }) => bounded)).toBe(true);
    all.forEach(expectWithin);
  },
);

test('seven other threads that divide and compute keep a thread within its bounds', async () => {
  const all = await readings(
    await analyser(
      `#include <print.h>
      unsigned data[8];
      unsigned divide(unsigned x, int turns) { for (int i = 0; i < turns; i++) x += 99999 / (x | 1); return x; }
      unsigned spin(unsigned x, int turns) { for (int i = 0; i < turns; i++) x = x * x + i; return x; }
      unsigned timed(unsigned x) {
        for (int run = 0; run < 30; run++) {
          ${stopwatch(0, 'for (int i = 0; i < 9; i++) x += data[i & 7] / (x | 1);')}
          ${stopwatch(1, 'for (int i = 0; i < 50; i++) x = x * x + data[i & 7];')}
        }
        return x;
      }
      int main(void) {
        unsigned r[8];
        par { r[7] = timed(3); par (int t = 0; t < 7; t++) r[t] = divide(t, 20 * t) + spin(t, 900 * t) + divide(t, 30); }
        return r[0] + r[1] + r[2] + r[3] + r[4] + r[5] + r[6] + r[7] == 1;
      }`,
      '-O1',
    ),
  );
  expect(all.every(({ bounded }) => bounded)).toBe(true);
  expect(all.some(({ simulated, best }) => simulated > 2 * best)).toBe(true);
  all.forEach(expectWithin);
});
