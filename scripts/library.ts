// Compiles every source under `runtime/` and `stdlib/` into the archive, and the XC among them into IR for the
// interpreter. Where a routine has both `name.S` and `name.xc`, the archive takes the assembly.

import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { startJob } from '../src/driver/build';
import { readIfPresent, statusOf, writeWhole } from '../src/driver/disk';
import { explainFailure } from '../src/driver/failures';
import type { Host } from '../src/driver/host';
import type { Job } from '../src/driver/job';
import { ARCHIVE, INTERMEDIATE, START_UP, type StoredModule } from '../src/driver/library';
import { nodeHost } from '../src/driver/node-host';
import { defaultOptions, kindOf, type Options } from '../src/driver/options';
import { toModule, translate } from '../src/driver/translate';
import { serialiseModule } from '../src/ir/serialise';
import { writeArchive, type Member } from '../src/object/archive';
import { writeObject } from '../src/object/write-object';
import type { Diagnostic } from '../src/source/diagnostic';
import { renderDiagnostic } from '../src/source/render';

const SOURCES = ['runtime', 'stdlib'];
const COMPILER = 'source preprocess syntax sema check lower ir opt codegen isa asm object'
  .split(' ')
  .map((name) => `src/${name}`);
const STAMP = 'dist/lib/.stamp';

/** Reports know the library's own lines by this, and no path of the machine that built it is stored. */
const ROOT = '<library>';

/** A tile has 64 KiB, so the library is made small, but for the routines that inner loops call. */
const levelFor = (path: string): Options['level'] => (/^(runtime\/arithmetic|stdlib\/string)\//.test(path) ? 2 : 's');

function filesIn(folders: readonly string[]): string[] {
  const within = (folder: string): string[] =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`);
  return folders
    .filter(statusOf)
    .flatMap(within)
    .filter((path) => statusOf(path)?.isFile())
    .sort();
}

function libraryHost(): Host {
  const host = nodeHost(process.cwd());
  return {
    ...host,
    home: ROOT,
    directory: '',
    variable: () => undefined,
    read: (path) => host.read(path.replace(ROOT, '.')),
  };
}

/** Gives the rendered diagnostics. A file that fails is left out. The current folder is the project's root. */
export async function buildLibrary(): Promise<string[]> {
  const hash = createHash('sha256');
  for (const path of [...filesIn([...SOURCES, ...COMPILER]), 'scripts/library.ts', 'src/driver/compile.ts'])
    hash.update(path).update(readFileSync(path));
  const stamp = hash.digest('hex');
  const [built, ...earlier] = JSON.parse(String(readIfPresent(STAMP) ?? '[]')) as string[];
  if (built === stamp) return earlier;

  const complaints = new Set<string>();
  const show = (diagnostic: Diagnostic): void =>
    void complaints.add(renderDiagnostic(diagnostic, { program: 'library' }));
  const session = { host: libraryHost(), show, isLibrary: true };
  const paths = filesIn(SOURCES).filter((path) => /\.(xc|S)$/.test(path));
  const members: Member[] = [];
  const modules: StoredModule[] = [];
  for (const path of paths) {
    const input = { path: `${ROOT}/${path}`, ...kindOf(path) };
    const jobAt = (level: Options['level']): Promise<Job> => startJob({ ...defaultOptions(), level }, session);
    try {
      // The interpreter judges the optimiser, so its library is not optimised.
      const module = input.language === 'xc' ? toModule(await jobAt(0), input) : undefined;
      if (module) {
        const exported = [...module.functions, ...module.globals].filter(({ linkage }) => linkage === 'external');
        modules.push({ symbols: exported.map(({ name }) => name), text: serialiseModule(module) });
      }
      if (input.language === 'xc' && (!module || paths.includes(path.replace(/xc$/, 'S')))) continue;
      const object = await translate(await jobAt(levelFor(path)), input);
      if (object) members.push({ name: path.replace(/\.\w+$/, '.o').replaceAll('/', '-'), bytes: writeObject(object) });
    } catch (failure) {
      const diagnostic = explainFailure(failure);
      show({ ...diagnostic, at: diagnostic.at ?? { path } });
    }
  }
  mkdirSync(dirname(ARCHIVE), { recursive: true });
  const isStartUp = ({ name }: Member): boolean => name === 'runtime-start.o';
  writeWhole(START_UP, writeArchive(members.filter(isStartUp)));
  writeWhole(ARCHIVE, writeArchive(members.filter((member) => !isStartUp(member))));
  writeWhole(INTERMEDIATE, JSON.stringify(modules));
  writeWhole(STAMP, JSON.stringify([stamp, ...complaints]));
  return [...complaints];
}
