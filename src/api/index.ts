// The package's functions, for programs that use the toolchain on files in memory. `contract.d.ts` documents them.

import { dirname } from 'node:path';
import { build } from '../driver/build';
import { explainFailure } from '../driver/failures';
import { readFlags } from '../driver/flags';
import { memoryHost, type Host } from '../driver/host';
import { nodeHost } from '../driver/node-host';
import { textsIn } from '../driver/quoting';
import { MemoryHost } from '../machine/memory-host';
import { simulate as startRun } from '../sim/simulate';
import type { Diagnostic } from '../source/diagnostic';
import { simplified } from '../source/files';
import { plainDiagnostic, renderDiagnostic } from '../source/render';
import type * as api from './contract';

const OUTPUT = '<output>';

/** The disk, but only the package's own part of it. */
function packageOnly(): Host {
  const host = nodeHost(dirname(__dirname));
  return {
    ...host,
    directory: '',
    read: (path) => (simplified(path).startsWith(`${simplified(host.home)}/`) ? host.read(path) : undefined),
    isFolder: () => false,
  };
}

function publicForm(diagnostic: Diagnostic, host: Host): api.Diagnostic {
  const { severity, code, message, file, line, column } = plainDiagnostic(diagnostic);
  const textOf = textsIn(host.read);
  return {
    severity,
    code,
    message,
    file,
    line,
    column,
    text: renderDiagnostic(diagnostic, { program: 'xcc', textOf }),
  };
}

async function run(args: readonly string[], files: api.Files): Promise<[Uint8Array | undefined, api.Diagnostic[]]> {
  const host = memoryHost(files, packageOnly());
  const diagnostics: api.Diagnostic[] = [];
  const show = (diagnostic: Diagnostic): void => void diagnostics.push(publicForm(diagnostic, host));
  try {
    const built = await build(readFlags([...args, '-o', OUTPUT], host, show).options, { host, show });
    return [built && host.written.get(OUTPUT), diagnostics];
  } catch (failure) {
    show(explainFailure(failure));
    return [undefined, diagnostics];
  }
}

export const compile: typeof api.compile = async (path, source, { flags = [], files } = {}) => {
  const [object, diagnostics] = await run([...flags, '-c', path], { ...files, [path]: source });
  return { object, diagnostics };
};

export const link: typeof api.link = async (objects, { flags = [], files } = {}) => {
  const named = Object.fromEntries(objects.map((bytes, index) => [`object${index + 1}.o`, bytes]));
  const [executable, diagnostics] = await run([...Object.keys(named), ...flags], { ...files, ...named });
  return { executable, diagnostics };
};

export const simulate: typeof api.simulate = async (executable, { stdin, files, maxCycles } = {}) => {
  const host = new MemoryHost({ stdin, files });
  try {
    const status = (await startRun(executable, { host, maxCycles })).finish();
    return { status, stdout: host.stdout, stderr: host.stderr };
  } catch (failure) {
    return {
      status: 1,
      stdout: host.stdout,
      stderr: host.stderr + renderDiagnostic(explainFailure(failure), { program: 'xsim' }),
    };
  }
};
