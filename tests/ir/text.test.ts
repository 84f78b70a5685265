import { expect, test } from 'vitest';
import { printModule } from '../../src/ir/print';
import { deserialiseModule, serialiseModule } from '../../src/ir/serialise';
import { verifyFunction, verifyModule } from '../../src/ir/verify';
import { lowered } from '../opt/support';

const source = `const char name[] = "x";
int f(chanend a, chanend b, int n) {
  int list[3] = {1, 2, 3};
  while (n--) select {
    case a :> list[n]: break;
    case b :> n: return name[n];
  }
  return list[0];
}`;

/** Numbers values and blocks in order of appearance. */
function renumbered(text) {
  const numbers = new Map();
  return text
    .replace(/ +;/g, ' ;')
    .replace(/%\d+|\bb\d+/g, (name) => numbers.get(name) ?? numbers.set(name, name[0] + numbers.size).get(name));
}

test('the printer shows operands, edges and source lines', () => {
  expect(renumbered(printModule(lowered('int f(int &x) {\n  return x < 0 ? 1 : x;\n}')))).toContain(
    'external function @f(exclusive %x) -> 1 {\nb0:\n  %1 = load %x ; line 2\n  %2 = lts %1, 0\n  branch %2, b3, b4\n',
  );
});

test('a stored module comes back whole, with its lines', () => {
  const module = lowered(source);
  const restored = deserialiseModule(serialiseModule(module));
  verifyModule(restored);
  expect(renumbered(printModule(restored))).toBe(renumbered(printModule(module)));
});

test.for([
  [
    'before it is defined',
    (fn) => fn.blocks.find(({ instructions }) => instructions.some(({ op }) => op === 'check')).instructions.reverse(),
  ],
  ['wrong number of operands', (fn) => fn.blocks.find(({ phis }) => phis.length).phis[0].args.pop()],
  ['broken or double edge', (fn) => fn.blocks[0].successors[0].predecessors.shift()],
  [
    'no case of a dispatch',
    (fn) => (fn.blocks.find(({ terminator }) => terminator.op === 'dispatch').terminator.data = {}),
  ],
])('the verifier reports "%s"', ([problem, damage]) => {
  const [fn] = lowered(source).functions;
  damage(fn);
  expect(() => verifyFunction(fn)).toThrow(problem);
});
