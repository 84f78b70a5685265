// What the linker adds to a program: the symbols that mark out memory, the board's tile identifiers, and the choice of
// the function that start-up code calls.

import { assemble } from '../asm/assemble';
import { directive, instruction, label, type Statement } from '../asm/statement';
import type { ObjectFile } from '../object/model';
import { type Platform, tileSymbols } from '../platform/platform';

export const GENERATED_PATH = '<linker>';

/** `runtime/start.S` calls this, and the linker makes it another name for the tile's entry function. */
export const MAIN_ALIAS = '__xc_main';

// prettier-ignore
export const boundaryNames = [
  '_cp', '_dp', '_sp', '__xc_constructors', '__xc_destructors', '__xc_destructors_end', '__xc_bss_start', '__xc_bss_end',
  '__xc_heap_start', '__xc_heap_end',
] as const;
export type Boundaries = Record<(typeof boundaryNames)[number], number>;

export function generatedObject(statements: readonly Statement[]): ObjectFile {
  return assemble(statements, GENERATED_PATH, ({ message }) => {
    throw new Error(`the linker generated faulty assembly: ${message}`);
  })!;
}

function constantWords(name: string, words: readonly number[]): Statement[] {
  return [
    directive('.cc_top', name),
    directive('.globl', name, `${name}.globound`),
    directive('.set', `${name}.globound`, words.length),
    label(name),
    { kind: 'directive', name: '.word', operands: words },
    directive('.cc_bottom', name),
  ];
}

/** The boundaries are zero until the tile is laid out. */
export function linkerDefinitions(platform: Platform, entry: string, defaultClock: number): ObjectFile {
  const words = [...tileSymbols(platform), ['__xc_default_clock', [defaultClock]] as const];
  return generatedObject([
    directive('.globl', MAIN_ALIAS, ...boundaryNames),
    directive('.set', MAIN_ALIAS, entry),
    ...boundaryNames.map((name) => directive('.set', name, 0)),
    directive('.section', '.cp.rodata'),
    ...words.flatMap(([name, values]) => constantWords(name, values)),
  ]);
}

/** Fragments in `.init` or `.fini` run one into the next. These two objects make a constructor or destructor of them. */
export function fragmentFrame(section: '.init' | '.fini'): [opening: ObjectFile, closing: ObjectFile] {
  const name = `_${section.slice(1)}`;
  const opening = [
    directive('.section', `${section}_array`),
    directive('.word', name),
    directive('.section', section),
    label(name),
    instruction('ENTSP', 1),
  ];
  return [generatedObject(opening), generatedObject([directive('.section', section), instruction('RETSP', 1)])];
}
