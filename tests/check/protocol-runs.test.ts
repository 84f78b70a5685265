// Holds the protocol warnings to what happens when the program runs. Threads are written to agree, and then perhaps spoilt.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpreted } from '../support/toolchain';
import { checked, rendered } from './support';

const message = fc.record({
  channel: fc.nat(2),
  forward: fc.boolean(),
  form: fc.constantFrom('plain', 'call', 'loop', 'transaction'),
});
const fault = fc.record({
  thread: fc.nat(2),
  at: fc.nat(9),
  kind: fc.constantFrom('none', 'drop', 'repeat', 'swap', 'turn'),
});

function statement({ channel, form }, sends) {
  const plain = sends ? `c[${channel}] <: 7;` : `c[${channel}] :> x;`;
  if (form === 'call')
    return sends ? `send(c[${channel}], 2);` : `x = receive(c[${channel}]); x += receive(c[${channel}]);`;
  if (form === 'loop')
    return sends ? `for (int i = 3; i; i--) ${plain}` : `x = 0; while (x < 3) { x++; receive(c[${channel}]); }`;
  return form === 'plain' ? plain : `${sends ? 'master' : 'slave'} { ${plain} ${plain} }`;
}

/** Channel k joins thread k to the next of three. */
function program(messages, { thread, at, kind }) {
  const threads = [[], [], []];
  for (const one of messages) {
    threads[one.channel].push([one, one.forward]);
    threads[(one.channel + 1) % 3].push([one, !one.forward]);
  }
  const steps = threads[thread];
  const i = at % steps.length;
  if (steps.length && kind === 'drop') steps.splice(i, 1);
  if (steps.length && kind === 'repeat') steps.splice(i, 0, steps[i]);
  if (steps.length && kind === 'swap') steps.splice(i, 2, ...steps.slice(i, i + 2).reverse());
  if (steps.length && kind === 'turn') steps[i] = [steps[i][0], !steps[i][1]];
  return `void send(chanend c, int n) { if (n) { c <: n; send(c, n - 1); } } int receive(chanend c) { int x; c :> x; return x; }
    int main(void) { chan c[3]; par {
      ${threads.map((steps) => `{ int x; ${steps.map((step) => statement(...step)).join(' ')} }`).join('\n')}
    } return 0; }`;
}

test('a program whose course is known gets a warning exactly if its run fails', async () => {
  const property = fc.asyncProperty(
    fc.array(message, { minLength: 1, maxLength: 6 }),
    fault,
    async (messages, spoilt) => {
      const text = program(messages, spoilt);
      const warnings = rendered(checked(text));
      const { status, stderr } = await interpreted(['main.xc', '-w'], { 'main.xc': text });
      expect(warnings !== '', `${text}\n${warnings}${stderr}`).toBe(status !== 0);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});
