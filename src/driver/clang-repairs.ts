// What clang's output for XCore lacks or gets wrong, mended as text.

import { tokensOf } from '../preprocess/lexer';

/** The back end can put two locals that are aligned to less than a word at one address. This aligns them in its IR. */
export function withAlignedLocals(llvm: string): string {
  return llvm.replace(/^(\s+%\S+ = alloca .*?, align) [12]\b/gm, '$1 4');
}

/** The ABI's type strings are in the IR, but the back end does not write them. The linker checks them against XC's. */
export function typeStrings(llvm: string, assembly: string): string {
  const used = new Set(assembly.match(/[\w$]+/g));
  const pairs = [...llvm.matchAll(/@([\w$]+), !("[^"]+")\}$/gm)].filter(([, name]) => used.has(name));
  return pairs.map(([, name, type]) => `\t.typestring ${name}, ${type}\n`).join('');
}

/** clang ignores `#pragma stackfunction`, so its figures are taken from the preprocessed text. */
export function stackFigures(preprocessed: string, assembly: string): string {
  const lines = new Map<string, string>();
  const isDefined = (name: string): boolean => assembly.includes(`\t.type\t${name},@function`);
  for (const { 0: whole, 1: words, index } of preprocessed.matchAll(/^\s*#\s*pragma\s+stackfunction\b(.*)/gm)) {
    const [head] = preprocessed.slice(index + whole.length).split(/[;{]/, 1);
    const tokens = tokensOf(head.replace(/^\s*#.*/gm, '').replaceAll('\n', ' '), false);
    const name = tokens.find(({ text }, at) => tokens[at + 1]?.text === '(' && isDefined(text))?.text;
    if (!name) continue;
    const visibility = assembly.includes(`\t.globl\t${name}\n`) ? `\t.globl ${name}.nstackwords\n` : '';
    lines.set(name, `${visibility}\t.set ${name}.nstackwords, ${words.trim().replace(/(?<=\d)[ul]+\b/gi, '')}\n`);
  }
  return [...lines.values()].join('');
}
