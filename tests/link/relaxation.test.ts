import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block, datum, func, linked, refusal } from './support';

const nops = (count) => 'nop\n'.repeat(count);

test('a branch grows only when it must', () => {
  const sizes = (count) =>
    linked(func('main', `back: bt r0, on\n${nops(count)}on: bf r0, back`))
      .code('main')
      .map(({ size }) => size);
  expect([sizes(61)[0], sizes(61).at(-1)]).toEqual([2, 2]);
  expect([sizes(63)[0], sizes(63).at(-1)]).toEqual([2, 4]);
  expect(sizes(64)[0]).toBe(4);
});

test('a forced format does not grow', () => {
  expect(refusal(func('main', `BRFU_u6 on\n${nops(64)}on:`))).toMatch(
    /1.s:6: 'on' is out of this instruction's reach: it is 64 halfwords away, and the most is 63/,
  );
});

test('differences of labels count the growth and the elimination between them', () => {
  const { words } = linked(
    `${func('main', 'ldaw r0, dp[sizes]\n.Lfrom: ldc r0, thousand\n.Lto:')}${datum('.dp.data', 'sizes', '.word .Lto - .Lfrom, last - first, (last - first) / 4')}
    .section .cp.rodata\nfirst:\n${block('dropped', '.word 1')}.cc_top kept, main\n.word 2\n.cc_bottom kept\nlast:
    .globl thousand\n.weak thousand\n.set thousand, 1000`,
  );
  expect(words('sizes', 3)).toEqual([4, 4, 1]);
});

// Each label is followed by an `ldc r0, n` that identifies it, has source line n + 1, and is marked as a trap.
const item = fc.oneof(
  fc.record({
    kind: fc.constantFrom('bu', 'bt r1,', 'bl', 'ldap r11,'),
    targets: fc.array(fc.nat(), { minLength: 1, maxLength: 1 }),
  }),
  fc.record({
    kind: fc.constantFrom('.jmptable', '.jmptable32', 'bru'),
    targets: fc.array(fc.nat(), { minLength: 1, maxLength: 32 }),
  }),
  fc.record({ kind: fc.constant('.align'), size: fc.constantFrom(2, 4, 8, 16) }),
  fc.record({ kind: fc.constant('nops'), size: fc.oneof(fc.nat(40), fc.nat(700)) }),
  fc.record({ kind: fc.constant('dead'), size: fc.nat(30) }),
);

function generate(items) {
  const lines = items.map(({ kind, targets, size }, index) => {
    const labels = targets?.map((target) => `l${target % items.length}`);
    const head = `l${index}: .loc 1 ${index + 1}\n.trap_info "t${index}"\n.xtalabel "x${index}", "", "p.xc", 1\nldc r0, ${index}\n`;
    if (kind === '.align') return `.align ${size}\n${head}`;
    if (kind === 'nops') return head + nops(size);
    if (kind === 'dead')
      return `.cc_top d${index}\n.loc 1 999\n.trap_info "dead"\nbu l0\n${nops(size)}.cc_bottom d${index}\n${head}`;
    if (kind === 'bru') return `${head}bru r0\n${labels.map((label) => `bu ${label}\n`).join('')}`;
    return `${head}${kind} ${labels.join(', ')}\n`;
  });
  return `.file 1 "p.xc"\n.globl main\nmain: retsp 0\n${lines.join('')}`;
}

test('branches, tables, alignment, lines and marks stay right in random programs', () => {
  const property = (items) => {
    const { image, address, at } = linked(generate(items));
    const marks = image.xtaMarks();
    expect(image.lines.some(({ place }) => place?.line === 999)).toBe(false);
    items.forEach(({ kind, targets = [], size }, index) => {
      const head = at(address(`l${index}`));
      const found = [head.operands, image.placeAt(head.address).line, image.trapAt(head.address), marks[index].address];
      expect(found).toEqual([[0, index], index + 1, `t${index}`, head.address]);
      if (kind === '.align') expect(head.address % size).toBe(0);
      const [first, stride] = [head.address + head.size + (kind === 'bru' ? 2 : 0), kind === '.jmptable32' ? 4 : 2];
      const reached = targets
        .map((_, entry) => at(first + stride * entry).target)
        .map((target) => (at(target).name === 'LDC' ? target : at(target).target));
      expect(reached).toEqual(targets.map((target) => address(`l${target % items.length}`)));
    });
  };
  fc.assert(fc.property(fc.array(item, { minLength: 1, maxLength: 25, size: 'max' }), property), {
    seed: 7,
    numRuns: Number(process.env.FUZZ_RUNS ?? 30),
  });
});
