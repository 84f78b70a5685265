// The last step of a build: gathers the objects and libraries, links them, and writes what describes the result.

import { readLinkInput, type LinkInput } from '../link/inputs';
import { link } from '../link/link';
import { printMap } from '../link/map';
import { printReport } from '../link/report';
import type { Tile } from '../link/tile';
import { toSourceText } from '../source/decode';
import { nameOf } from '../source/files';
import { findLibrary, readInput } from './inputs';
import type { Job } from './job';
import { ARCHIVE, readInstalled, START_UP } from './library';
import type { Input } from './options';
import { writeOutput } from './outputs';

export function readForLinker({ options, host }: Job, input: Input): LinkInput | undefined {
  const path = input.language === 'library' ? findLibrary(input.path, options, host) : input.path;
  return path === undefined || options.dryRun ? undefined : readLinkInput(readInput(host, path), path);
}

const hasTimingCommands = ({ table }: Tile): boolean =>
  [...table.files].some(({ marks }) => marks.some(({ content }) => content.kind === 'command'));

export async function linkProgram(job: Job, objects: readonly LinkInput[]): Promise<Uint8Array | undefined> {
  const { options, host, platform } = job;
  const { strip, defaultClock, mapFile, output = options.defaultExecutable } = options;
  job.log('link', ...options.inputs.map(({ path, language }) => (language === 'library' ? `-l${path}` : path)));
  if (options.dryRun) return undefined;
  const ours = [...(options.startFiles ? [START_UP] : []), ...(options.defaultLibraries ? [ARCHIVE] : [])];
  const library = ours.map((path) => readLinkInput(readInstalled(host, path), nameOf(path)));
  const linked = link([...objects, ...library], platform, { strip, defaultClock }, job.report);
  if (!linked || job.errors()) return undefined;
  if (mapFile !== undefined) writeOutput(job, mapFile, toSourceText(printMap(linked.tiles)));
  if (options.report) writeOutput(job, '-', toSourceText(printReport(linked.tiles)));
  const scripts = options.inputs.filter(({ language }) => language === 'xta').map(({ path }) => path);
  if (scripts.length || linked.tiles.some(hasTimingCommands)) {
    // A stripped image has nothing to analyse by. Its code is the same as that of a whole one.
    const whole = strip ? link([...objects, ...library], platform, { strip: false, defaultClock }, () => {})! : linked;
    await (await import('./timing')).checkTiming(job, whole.xe, scripts);
    if (job.errors()) return undefined;
  }
  if (output !== undefined) writeOutput(job, output, linked.xe);
  return linked.xe;
}
