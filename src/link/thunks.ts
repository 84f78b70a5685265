// XC passes hidden words after a function's parameters: the length of each `a[]`, and the base and size of each safe
// pointer. When a caller's declaration implies other hidden words than the definition takes, as it does in C, the call
// goes through a thunk that supplies them.

import { binary, directive, instruction, label, quoted, type Statement } from '../asm/statement';
import { R11 } from '../isa/registers';
import { isCSource, type ObjectFile, type ObjectSymbol } from '../object/model';
import { ramBase, ramSize } from '../platform/resources';
import { generatedObject } from './generated';
import { isSafePointer, parametersOf, parseType, type Type } from './type-strings';

const ARGUMENT_REGISTERS = 4;
const UNKNOWN_LENGTH = 0xffffffff;

/** Where an argument word comes from: a word of the caller's arguments, or a constant. */
type Source = { readonly word: number } | { readonly constant: number };

export function isFromC({ sourceName, notes }: ObjectFile): boolean {
  return isCSource(sourceName) || notes.some(({ kind, text }) => kind === 'ident' && text.includes('clang'));
}

const wordsInPlace = ({ name }: Type): number => (/^([su]ll|l?d)$/.test(name) ? 2 : 1);

/** The hidden words of a parameter, with the values that let every check pass. */
function hiddenWords(type: Type | undefined): number[] {
  if (type?.name === 'a' && type.label === '') return [UNKNOWN_LENGTH];
  return type && isSafePointer(type) ? [ramBase, ramSize] : [];
}

/** For each word that the definition takes. */
function sourcesFor(declared: readonly Type[], defined: Type): Source[] {
  const parameters = parametersOf(defined);
  const resultAddresses = defined.members.filter(({ name }) => name === 's' || name === 'u').length;
  let word = parameters.reduce((sum, parameter) => sum + wordsInPlace(parameter), resultAddresses);
  const sources: Source[] = Array.from({ length: word }, (_, word) => ({ word }));
  parameters.forEach((parameter, index) => {
    const given: Type | undefined = declared[index];
    const [passed, wanted] = [hiddenWords(given).map(() => ({ word: word++ })), hiddenWords(parameter)];
    const length = given?.name === 'a' && /^\d{1,4}$/.test(given.label) ? Number(given.label) : undefined;
    sources.push(
      ...(passed.length === wanted.length ? passed : wanted.map((constant) => ({ constant: length ?? constant }))),
    );
  });
  return sources;
}

function load(register: number, source: Source, frame: number): Statement[] {
  if ('word' in source) {
    const slot = source.word - ARGUMENT_REGISTERS;
    if (slot >= 0) return [instruction('LDWSP', register, frame + 1 + slot)];
    return source.word === register ? [] : [instruction('ADDI', register, source.word, 0)];
  }
  const { constant } = source;
  if (constant === UNKNOWN_LENGTH) return [instruction('MKMSKI', register, 32)];
  if (constant <= 0xffff) return [instruction('LDC', register, constant)];
  return [instruction('LDC', register, constant >> 16), instruction('SHLI', register, register, 16)];
}

function thunkBody(target: string, sources: readonly Source[]): Statement[] {
  const stacked = sources.slice(ARGUMENT_REGISTERS);
  const frame = stacked.length && stacked.length + 1;
  const stores = stacked.flatMap((source, slot) => [...load(R11, source, frame), instruction('STWSP', R11, 1 + slot)]);
  // Words keep their order. So none is overwritten if those that move down go first to last, and the rest last to first.
  const inRegisters = [...sources.slice(0, ARGUMENT_REGISTERS).entries()];
  const movesDown = ([register, source]: [number, Source]): boolean => 'word' in source && source.word > register;
  const moves = [...inRegisters.filter(movesDown), ...inRegisters.filter((entry) => !movesDown(entry)).reverse()];
  const body = stores.concat(moves.flatMap(([register, source]) => load(register, source, frame)));
  if (!frame) return [...body, instruction('BRFU', target)];
  return [instruction('ENTSP', frame), ...body, instruction('BLRF', target), instruction('RETSP', frame)];
}

/** The symbol to call in place of `definition`, if `reference` needs one. Assembly with no type string needs none. */
export function thunkFor(reference: ObjectSymbol, definition: ObjectSymbol): ObjectSymbol | undefined {
  const { typeString, name } = definition;
  if (!typeString || reference.typeString === typeString || !/^f\{.*(a\(:|q[ram]\()/.test(typeString)) return undefined;
  if (reference.file === definition.file || (reference.typeString === undefined && !isFromC(reference.file)))
    return undefined;
  const [declared, defined] = [parseType(reference.typeString ?? ''), parseType(typeString)];
  if (!defined || defined.inner.at(-1)?.name === 'va') return undefined;
  const sources = sourcesFor(declared ? parametersOf(declared) : [], defined);
  if (sources.every((source, word) => 'word' in source && source.word === word)) return undefined;

  const thunk = `${name}.thunk`;
  const file = generatedObject([
    directive('.extern', name, quoted(typeString)),
    directive('.type', thunk, '@function'),
    label(thunk),
    ...thunkBody(name, sources),
    directive('.size', thunk, binary('-', '.', thunk)),
  ]);
  return file.symbols.find((symbol) => symbol.name === thunk);
}
