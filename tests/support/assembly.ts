// Builds assembly programs in memory, with the start-up code but none of the rest of the library.

import { readFileSync } from 'node:fs';
import { assembleText } from '../../src/asm/assemble';
import { readLinkInput } from '../../src/link/inputs';
import { link } from '../../src/link/link';
import { writeArchive } from '../../src/object/archive';
import { writeObject } from '../../src/object/write-object';
import { builtInTarget } from '../../src/platform/targets';
import { sourceFile } from '../../src/source/span';

function refuse({ message, at }) {
  throw new Error(`${message}${at?.file ? ` at '${at.file.text.slice(at.start, at.end)}'` : ''}`);
}

export function objectBytes(text, path = 'test.s') {
  return writeObject(assembleText(sourceFile(path, text), refuse));
}

const startUp = writeArchive(
  ['runtime/start.S', 'stdlib/system/finalise.S'].map((path) => ({
    name: path.replace(/.*\/(\w+)\.S/, '$1.o'),
    bytes: objectBytes(readFileSync(new URL(`../../${path}`, import.meta.url), 'latin1'), path),
  })),
);

/** Each source is assembly text, or the bytes of an object or an archive. Texts are named 1.s, 2.s and so on. */
export function linkAssembly(sources, { target = 'XK-1', ...options } = {}) {
  const inputs = [sources]
    .flat()
    .map((source, index) =>
      readLinkInput(typeof source === 'string' ? objectBytes(source, `${index + 1}.s`) : source, `${index + 1}.o`),
    );
  const diagnostics = [];
  const linked = link([...inputs, readLinkInput(startUp, 'start.a')], builtInTarget(target), options, (each) =>
    diagnostics.push(each),
  );
  return { ...linked, diagnostics };
}

/** The bytes of an executable. The program defines `main`, or `main.tile.N` for several tiles, or its own `_start`. */
export function buildAssembly(sources, options = {}) {
  const { xe, diagnostics } = linkAssembly(sources, options);
  return xe ?? refuse(diagnostics[0]);
}
