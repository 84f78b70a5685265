// What the linker says.

import type { ObjectSymbol } from '../object/model';
import type { Base } from '../object/relocations';
import { ramSize } from '../platform/resources';
import { displayText } from '../source/decode';
import { type Diagnostic, error, type Note } from '../source/diagnostic';
import type { Place } from '../source/span';
import { declaredPlace, placeOf } from './places';
import type { Counted } from './tile';

const quote = (name: string): string => (name ? `'${displayText(name)}'` : 'this expression');
const nouns = { maxthreads: 'thread', maxtimers: 'timer', maxchanends: 'chanend' };
export const counted = (count: number, resource: Counted): string =>
  `${count} ${nouns[resource]}${count === 1 ? '' : 's'}`;

/** Joins names with arrows, without the repeats that come from the compiler's splitting of a function. */
export const showChain = (names: readonly string[]): string =>
  names.filter((name, index) => name !== names[index - 1]).join(' -> ');

export const noMain = (): Diagnostic =>
  error('undefined-symbol', undefined, "the program has no function 'main'", {
    help: "add the file that defines 'main', or use -c to compile without linking",
  });

export const noStart = (): Diagnostic =>
  error('undefined-symbol', undefined, "the program has no start-up code: '_start' is not defined", {
    help: 'define it, or link without -nostdlib and -nostartfiles',
  });

export function undefinedSymbol(
  name: string,
  [at, ...others]: Place[],
  hidden: ObjectSymbol | undefined,
  nearest: string | undefined,
): Diagnostic {
  const notes: Note[] = others.map((place) => ({ message: 'also used here', at: place }));
  if (hidden) notes.push({ message: `this ${quote(name)} is private to its file`, at: placeOf(hidden) });
  const help = hidden
    ? "remove its 'static', or in assembly add '.globl'"
    : nearest
      ? `did you mean ${quote(nearest)}?`
      : 'add the file or library that defines it';
  return error('undefined-symbol', at, `undefined reference to ${quote(name)}`, { notes, help });
}

export const onlyCopies = (name: string, at: Place, copy: ObjectSymbol): Diagnostic =>
  error('undefined-symbol', at, `${quote(name)} can be called only from the file that defines it`, {
    notes: [{ message: "it is copied for each value of its 'static const' parameters", at: placeOf(copy) }],
    help: `define ${quote(name)} as 'static' in a header`,
  });

export function duplicateSymbol(later: ObjectSymbol, earlier: ObjectSymbol): Diagnostic {
  const [at, first] = [placeOf(later), placeOf(earlier)];
  const note: Note =
    at.path === first.path && at.line === first.line
      ? { message: `both '${earlier.file.path}' and '${later.file.path}' hold this definition` }
      : { message: 'first defined here', at: first };
  const name = later.name.replace(/^main\.tile\.\d+$/, 'main');
  return error('duplicate-symbol', at, `multiple definitions of ${quote(name)}`, {
    notes: [note],
    help: "define it in one file and declare it 'extern' in the others, or make each 'static'",
  });
}

export const noSuchTile = (main: ObjectSymbol, tile: number, target: string): Diagnostic =>
  error(
    'no-such-tile',
    placeOf(main),
    `'main' places threads on tile ${tile}, which the target ${target} does not have`,
    {
      help: 'link with the target that the file was compiled for',
    },
  );

export function typeMismatch(
  symbol: ObjectSymbol,
  declared: string,
  definition: ObjectSymbol,
  defined: string,
  use: Place | undefined,
): Diagnostic {
  const at = declaredPlace(symbol);
  const notes: Note[] = [{ message: `defined here as '${defined}'`, at: placeOf(definition) }];
  if (at && use) notes.push({ message: 'first used here', at: use });
  const message = `${quote(symbol.name)} is declared in this file as '${declared}', but is defined with another type`;
  return error('type-mismatch', at ?? use ?? placeOf(symbol), message, {
    notes,
    help: 'declare it once, in a header that both files include',
  });
}

export function outOfRange(name: string, base: Base, field: number, limit: number | undefined, at: Place): Diagnostic {
  const most = limit === undefined ? '' : `, and the most is ${limit}`;
  if (base === 'zero')
    return error('out-of-range', at, `the value of ${quote(name)} does not fit here: it is ${field}${most}`);
  if (base === 'pc')
    return error(
      'out-of-range',
      at,
      `${quote(name)} is out of this instruction's reach: it is ${Math.abs(field)} halfwords away${most}`,
    );
  if (field < 0)
    return error(
      'out-of-range',
      at,
      `${quote(name)} cannot be reached through ${base}, because it is not in a data section`,
      { help: "take its address with 'ldap', or move it to .dp.data or .cp.rodata" },
    );
  return error(
    'out-of-range',
    at,
    `${quote(name)} is out of this instruction's reach: it is ${field} words from ${base}${most}`,
  );
}

export const misaligned = (name: string, base: Base, at: Place): Diagnostic =>
  error(
    'out-of-range',
    at,
    `this instruction needs the address of ${quote(name)} to be a multiple of ${base === 'pc' ? 2 : 4}`,
    {
      help: `put '.align ${base === 'pc' ? 2 : 4}' before its label`,
    },
  );

export const notLoaded = (name: string, section: string, at: Place): Diagnostic =>
  error('out-of-range', at, `${quote(name)} is in section ${section}, which is not loaded into memory`, {
    help: 'give the section flags: "ax" for code, "awd" for variables or "ac" for constants',
  });

export const cyclicExpression = (name: string, at: Place): Diagnostic =>
  error('link-expression', at, `${quote(name)} is defined in terms of itself: the definition is cyclic`);
export const divisionByZero = (name: string, at: Place): Diagnostic =>
  error('link-expression', at, `the value of ${quote(name)} needs a division by zero`);

export const calls = (caller: string, callee: string, at: Place): Note => ({
  message: `'${caller}' calls '${callee}' here`,
  at,
});

const stackHelp = (name: string): string =>
  `put '#pragma stackfunction N' before '${name}' to give it N words, or make this the last branch of the par, which takes all free memory`;

export function recursiveStack(cycle: readonly string[], at: Place, notes: Note[]): Diagnostic {
  const shown = showChain(cycle).includes('>') ? showChain(cycle) : `${cycle[0]} -> ${cycle[0]}`;
  return error('unbounded-stack', at, `the stack of this thread cannot be sized, because of the recursion ${shown}`, {
    notes,
    help: stackHelp(cycle[0]),
  });
}

export function obstructedStack(
  name: string,
  kind: 'indirect-call' | 'variable-frame',
  at: Place,
  obstacle: Place,
  notes: Note[],
): Diagnostic {
  const [what, here] =
    kind === 'indirect-call'
      ? ['makes an indirect call', 'the call through a pointer is here']
      : ['has a frame of variable size', 'sp is set here'];
  return error('unbounded-stack', at, `the stack of this thread cannot be sized, because '${name}' ${what}`, {
    notes: [...notes, { message: here, at: obstacle }],
    help: stackHelp(name),
  });
}

const remedies = {
  maxthreads: 'run some tasks one after another, combine them, or place them on another tile',
  maxtimers: 'use one timer for all the waits of a thread, or place some tasks on another tile',
  maxchanends: 'use fewer channels at once, or place some tasks on another tile',
};

export const tooMany = (
  tile: string,
  resource: Counted,
  used: number,
  limit: number,
  at: Place,
  notes: Note[],
): Diagnostic =>
  error('out-of-resources', at, `the program needs ${counted(used, resource)} on ${tile}, which has ${limit}`, {
    notes,
    help: remedies[resource],
  });

export function taskTakes(name: string | undefined, copies: number, need: number, resource: Counted, at: Place): Note {
  const task = name ? `'${name}'` : 'this branch';
  return {
    message: `${copies === 1 ? `${task} takes` : `${copies} copies of ${task} take`} ${counted(need, resource)}`,
    at,
  };
}
export const holds = (name: string, count: number, resource: Counted, at: Place): Note => ({
  message: `'${name}' itself holds ${counted(count, resource)}`,
  at,
});
export const callersTake = (count: number, resource: Counted): Note => ({
  message: `its callers, and the tasks that run beside them, take ${counted(count, resource)}`,
});
export const globalsTake = (count: number, resource: Counted): Note => ({
  message: `global variables hold ${counted(count, resource)}`,
});

export const takesBytes = (what: string, size: number, at: Place): Note => ({
  message: `${what} takes ${size} bytes`,
  at,
});
export const deepestCalls = (names: readonly string[], at: Place): Note => ({
  message: `the stack is deepest through ${showChain(names)}`,
  at,
});

export const outOfMemory = (
  tile: string,
  { total, code, stack }: Record<'total' | 'code' | 'stack', number>,
  at: Place,
  notes: Note[],
): Diagnostic =>
  error(
    'out-of-memory',
    at,
    `the program needs ${total} bytes of memory on ${tile}, which has ${ramSize} (code ${code}, data ${total - code - stack}, stack ${stack})`,
    {
      notes,
      help: 'compile with -Os, make arrays smaller, or place some tasks on another tile',
    },
  );
