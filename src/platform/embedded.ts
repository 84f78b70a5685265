// Recovers the platform from the descriptions in an executable. An XN that is exactly what we would
// write for a built-in target is recognised as such, which spares most runs the XML parser.

import { sourceFile } from '../source/span';
import type { Platform } from './platform';
import { builtInTarget, loadXn } from './targets';
import { writeXn } from './xn/write';

export async function embeddedPlatform(path: string, sysConfig: string, xn: string | undefined): Promise<Platform> {
  if (xn === undefined) {
    const { readSysConfig } = await import('./xn/sysconfig');
    return readSysConfig(sourceFile(`${path} (SysConfig)`, sysConfig));
  }
  const known = builtInTarget(/<Name>([\w-]+)</.exec(xn)?.[1] ?? '');
  return known && writeXn(known) === xn ? known : loadXn(sourceFile(`${path} (XN)`, xn));
}
