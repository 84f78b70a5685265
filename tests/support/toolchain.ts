// Runs xcc's driver and the executors in this process, on files in memory over those on the disk.

import { buildLibrary } from '../../scripts/library';
import { build, buildModules } from '../../src/driver/build';
import { readFlags } from '../../src/driver/flags';
import { memoryHost } from '../../src/driver/host';
import { libraryModules } from '../../src/driver/library';
import { nodeHost } from '../../src/driver/node-host';
import { runExecutable, runModules } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { Refusal } from '../../src/source/diagnostic';
import { renderDiagnostic } from '../../src/source/render';

await buildLibrary();

async function drive(builder, args, files, { directory = process.cwd(), environment = {}, ...session } = {}) {
  const variables = { PATH: process.env.PATH, XCC_CLANG: process.env.XCC_CLANG, ...environment };
  const host = { ...memoryHost(files, nodeHost(process.cwd(), directory)), variable: (name) => variables[name] };
  const diagnostics = [];
  const show = (diagnostic) => diagnostics.push(diagnostic);
  let built;
  try {
    built = await builder(readFlags(args, host, show).options, { host, show, verify: true, ...session });
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    show(failure.diagnostic);
  }
  const stderr = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, { program: 'xcc' })).join('');
  const text = (path) => (host.written.has(path) ? Buffer.from(host.written.get(path)).toString() : undefined);
  return { ...built, ok: !!built, diagnostics, stderr, written: host.written, text, host };
}

/**
 * `xcc(['main.xc', '-O2'], { 'main.xc': '...' })` gives `{ok, executable, diagnostics, stderr, written, text(path)}`.
 * Standard output is the file `-`. The IR verifier is on.
 */
export const xcc = (args, files = {}, settings = {}) => drive(build, args, files, settings);

async function outcome(built, start) {
  if (!built.ok) throw new Error(`the build failed:\n${built.stderr}`);
  const host = new MemoryHost();
  const status = await start(host).catch((failure) => {
    if (!(failure instanceof Refusal)) throw failure;
    host.writeOutput('stderr', Buffer.from(renderDiagnostic(failure.diagnostic, { program: 'xsim' })));
    return 1;
  });
  return { status, stdout: host.stdout, stderr: host.stderr };
}

/** Builds and simulates, and gives `{status, stdout, stderr}`. `sim` holds xsim's arguments. */
export async function simulated(args, files = {}, { sim = [], ...settings } = {}) {
  const built = await xcc(args, files, settings);
  return outcome(built, (host) => runExecutable(built.executable, 'a.xe', sim, host));
}

/** The same on the interpreter. With `optimise: false`, it runs the IR as lowering gave it. */
export async function interpreted(args, files = {}, { sim = [], ...settings } = {}) {
  const built = await drive(buildModules, args, files, settings);
  const { modules, platform } = built;
  return outcome(built, (host) => runModules(modules, { platform, library: libraryModules(built.host) }, sim, host));
}
