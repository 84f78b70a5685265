// Finds and reads what a build takes in: sources, the target's description, and libraries.

import type { Platform } from '../platform/platform';
import { defaultTarget, findTarget, loadXn } from '../platform/targets';
import { decodeSource } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { inFolder, nameOf } from '../source/files';
import { sourceFile, type SourceFile } from '../source/span';
import type { Host } from './host';
import * as messages from './messages';
import type { Options } from './options';

/** Libraries that the vendor kept apart, and whose contents are in ours. */
const BUILT_IN_LIBRARIES = /^(c|m|xc|xs1|gcc|xscope\w*|flash)$/;

export function readInput(host: Host, path: string): Uint8Array {
  const bytes = host.read(path);
  if (bytes) return bytes;
  throw new Refusal(messages.cannotRead(path, host.isFolder(path) ? 'EISDIR' : 'ENOENT'));
}

export function readSource(host: Host, path: string): SourceFile {
  return sourceFile(path === '-' ? '<stdin>' : path, decodeSource(readInput(host, path), path));
}

/** The folders that an environment variable lists. */
export function pathsIn(host: Host, variable: string): string[] {
  return (host.variable(variable) ?? '').split(host.pathSeparator).filter(Boolean);
}

/** An XN file among the inputs comes first, then `-target`, then XCC_DEFAULT_TARGET. */
export function choosePlatform(options: Options, host: Host): Promise<Platform> {
  const [network, another] = options.inputs.filter(({ language }) => language === 'xn');
  if (another && another.path !== network.path) throw new Refusal(messages.twoTargets(network.path, another.path));
  if (network) return loadXn(readSource(host, network.path));
  return findTarget(options.target ?? (host.variable('XCC_DEFAULT_TARGET') || defaultTarget), (name) => {
    // The vendor's folders hold each file in a folder of the same name.
    const nested = `${nameOf(name).replace(/\.xn$/i, '')}/${name}`;
    const paths = pathsIn(host, 'XCC_DEVICE_PATH').flatMap((folder) => [
      inFolder(folder, name),
      inFolder(folder, nested),
    ]);
    const path = [...paths, name].find((path) => host.read(path));
    return path === undefined ? undefined : readSource(host, path);
  });
}

/** The path of the archive that `-l` names, or nothing if our own library stands in for it. */
export function findLibrary(name: string, options: Options, host: Host): string | undefined {
  const folders = [...options.libraryPaths, ...pathsIn(host, 'XCC_LIBRARY_PATH')];
  const path = folders.map((folder) => inFolder(folder, `lib${name}.a`)).find((path) => host.read(path));
  if (path !== undefined || BUILT_IN_LIBRARIES.test(name)) return path;
  throw new Refusal(messages.missingLibrary(name, folders));
}
