// Makes programs that are hard on the loop and memory passes: counters of every type that may wrap round, indices that
// may leave their arrays, early exits, aliased pointers, scoped arrays and output from within loops. Many end in a trap.

import { randomChoices } from '../codegen/random';

const types = ['int', 'unsigned', 'short', 'unsigned short', 'signed char', 'unsigned char'];
const edges = ['0x7ffffff8', '(-0x7ffffffc)', '0xfffffff6u', '250', '32760', '(-6)'];

class FunctionMaker {
  constructor(random, scope, callees) {
    Object.assign(this, { random, callees, counters: [], names: 0 });
    this.arrays = [...scope.arrays];
    this.places = [...scope.places];
    this.values = [...scope.values];
  }

  small = () => this.random.pick([0, 1, 1, 2, 3, 4, 5, 7, 8, 12, 16]);
  steady = () => (this.random.chance(50) ? this.small() : this.random.pick(this.values));

  index() {
    const { random, counters } = this;
    if (random.chance(8))
      return random.pick([random.pick(this.places), `links[${random.pick([...counters, 3])} & 31]`]);
    if (!counters.length || random.chance(15)) return random.chance(60) ? this.small() : `${this.expression(1)} & 15`;
    const i = random.pick(counters);
    const forms = [i, i, i, `${i} + ${this.steady()}`, `${i} - 1`, `2 * ${i} + 1`, `60 - ${i}`, `${i} / 2`];
    return random.pick([...forms, `${i} + ${random.pick(counters)}`, `${i} * ${this.steady()} & 63`, `${i} % 7u`]);
  }

  element = () => this.random.pick(this.arrays).replace('#', this.index());
  place = () => (this.random.chance(50) ? this.element() : this.random.pick(this.places));

  expression(depth = 2) {
    const { random } = this;
    if (!depth || random.chance(25))
      return random.chance(50) ? this.place() : random.pick([...this.counters, this.steady()]);
    const [x, y] = [this.expression(depth - 1), this.expression(depth - 1)];
    const divisor = random.pick([2, 3, 7, 8, 10, -5, '7u', '16u', '1000u', `(${this.steady()} + 1u)`]);
    return random.pick([
      `(${x} ${random.pick(['+', '+', '-', '*', '^', '&', '|', '<', '==', '&&'])} ${y})`,
      `(${x} ${random.pick(['+', '-', '^'])} ${y})`,
      `(${x} ${random.pick(['/', '%'])} ${divisor})`,
      `(${x} ${random.pick(['<<', '>>', '&'])} ${this.small()})`,
      `(${this.condition(0)} ? ${x} : ${random.pick([y, 0, `${x} + 1`])})`,
      `(${random.pick(types)})${x}`,
    ]);
  }

  condition(depth = 1) {
    const operator = this.random.pick(['<', '<=', '>', '>=', '==', '!=', '&']);
    return `(${this.expression(depth)} ${operator} ${this.random.chance(60) ? this.steady() : this.expression(0)})`;
  }

  loop(depth) {
    const { random } = this;
    const i = `i${this.names++}`;
    const step = random.pick([1, 1, 1, 1, 2, 3, 4]);
    const base = random.chance(10) ? `${random.pick(edges)} + ` : '';
    const low = base + random.pick([0, 0, 1, this.steady()]);
    const high = base + random.pick([this.small(), this.steady(), 'n', 'n', 'n - 1', 24, 49, 64, ...this.counters]);
    const unequal = step === 1 && random.chance(15);
    const [start, test, next] = random.chance(70)
      ? [low, `${i} ${unequal ? '!=' : random.pick(['<', '<', '<=', '+ 1 <'])} ${high}`, `${i} += ${step}`]
      : [high, `${i} ${unequal ? '!=' : random.pick(['>', '>='])} ${low}`, `${i} -= ${step}`];
    this.counters.push(i);
    const body = this.block(depth - 1);
    this.counters.pop();
    const pragma = random.chance(10) ? `\n#pragma loop unroll${random.pick(['', '(2)', '(3)', '(4)'])}\n` : '';
    const loop = random.pick([
      `for (; ${test}; ${next}) ${body}`,
      `for (; ${test}; ${next}) ${body}`,
      `do { ${body.replaceAll('continue', 'break')} ${next}; } while (${test});`,
    ]);
    const after = random.chance(30) ? `s += ${i};` : '';
    return `{ ${random.chance(70) ? 'int' : random.pick(types)} ${i} = ${start}; ${pragma}${loop} ${after} }`;
  }

  statement(depth) {
    const { random } = this;
    const kind = random.below(depth ? 24 : 14);
    if (kind < 1) return `links[${this.expression(0)} & 31] = ${this.index()};`;
    if (kind < 9) return `${this.place()} ${random.pick(['=', '=', '+=', '^='])} ${this.expression(random.below(3))};`;
    if (kind < 11) return `s = s * 3 + ${this.expression()};`;
    if (kind < 12)
      return this.counters.length ? `if ${this.condition()} ${random.pick(['break', 'continue', 'return s'])};` : ';';
    if (kind < 13)
      return random.chance(30) ? `printhexln(${this.expression(1)});` : `${this.random.pick(this.places)}++;`;
    if (kind < 14) return this.callees.length ? `t = ${random.pick(this.callees)(`${this.expression(0)} & 15`)};` : ';';
    if (kind < 16) return `if ${this.condition()} ${this.block(depth - 1)} else ${this.block(0)}`;
    if (kind < 23) return this.loop(depth);
    const [name, length] = [`local${this.names++}`, random.pick([2, 4, 32])];
    const declaration = `${random.pick(types)} ${name}[${length}] = {${this.small()}, 9};`;
    this.arrays.push(`${name}[(#) & ${length - 1}]`);
    const body = this.block(depth);
    this.arrays.pop();
    return `{ ${declaration} ${body} s += ${name}[1]; }`;
  }

  block(depth) {
    const length = this.random.pick([1, 1, 2, 3]);
    return `{\n${Array.from({ length }, () => this.statement(depth)).join('\n')}\n}`;
  }
}

export function randomLoops(seed) {
  const random = randomChoices(seed);
  const linkage = () => random.pick(['static ', 'static ', '']);
  const lines = [
    '#include <print.h>',
    'struct item { short a; unsigned char b; int c; };',
    'static short links[32] = {1, 2};',
  ];
  const callees = [];
  const sums = [];
  for (let number = 0; number < 3; number++) {
    const [own, passed, type] = [`own${number}`, `passed${number}`, random.pick(types)];
    const [count, items, result] = [`count${number}`, `items${number}`, `result${number}`];
    lines.push(`${linkage()}${random.pick(types)} ${own}[130] = {3, 1, 4, 1, 5}, ${count} = 2;`);
    lines.push(`static ${type} ${passed}[${random.pick([40, 66, 130])}] = {2, 7, 1, 8}; static int ${result};`);
    lines.push(`static struct { struct item list[70]; int top; } ${items};`);
    sums.push(
      `${own}[i]`,
      `${passed}[i % 40]`,
      `${items}.list[i].a`,
      `${items}.list[i].c`,
      `${items}.top`,
      count,
      result,
    );
    const arrays = [
      `${own}[#]`,
      `${own}[#]`,
      'a[#]',
      'a[#]',
      ...['a', 'b', 'c'].map((field) => `${items}.list[#].${field}`),
    ];
    const hasPointer = random.chance(25);
    if (hasPointer) arrays.push('p[(#) & 31]', 'p[(#) & 31]');
    const scope = { arrays, places: ['s', 't', 'r', count, `${items}.top`], values: ['n', 'm'] };
    const maker = new FunctionMaker(random, scope, [...callees]);
    const pointer = hasPointer ? `unsigned char *unsafe p = (unsigned char *unsafe)${own} + m;` : '';
    const body = `${pointer} ${maker.loop(2)} ${maker.block(3)}`;
    lines.push(`${linkage()}unsigned f${number}(${type} a[], int n, int &r) {\nunsigned s = 0; int t = 1, m = n & 3;`);
    lines.push(`unsafe { ${body} }\nreturn s + t;\n}`);
    callees.push((n) => `f${number}(${passed}, ${n}, ${result})`);
  }
  const calls = [...callees, ...callees.slice(random.below(4))].map(
    (call) => `printhexln(${call(random.pick([0, 1, 5, 13, 22, 'size', 'size + 7']))});`,
  );
  const total = `for (int i = 0; i < 70; i++) sum = sum * 5 + ${sums.join(' + ')};`;
  return `${lines.join('\n')}\nint size = 9;\nint main(void) {\nunsigned sum = 0;\n${calls.join('\n')}\n${total}\nprinthexln(sum);\nreturn 0;\n}\n`;
}
