// Runs hand-encoded instructions, with no assembler, linker or start-up code. A program ends by trapping.

import { encode } from '../../src/isa/encode';
import { formFor, forms } from '../../src/isa/forms';
import { MemoryHost } from '../../src/machine/memory-host';
import { writeXe } from '../../src/object/xe';
import { builtInTarget } from '../../src/platform/targets';
import { writeSysConfig, writeXn } from '../../src/platform/xn/write';
import { simulate } from '../../src/sim/simulate';

export const STOP = [0x00, 0xf4];

export function bytesOf(name, ...operands) {
  const form = forms[name].hasImmediate ? formFor(name, operands.at(-1)) : forms[name];
  const word = encode(form, operands);
  return Array.from({ length: form.size }, (_, index) => (word >>> (8 * index)) & 0xff);
}

export async function loadRaw(code, options = {}) {
  const platform = builtInTarget('XK-1');
  const tile = { node: 0, tile: 0, address: 0x10000 };
  const executable = writeXe([
    { kind: 'binary', ...tile, bytes: Uint8Array.from(code) },
    { kind: 'goto', ...tile },
    { kind: 'sysconfig', text: writeSysConfig(platform) },
    { kind: 'xn', text: writeXn(platform) },
  ]);
  const run = await simulate(executable, { host: new MemoryHost(), ...options });
  return { run, tile: run.machine.tiles[0], core: run.machine.tiles[0].threads[0].runner };
}
