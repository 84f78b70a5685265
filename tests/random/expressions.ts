// Random expressions without side effects or undefined behaviour, in text that is XC and also C.
//
// Where the two languages differ, the text holds both forms, written by `either`. A scope lists the variables in
// reach, each `{ name, type, dimensions?, members?, writable, below? }`; `below` bounds a loop counter.

export const either = (xc, c) => `«${xc}¦${c}»`;

export function dialect(text, language) {
  const chosen = text.replace(/«([^«¦»]*)¦([^«¦»]*)»/g, language === 'xc' ? '$1' : '$2');
  return chosen === text ? text : dialect(chosen, language);
}

export const integerTypes = [
  ...['int', 'unsigned'].flatMap((type) => Array(5).fill(type)),
  ...['char', 'signed char', 'short', 'unsigned short', 'long long', 'unsigned long long'],
];

const edges = [
  '0',
  '1',
  '2',
  '3',
  '7',
  '8',
  '11',
  '12',
  '31',
  '32',
  '63',
  '64',
  '127',
  '128',
  '255',
  '256',
  '(-1)',
  '(-2)',
];
const wideEdges = [
  '0x7fff',
  '0xffff',
  '65536',
  '0x7fffffff',
  '0x80000000u',
  '0xffffffffu',
  '(-128)',
  '0xffffffffLL',
  '(-0x80000001LL)',
];

export class Dice {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b9);
  }
  /** A whole number below `limit`. */
  below(limit) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let x = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    x ^= x + Math.imul(x ^ (x >>> 7), x | 61);
    return Math.floor((((x ^ (x >>> 14)) >>> 0) / 2 ** 32) * limit);
  }
  chance = (percent) => this.below(100) < percent;
  pick = (items) => items[this.below(items.length)];
  times = (least, most, make) => Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  /** Calls one of `[weight, make]`, and another if that gives nothing. */
  weighted(choices) {
    for (;;) {
      let roll = this.below(choices.reduce((sum, [weight]) => sum + weight, 0));
      const made = choices.find(([weight]) => (roll -= weight) < 0)[1]();
      if (made) return made;
    }
  }
}

export function constant(dice) {
  if (dice.chance(60)) return dice.pick(edges);
  return dice.chance(50)
    ? dice.pick(wideEdges)
    : `${dice.below(2 ** dice.pick([6, 10, 16, 31]))}${dice.pick(['', '', 'u'])}`;
}

/** An index of an array whose `length` is a number or the name of a variable. A few are left to the bounds check. */
function index(dice, scope, length, depth) {
  const counters = scope.variables.filter(
    ({ below }) => below === length || (typeof length === 'number' && below <= length),
  );
  const anyCounters = scope.variables.filter(({ below }) => below);
  const checked = (text) => either(text, `checked(${text}, ${length})`);
  return dice.weighted([
    [40, () => counters.length && dice.pick(counters).name],
    [8, () => counters.length && `${length} - 1 - ${dice.pick(counters).name}`],
    [12, () => `${typeof length === 'number' ? dice.below(length) : 0}`],
    [12, () => `(unsigned)${expression(dice, scope, depth - 1)} % ${length}`],
    [
      6,
      () =>
        typeof length === 'number' &&
        `${expression(dice, scope, depth - 1)} & ${2 ** Math.floor(Math.log2(length)) - 1}`,
    ],
    [
      scope.mayTrap ? 5 : 0,
      () => anyCounters.length && checked(`${dice.pick(anyCounters).name} ${dice.pick(['+ 1', '- 1', '* 2', '+ 0'])}`),
    ],
  ]);
}

/** A scalar within `variable`. */
export function scalarOf(dice, scope, variable, depth) {
  const indices = (variable.dimensions ?? []).map((length) => `[${index(dice, scope, length, depth)}]`);
  const name = variable.name + indices.join('');
  if (!variable.members) return name;
  const member = dice.pick(variable.members);
  return scalarOf(dice, scope, { ...member, name: `${name}.${member.name}` }, depth);
}

/** Tests one or two values against both ends of a range, in any order. */
function rangeTest(dice, scope) {
  const [joiner, relations] = dice.pick([
    [' && ', ['>=', '<']],
    [' || ', ['<', '>=']],
  ]);
  const tests = dice
    .times(1, 2, () => expression(dice, scope, 0))
    .flatMap((value) => relations.map((relation) => [dice.below(9), `${value} ${relation} ${constant(dice)}`]));
  return `(${tests
    .sort(([a], [b]) => a - b)
    .map(([, text]) => text)
    .join(joiner)})`;
}

export function comparison(dice, scope, depth) {
  if (dice.chance(12)) return rangeTest(dice, scope);
  const right = dice.chance(50) ? constant(dice) : expression(dice, scope, depth - 1);
  return `(${expression(dice, scope, depth - 1)} ${dice.pick(['<', '<=', '>', '>=', '==', '!='])} ${right})`;
}

export function expression(dice, scope, depth) {
  const inner = () => expression(dice, scope, depth - 1);
  const readable =
    depth < 0 ? scope.variables.filter(({ dimensions, members }) => !dimensions && !members) : scope.variables;
  if (depth <= 0 || dice.chance(15))
    return readable.length && dice.chance(80) ? scalarOf(dice, scope, dice.pick(readable), depth) : constant(dice);
  const divisor = () =>
    dice.chance(70)
      ? dice.pick(['2', '3', '4', '7', '10', '16', '255', '1000', '(-3)', '(-8)', '5u', '0x80000001u'])
      : `((${inner()} & 255) + 1)`;
  return dice.weighted([
    [40, () => `(${inner()} ${dice.pick(['+', '+', '-', '*', '&', '|', '^'])} ${inner()})`],
    [10, () => `(${inner()} ${dice.pick(['<<', '>>'])} ${dice.chance(70) ? dice.below(32) : `(${inner()} & 31)`})`],
    [
      2,
      () =>
        `((${dice.pick(['long long', 'unsigned long long'])})${inner()} ${dice.pick(['<<', '>>'])} (${inner()} & 63))`,
    ],
    [8, () => `(${inner()} ${dice.pick(['/', '%'])} ${divisor()})`],
    [8, () => comparison(dice, scope, depth)],
    [5, () => `(${inner()} ${dice.pick(['&&', '||'])} ${inner()})`],
    [6, () => `(${comparison(dice, scope, depth)} ? ${inner()} : ${inner()})`],
    [6, () => `(${dice.pick(['-', '~', '!'])}${inner()})`],
    [8, () => `((${dice.pick(integerTypes)})${inner()})`],
    [
      5,
      () =>
        scope.pureFunctions.length &&
        (({ name, count }) => `${name}(${dice.times(count, count, inner).join(', ')})`)(dice.pick(scope.pureFunctions)),
    ],
  ]);
}
