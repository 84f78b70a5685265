// A `config.xscope` among the inputs gives the program a header that numbers its probes, and a source that names them.

import { sourceBytes } from '../source/decode';
import { readSource } from './inputs';
import type { Job } from './job';
import { reaches } from './options';

const FOLDER = '<xscope>';

export async function withScopeSources(job: Job): Promise<Job> {
  const { options, host } = job;
  const config = options.inputs.find(({ language }) => language === 'xscope');
  if (!config) return job;
  const { readScopeConfig } = await import('../platform/xscope-config');
  const { header, source } = readScopeConfig(readSource(host, config.path));
  const path = `${FOLDER}/probes.xc`;
  const added = reaches(options, 'executable') ? [{ path, language: 'xc', preprocess: true } as const] : [];
  return {
    ...job,
    options: { ...options, inputs: [...options.inputs, ...added] },
    host: { ...host, read: (wanted) => (wanted === path ? sourceBytes(source) : host.read(wanted)) },
    madeHeaders: { ...job.madeHeaders, 'xscope_probes.h': () => header },
  };
}
