// Hands generated source to the host. What it may name is bound as constants, which the host builds into its code.

import type { Tile } from '../../machine/tile';
import * as arithmetic from '../arithmetic';
import type { Translation } from '../entries';

export function compile(name: string, body: string, { schedule, memory }: Tile, more: object): Translation {
  const { bytes, halfwords, words, guards } = memory;
  const scope = { ...arithmetic, bytes, halfwords, words, guards, schedule, ...more };
  const source = `'use strict';
const { ${Object.keys(scope).join(', ')} } = scope;
return function ${name}(core, label) {\n${body}\n};`;
  return (new Function('scope', source) as (values: object) => Translation)(scope);
}
