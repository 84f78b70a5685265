// Preprocesses and parses text, for the tests of the stages before the driver.

import { readdirSync, readFileSync } from 'node:fs';
import { preprocess } from '../../src/preprocess/preprocess';
import { toSourceText } from '../../src/source/decode';
import { Refusal } from '../../src/source/diagnostic';
import { memoryFiles } from '../../src/source/files';
import { sourceFile } from '../../src/source/span';
import { parse } from '../../src/syntax/parse';

const orElse = (attempt, otherwise) => {
  try {
    return attempt();
  } catch {
    return otherwise;
  }
};

const disk = { read: (path) => orElse(() => readFileSync(path)), list: (path) => orElse(() => readdirSync(path), []) };

/** The text is `main.xc`. `headers` maps paths to contents; the toolchain's own are found too, but for `platform.h`. */
export function preprocessText(text, headers = {}, { assembly = false, path = 'main.xc', user = [] } = {}) {
  const diagnostics = [];
  const options = {
    files: memoryFiles(headers, disk),
    paths: { quote: [], user: ['', ...user], system: ['runtime/include', 'stdlib/include'] },
    prologue: `#define ${assembly ? '__ASSEMBLER__' : '__XC__'} 1\n#define __XS1B__ 1\n#define __XS1_L__ 1\n`,
    assembly,
  };
  try {
    const file = sourceFile(path, toSourceText(text));
    return { ...preprocess(file, options, (diagnostic) => diagnostics.push(diagnostic)), diagnostics };
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    return { tokens: undefined, headers: [], diagnostics: [...diagnostics, failure.diagnostic] };
  }
}

/** `unit` is absent after an error. */
export function parseText(text, headers = {}, options = {}) {
  const { tokens, diagnostics } = preprocessText(text, headers, options);
  const failed = diagnostics.some(({ severity }) => severity === 'error');
  return {
    unit: failed ? undefined : parse(tokens, (diagnostic) => diagnostics.push(diagnostic)),
    tokens,
    diagnostics,
  };
}
