// Writes the `platform.h` of a target. It is valid in XC, C and assembly.

import type { Platform } from './platform';
import { portName } from './resources';

function frequencyMacros(name: string, hertz: number): string[] {
  return [
    `#define ${name}_HZ ${hertz}`,
    `#define ${name}_KHZ ${Math.round(hertz / 1e3)}`,
    `#define ${name}_MHZ ${Math.round(hertz / 1e6)}`,
  ];
}

/** Other names for tiles become macros, so that the compiler knows only of `tile` and `stdcore`. */
function tileAliases({ tiles }: Platform): string[] {
  const aliases = tiles.map(({ reference }, index) => {
    const [name, subscript] = reference.split('[');
    if (name === 'tile' || name === 'stdcore') return '';
    if (subscript === undefined) return `#define ${name} tile[${index}]`;
    return `#define ${name} tile`;
  });
  return [...new Set(aliases)].filter((alias) => alias);
}

export function platformHeader(platform: Platform): string {
  const { nodes, tiles, ports, services, peripherals } = platform;
  const lines = [
    '#ifndef _PLATFORM_H_',
    '#define _PLATFORM_H_',
    ...frequencyMacros('PLATFORM_REFERENCE', nodes[0].referenceHz),
    ...nodes.flatMap((node, index) => frequencyMacros(`PLATFORM_NODE_${index}_SYSTEM_FREQUENCY`, node.systemHz)),
    '#include <xs1.h>',
    '#ifdef __XC__',
    `extern tileref tile[${tiles.length}];`,
    `extern tileref stdcore[${tiles.length}];`,
    ...tileAliases(platform),
    ...peripherals.map(({ name }) => `extern tileref ${name};`),
    ...services.map((prototype) => `service ${prototype};`),
    ...ports.map(({ name, tile, id }) => `#define ${name} on tile[${tile}]: ${portName(id)}`),
    '#else',
    ...ports.map(({ name, id }) => `#define ${name} ${portName(id)}`),
    '#endif',
    '#endif',
  ];
  return lines.join('\n') + '\n';
}
