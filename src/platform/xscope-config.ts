// Reads a `.xscope` file, which names a program's probes, into the two pieces of source that stand for it.

import type { SourceFile } from '../source/span';
import { parseXml } from './xn/xml';

interface ScopeSources {
  /** The text of `xscope_probes.h`: a macro for the number of each probe. */
  readonly header: string;
  /** An XC file that registers the probes' names. */
  readonly source: string;
}

function oneOf(...choices: string[]): (text: string) => string | undefined {
  return (text) => choices.find((choice) => choice === text.toUpperCase());
}

export function readScopeConfig(file: SourceFile): ScopeSources {
  const probes = parseXml(file, 'xSCOPEconfig').all('Probe');
  const names = probes.map((probe) => probe.require('name', 'a name', (text) => text || undefined));
  const macros = names.map((name) => name.toUpperCase().replace(/^(?=\d)|\W/g, '_'));
  const registered = probes.map((probe, index) => {
    const event = probe.read('type', 'an event type', oneOf('STARTSTOP', 'CONTINUOUS', 'DISCRETE', 'STATEMACHINE'));
    const data = probe.read('datatype', 'NONE, UINT, INT or FLOAT', oneOf('NONE', 'UINT', 'INT', 'FLOAT'));
    const name = names[index].replace(/["\\?]|[^ -\xff]/g, '_');
    return `, XSCOPE_${event ?? 'CONTINUOUS'}, "${name}", XSCOPE_${data ?? 'NONE'}, ""`;
  });
  const body = `xscope_register(${probes.length}${registered.join('')});`;
  return {
    header: macros.map((macro, index) => `#define ${macro} ${index}\n`).join(''),
    source: `#include <xscope.h>\nvoid __xc_xscope_configure(void) { ${body} }\n`,
  };
}
