// Each arithmetic instruction, stepped and translated, against the instruction table's definition on big integers.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forms } from '../../src/isa/forms';
import { bytesOf, loadRaw, STOP } from './raw';

const signed = (x) => BigInt.asIntN(32, x);
const reverse = (x, bits) =>
  BigInt(
    `0b${x
      .toString(2)
      .padStart(32, '0')
      .match(RegExp(`.{${bits}}`, 'g'))
      .reverse()
      .join('')}`,
  );
const atMost = (x, limit) => (x < limit ? x : limit);
const pair = (total) => [total >> 32n, total];
const crc = (c, x, p, steps) => {
  for (let j = 0n; j < steps; j++) c = ((c >> 1n) | (((x >> j) & 1n) << 31n)) ^ (c & 1n ? p : 0n);
  return c;
};
const signedFits = (x, y) => y !== 0n && !(x === 0x80000000n && y === 0xffffffffn);

// From the operands in written order to the leading operands' new values; false where the instruction traps.
const definitions = {
  ADD: (_, x, y) => x + y,
  SUB: (_, x, y) => x - y,
  NEG: (_, x) => -x,
  MUL: (_, x, y) => x * y,
  DIVS: (_, x, y) => signedFits(x, y) && signed(x) / signed(y),
  REMS: (_, x, y) => signedFits(x, y) && signed(x) % signed(y),
  DIVU: (_, x, y) => y !== 0n && x / y,
  REMU: (_, x, y) => y !== 0n && x % y,
  EQ: (_, x, y) => BigInt(x === y),
  LSS: (_, x, y) => BigInt(signed(x) < signed(y)),
  LSU: (_, x, y) => BigInt(x < y),
  AND: (_, x, y) => x & y,
  OR: (_, x, y) => x | y,
  XOR: (_, x, y) => x ^ y,
  NOT: (_, x) => ~x,
  ANDNOT: (d, s) => d & ~s,
  SHL: (_, x, y) => x << atMost(y, 32n),
  SHR: (_, x, y) => x >> atMost(y, 32n),
  ASHR: (_, x, y) => signed(x) >> atMost(y, 31n),
  MKMSK: (_, s) => 2n ** atMost(s, 32n) - 1n,
  SEXT: (d, s) => (s >= 1n && s <= 31n ? BigInt.asIntN(Number(s), d) : d),
  ZEXT: (d, s) => (s >= 1n && s <= 31n ? BigInt.asUintN(Number(s), d) : d),
  BITREV: (_, s) => reverse(s, 1),
  BYTEREV: (_, s) => reverse(s, 8),
  CLZ: (_, s) => (s ? BigInt(32 - s.toString(2).length) : 32n),
  LADD: (_e, _d, x, y, v) => pair(x + y + (v & 1n)),
  LSUB: (_e, _d, x, y, v) => [BigInt(x - y - (v & 1n) < 0n), x - y - (v & 1n)],
  LMUL: (_d, _e, x, y, v, w) => pair(x * y + v + w),
  MACCU: (d, e, x, y) => pair((d << 32n) + e + x * y),
  MACCS: (d, e, x, y) => pair((d << 32n) + e + signed(x) * signed(y)),
  LDIVU: (_d, _e, v, x, y) => v < y && [((v << 32n) + x) / y, ((v << 32n) + x) % y],
  CRC: (d, x, p) => crc(d, x, p, 32n),
  CRC8: (d, _e, x, p) => [crc(d, x, p, 8n), x >> 8n],
  LDAWF: (_, b, i) => b + 4n * i,
  LDAWB: (_, b, i) => b - 4n * i,
  LDA16F: (_, b, i) => b + 2n * i,
  LDA16B: (_, b, i) => b - 2n * i,
};
const immediateForms = { ADDI: 'ADD', SUBI: 'SUB', EQI: 'EQ', LDAWFI: 'LDAWF', LDAWBI: 'LDAWB' };
for (const name of ['SHL', 'SHR', 'ASHR', 'MKMSK', 'SEXT', 'ZEXT']) immediateForms[`${name}I`] = name;

const word = fc.oneof(
  fc.constantFrom(0, 1, -1, 31, 32, 33, 0x7fffffff, -0x80000000, 0xffff, 0x10000, -2),
  fc.integer({ min: 0, max: 40 }),
  fc.noBias(fc.integer()),
);
const samples = fc.sample(fc.array(word, { minLength: 6, maxLength: 6 }), { seed: 7, numRuns: 400 });
samples.push([0, -0x80000000, -1, 0, 0, 0], [-1, -1, -1, -1, -1, -1], [0, 0, -2, -1, -1, 0]);

describe.each([
  ['stepped', Infinity],
  ['translated', 1],
])('%s', (_, translateAfter) => {
  test.each([...Object.keys(definitions), ...Object.keys(immediateForms)])('%s', async (name) => {
    const form = forms[name];
    for (const immediate of !form.hasImmediate ? [0] : form.bitp ? [1, 7, 24, 32] : [0, 11]) {
      const operands = form.fields.map((_, index) => index);
      if (form.hasImmediate) operands[operands.length - 1] = immediate;
      const { run, core } = await loadRaw([...bytesOf(name, ...operands), ...STOP], { translateAfter });
      const [actual, expected] = [[], []];
      for (const sample of samples) {
        core.registers.set(sample);
        core.pc = 0x10000;
        core.fetchState = 0;
        core.thread.wake();
        run.machine.ending = undefined;
        run.advance(Infinity);

        const values = sample.map((value) => BigInt(value >>> 0));
        if (form.hasImmediate) values[operands.length - 1] = BigInt(immediate);
        const defined = definitions[immediateForms[name] ?? name](...values);
        const results = defined === false ? [] : [defined].flat().map((value) => Number(signed(value)));
        expected.push(`${sample}: ${[...results, ...sample.slice(results.length)]} ${defined === false}`);
        actual.push(`${sample}: ${core.registers.slice(0, 6)} ${run.machine.ending.trap.exception === 'ARITHMETIC'}`);
      }
      expect(actual).toEqual(expected);
    }
  });
});
