// Hands generated source to the host. What it may name is bound as constants, which the host builds into its code.

import type { Tile } from '../../machine/tile';
import * as arithmetic from '../arithmetic';
import type { Entry } from '../entry';

export function compile(name: string, body: string, { schedule, memory }: Tile, more: object): Entry['run'] {
  const { bytes, halfwords, words, guards } = memory;
  const scope = { ...arithmetic, bytes, halfwords, words, guards, schedule, ...more };
  const source = `'use strict';
const { ${Object.keys(scope).join(', ')} } = scope;
return function ${name}(core, label) {\n${body}\n};`;
  return (new Function('scope', source) as (values: object) => Entry['run'])(scope);
}
