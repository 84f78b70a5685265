// XC passes the length of each `a[]` parameter as a hidden word after the others. When a caller's declaration implies
// other hidden words than the definition takes, as it does in C, the call goes through a thunk that supplies them.

import { binary, directive, instruction, label, quoted, type Statement } from '../asm/statement';
import { R11 } from '../isa/registers';
import { isCSource, type ObjectFile, type ObjectSymbol } from '../object/model';
import { generatedObject } from './generated';
import { parametersOf, parseType, type Type } from './type-strings';

const ARGUMENT_REGISTERS = 4;
const LARGEST_CONSTANT = 0xffff;

/** Where a hidden bound comes from: a word of the caller's arguments, or a constant. Without either it is the largest. */
type Bound = { readonly word: number } | { readonly constant: number | undefined };

export function isFromC({ sourceName, notes }: ObjectFile): boolean {
  return isCSource(sourceName) || notes.some(({ kind, text }) => kind === 'ident' && text.includes('clang'));
}

const hasHiddenBound = (type: Type | undefined): boolean => type?.name === 'a' && type.label === '';
const wordsOf = ({ name }: Type): number => (/^([su]ll|l?d)$/.test(name) ? 2 : 1);

function setBound(register: number, bound: Bound, frame: number): Statement {
  if ('word' in bound)
    return bound.word < ARGUMENT_REGISTERS
      ? instruction('ADDI', register, bound.word, 0)
      : instruction('LDWSP', register, frame + 1 + bound.word - ARGUMENT_REGISTERS);
  const { constant = Infinity } = bound;
  return constant <= LARGEST_CONSTANT ? instruction('LDC', register, constant) : instruction('MKMSKI', register, 32);
}

function thunkBody(target: string, formalWords: number, bounds: readonly Bound[]): Statement[] {
  const stackWords = Math.max(0, formalWords + bounds.length - ARGUMENT_REGISTERS);
  const frame = stackWords && stackWords + 1;
  const sources = [...Array.from({ length: formalWords }, (_, word) => ({ word })), ...bounds];
  const move = (source: Bound, word: number): Statement[] => {
    if (word >= ARGUMENT_REGISTERS)
      return [setBound(R11, source, frame), instruction('STWSP', R11, 1 + word - ARGUMENT_REGISTERS)];
    return word < formalWords ? [] : [setBound(word, source, frame)];
  };
  // Bounds keep their order. So those that move down go first to last, and the rest last to first, after the stack.
  const turn = (source: Bound, word: number): number =>
    word >= ARGUMENT_REGISTERS ? -1 : 'word' in source && source.word > word ? word : 2 * ARGUMENT_REGISTERS - word;
  const body = [...sources.entries()]
    .sort(([word, source], [otherWord, other]) => turn(source, word) - turn(other, otherWord))
    .flatMap(([word, source]) => move(source, word));
  if (!frame) return [...body, instruction('BRFU', target)];
  return [instruction('ENTSP', frame), ...body, instruction('BLRF', target), instruction('RETSP', frame)];
}

/** The symbol to call in place of `definition`, if `reference` needs one. */
export function thunkFor(reference: ObjectSymbol, definition: ObjectSymbol): ObjectSymbol | undefined {
  const { typeString, name } = definition;
  if (!typeString?.startsWith('f{') || !typeString.includes('a(:') || reference.typeString === typeString)
    return undefined;
  if (reference.file === definition.file || (reference.typeString === undefined && !isFromC(reference.file)))
    return undefined;
  const defined = parseType(typeString);
  if (!defined || defined.inner.at(-1)?.name === 'va') return undefined;
  const declared = parseType(reference.typeString ?? '')?.inner ?? [];
  const parameters = parametersOf(defined);
  const resultAddresses = defined.members.filter((result) => result.name === 's' || result.name === 'u').length;
  const formalWords = parameters.reduce((sum, parameter) => sum + wordsOf(parameter), resultAddresses);

  const bounds: Bound[] = [];
  let word = formalWords;
  parameters.forEach((parameter, index) => {
    const given: Type | undefined = declared[index];
    const constant = given?.name === 'a' && /^\d+$/.test(given.label) ? Number(given.label) : undefined;
    const bound = hasHiddenBound(given) ? { word: word++ } : { constant };
    if (hasHiddenBound(parameter)) bounds.push(bound);
  });
  if (bounds.every((bound, index) => 'word' in bound && bound.word === formalWords + index)) return undefined;

  const thunk = `${name}.thunk`;
  const file = generatedObject([
    directive('.extern', name, quoted(typeString)),
    directive('.type', thunk, '@function'),
    label(thunk),
    ...thunkBody(name, formalWords, bounds),
    directive('.size', thunk, binary('-', '.', thunk)),
  ]);
  return file.symbols.find((symbol) => symbol.name === thunk);
}
