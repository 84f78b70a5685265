// Random statements. One is a string, or `{ open, body, close }` around further statements, so that a failing
// program can be shrunk by leaving statements out. Each network of threads has a sequential equal in C.

import { comparison, constant, either, expression, integerTypes, scalarOf } from './expressions';

const isScalar = ({ dimensions, members }) => !dimensions && !members;
const add = (scope, ...variables) => ({ ...scope, variables: [...scope.variables, ...variables] });
const without = (scope, taken) => ({
  ...scope,
  variables: scope.variables.filter((variable) => !taken.includes(variable)),
});

export function declaration(dice, scope, name, value) {
  const variable = { name, type: dice.pick(integerTypes), writable: true };
  const list = (count) => `{${dice.times(1, count, () => constant(dice)).join(', ')}}`;
  if (dice.chance(55)) return { variable, text: `${variable.type} ${name} = ${value()};` };
  if (dice.chance(25)) {
    const { tag, members } = scope.record;
    return { variable: { ...variable, type: `struct ${tag}`, members }, text: `struct ${tag} ${name} = ${list(3)};` };
  }
  const dimensions = dice.chance(80) ? [dice.pick([1, 3, 4, 8, 9, 16, 20])] : [dice.pick([2, 3]), dice.pick([3, 4])];
  const text = `${variable.type} ${name}${dimensions.map((length) => `[${length}]`).join('')} = ${list(dimensions[0])};`;
  return { variable: { ...variable, dimensions }, text };
}

function assignment(dice, scope) {
  const writable = scope.variables.filter((variable) => variable.writable);
  if (!writable.length) return ';';
  const variable = dice.pick(writable);
  const twin = variable.members && scope.variables.find((other) => other.members && other !== variable);
  if (twin && dice.chance(30)) return `${variable.name} = ${twin.name};`;
  const target = scalarOf(dice, scope, variable, 1);
  if (dice.chance(10)) return `${target}${dice.pick(['++', '--'])};`;
  return `${target} ${dice.pick(['=', '=', '=', '+=', '+=', '-=', '^=', '*=', '|=', '&='])} ${expression(dice, scope, 1 + dice.below(3))};`;
}

function loop(dice, scope, depth) {
  const name = scope.fresh('i');
  const lengths = scope.variables.flatMap(({ dimensions }) => dimensions ?? []);
  const below = lengths.length && dice.chance(80) ? dice.pick(lengths) : 1 + dice.below(9);
  const limit = dice.chance(75) ? below : `(int)((unsigned)${expression(dice, scope, 1)} % (${below} + 1))`;
  const type = dice.pick(['int', 'int', 'int', 'unsigned', 'short', 'char']);
  const body = block(dice, { ...add(scope, { name, type, below }), inLoop: true, loops: scope.loops + 1 }, depth - 1);
  return dice.weighted([
    [
      10,
      () => ({
        open: `for (${type} ${name} = ${dice.pick([0, 0, 0, 1, 2])}; ${name} < ${limit}; ${name}${dice.pick(['++', '++', ' += 2', ' += 3'])}) {`,
        body,
        close: '}',
      }),
    ],
    [
      2,
      () => ({
        open: `\n#pragma loop unroll${dice.pick(['', '(2)', '(3)'])}\nfor (${type} ${name} = 0; ${name} < ${limit}; ${name}++) {`,
        body,
        close: '}',
      }),
    ],
    [3, () => ({ open: `for (int ${name} = ${limit} - 1; ${name} >= 0; ${name}--) {`, body, close: '}' })],
    [
      2,
      () => ({
        open: `for (int ${name} = 0; ${name} <= ${below} - 1 && ${comparison(dice, scope, 1)}; ++${name}) {`,
        body,
        close: '}',
      }),
    ],
    [2, () => ({ open: `{ ${type} ${name} = ${limit}; while (${name}--) {`, body, close: '} }' })],
    [2, () => ({ open: `{ ${type} ${name} = 0; do {`, body, close: `} while (++${name} != ${below}); }` })],
  ]);
}

function switchStatement(dice, scope, depth) {
  const step = dice.pick([1, 1, 1, 5, 1000]);
  const labels = [
    ...new Set(dice.times(1, 8, () => `case ${(dice.below(10) - 1) * step}:`)),
    ...(dice.chance(50) ? ['default:'] : []),
  ];
  const body = labels.map((label) => ({
    open: `${label} {`,
    body: dice.times(1, 2, () => statement(dice, scope, depth - 2)),
    close: dice.chance(80) || label === labels.at(-1) ? '} break;' : '}\n#pragma fallthrough\n',
  }));
  return { open: `switch ((int)${expression(dice, scope, 2)} % 9 * ${step}) {`, body, close: '}' };
}

/** References go to locals only, and to each once, so that none has an alias. */
function call(dice, scope) {
  if (!scope.procedures.length || scope.loops > 1) return undefined;
  const { name, parameters } = dice.pick(scope.procedures);
  const setUp = [];
  const passed = [];
  const references = parameters.map((parameter) => {
    if (parameter.by === 'value') return undefined;
    const fits = (v) =>
      v.local &&
      v.writable &&
      v.type === parameter.type &&
      !passed.includes(v) &&
      (v.dimensions?.length ?? 0) === +(parameter.by === 'array');
    let variable = scope.variables.find(fits);
    if (!variable) {
      variable = {
        name: scope.fresh('t'),
        dimensions: parameter.by === 'array' ? [1 + dice.below(12)] : undefined,
        members: parameter.members,
      };
      setUp.push(
        `${parameter.type} ${variable.name}${variable.dimensions ? `[${variable.dimensions[0]}]` : ''} = {${constant(dice)}};`,
      );
    }
    passed.push(variable);
    return variable;
  });
  const args = references.map((variable) => {
    if (!variable) return expression(dice, without(scope, passed), 1);
    return variable.dimensions
      ? `${variable.name}, ${variable.dimensions[0]}`
      : either(variable.name, `&${variable.name}`);
  });
  const result = scope.fresh('r');
  const sums = passed.map(
    (variable) => ` ${scope.sum} += ${scalarOf(dice, { ...scope, variables: [] }, variable, -1)};`,
  );
  return `{ ${setUp.join(' ')} unsigned ${result} = ${name}(${args.join(', ')}); ${scope.sum} += ${result};${sums.join('')} }`;
}

function network(dice, scope) {
  const results = scope.variables
    .filter((variable) => variable.local && variable.writable && isScalar(variable))
    .slice(-3);
  if (!scope.mayFork || !results.length) return undefined;
  const reading = { ...without(scope, results), mayTrap: false };
  const [c, i, x] = ['c', 'i', 'x'].map(scope.fresh);
  const [{ name: total }] = results;
  const count = 1 + dice.below(4);
  const type = dice.pick(integerTypes);
  const item = () => `(${type})${expression(dice, add(reading, { name: i, below: count }), 2)}`;
  const each = (body) => `for (int ${i} = 0; ${i} < ${count}; ${i}++) { ${body} }`;
  const streaming = dice.pick(['', 'streaming ']);
  const pipeline = () => {
    const [value, fold] = [item(), `${total} = ${total} * 31u + ${x};`];
    const [master, slave] = streaming || dice.chance(50) ? ['', ''] : ['master ', 'slave '];
    const xc = `{ ${streaming}chan ${c}; par { ${master}${each(`${c} <: ${value};`)} ${slave}${each(`${type} ${x}; ${c} :> ${x}; ${fold}`)} } }`;
    return either(xc, each(`${type} ${x} = ${value}; ${fold}`));
  };
  const merge = () => {
    const values = [item(), item()];
    const senders = values.map((value, k) => each(`${c}[${k}] <: ${value};`));
    const take = (k) => `${x}[${k}] => ${c}[${k}] :> ${type} v: ${x}[${k}]--; ${total} += v; break;`;
    const cases = dice.chance(50) ? `case (int k = 0; k < 2; k++) ${take('k')}` : `case ${take(0)} case ${take(1)}`;
    const select = `${dice.pick(['', '\n#pragma ordered\n'])}select { ${cases} ${dice.pick(['', 'default: break;'])} }`;
    const xc = `{ ${streaming}chan ${c}[2]; par { ${senders.join(' ')} { int ${x}[2] = {${count}, ${count}}; while (${x}[0] || ${x}[1]) { ${select} } } } }`;
    return either(xc, `{ ${values.map((value) => each(`${total} += ${value};`)).join(' ')} }`);
  };
  const apart = () =>
    `${either('par', '')} { ${results.map(({ name }) => `${name} += ${expression(dice, reading, 2)};`).join(' ')} }`;
  return dice.pick([pipeline, merge, apart])();
}

export function statement(dice, scope, depth) {
  const nested = depth > 0 ? 1 : 0;
  const condition = () => (dice.chance(70) ? comparison(dice, scope, 2) : `(${expression(dice, scope, 2)})`);
  return dice.weighted([
    [40, () => assignment(dice, scope)],
    [8, () => `${scope.sum} = ${scope.sum} * 33 + ${expression(dice, scope, 2)};`],
    [8, () => call(dice, scope)],
    [5, () => network(dice, scope)],
    [4, () => scope.inLoop && `if ${condition()} ${dice.pick(['break', 'continue'])};`],
    [2, () => scope.mayReturn && `if ${condition()} return ${expression(dice, scope, 1)};`],
    [2, () => scope.mayTrap && `show(${scope.sum});`],
    [scope.loops < 2 ? 22 * nested : 0, () => loop(dice, scope, depth)],
    [10 * nested, () => ({ open: `if ${condition()} {`, body: block(dice, scope, depth - 1), close: '}' })],
    [
      6 * nested,
      () => {
        const otherwise = { open: '} else {', body: block(dice, scope, depth - 1), close: '' };
        return { open: `if ${condition()} {`, body: [...block(dice, scope, depth - 1), otherwise], close: '}' };
      },
    ],
    [4 * nested, () => switchStatement(dice, scope, depth)],
  ]);
}

/** Statements that add every scalar of a variable to the checksum. */
export function fold(scope, { name, dimensions = [], members }) {
  const counters = dimensions.map(() => scope.fresh('f'));
  const element = name + counters.map((counter) => `[${counter}]`).join('');
  const body = members?.map((member) => fold(scope, { ...member, name: `${element}.${member.name}` })).join(' ');
  const loops = counters.map((counter, i) => `for (int ${counter} = 0; ${counter} < ${dimensions[i]}; ${counter}++) `);
  return `${loops.join('')}{ ${body ?? `${scope.sum} = ${scope.sum} * 31 + ${element} + (${element} >> 17 >> 15);`} }`;
}

export function block(dice, scope, depth, length = 3) {
  const locals = dice.times(0, depth > 1 ? 3 : 1, () =>
    declaration(dice, scope, scope.fresh('v'), () => expression(dice, scope, 1)),
  );
  const inner = add(scope, ...locals.map(({ variable }) => ({ ...variable, local: true })));
  return [
    ...locals.map(({ text }) => text),
    ...dice.times(1, length, () => statement(dice, inner, depth)),
    ...locals.filter(() => dice.chance(70)).map(({ variable }) => fold(scope, variable)),
  ];
}
