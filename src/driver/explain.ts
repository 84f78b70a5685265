// The catalogue of diagnostics is the pages of `docs/diagnostics/`: a `## code` heading for each, then its rule and
// its examples. `xcc --explain` prints an entry, and a test builds the examples.

import { Refusal } from '../source/diagnostic';
import { inFolder } from '../source/files';
import type { Host } from './host';
import { readInput } from './inputs';
import * as messages from './messages';

/** Each code's Markdown. Where several stages use one code, their entries are joined. */
export function catalogue(host: Host): Map<string, string> {
  const folder = inFolder(host.home, 'docs/diagnostics');
  const entries = new Map<string, string>();
  for (const name of host.list(folder).filter((name) => name.endsWith('.md') && name !== 'README.md')) {
    const page = new TextDecoder().decode(readInput(host, inFolder(folder, name)));
    for (const section of page.split(/^## /m).slice(1)) {
      const code = /[\w-]+/.exec(section)?.[0] ?? '';
      const body = section.slice(section.indexOf('\n')).trim();
      entries.set(code, entries.has(code) ? `${entries.get(code)}\n\n${body}` : body);
    }
  }
  return entries;
}

export function explain(written: string, host: Host): string {
  const code = written.replace(/^\[|\]$/g, '').replace(/^-W/, '');
  const entries = catalogue(host);
  const entry = entries.get(code);
  if (entry === undefined) throw new Refusal(messages.unknownCode(code, entries.keys()));
  const example = (_: string, verdict: string | undefined, text: string): string =>
    `${verdict ? `${verdict === 'wrong' ? 'Wrong' : 'Right'}:\n\n` : ''}${text.trimEnd().replace(/^(?=.)/gm, '    ')}`;
  return `${code}\n\n${entry.replace(/^```\w*(?: (wrong|right))?\n([^]*?)^```/gm, example)}\n`;
}
