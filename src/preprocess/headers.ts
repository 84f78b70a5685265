// Finds the file that an `#include` names. Sources written on Windows may use backslashes, or the wrong letter case.

import { decodeSource, displayText } from '../source/decode';
import { Refusal, type Report } from '../source/diagnostic';
import { folderOf, inFolder, isAbsolute, type Files } from '../source/files';
import type { Span } from '../source/span';
import * as messages from './messages';

export interface SearchPaths {
  /** Searched for `#include "file"` only, after the folder of the including file. */
  readonly quote: readonly string[];
  readonly user: readonly string[];
  readonly system: readonly string[];
}

export interface Header {
  readonly path: string;
  readonly text: string;
  readonly system: boolean;
  /** Which folder of the search held it, so that `#include_next` can go on from there. */
  readonly rank: number;
}

interface Folder extends Pick<Header, 'system' | 'rank'> {
  readonly path: string;
}

export class Headers {
  private readonly folders: readonly Folder[];
  private readonly texts = new Map<string, string | undefined>();

  constructor(
    private readonly files: Files,
    private readonly paths: SearchPaths,
    private readonly report: Report,
  ) {
    const users = paths.quote.length + paths.user.length;
    const all = [...paths.quote, ...paths.user, ...paths.system];
    this.folders = all.map((path, rank) => ({ path, rank, system: rank >= users }));
  }

  /** `written` has its quotes or angle brackets. With `after`, the search starts past that rank. */
  find(written: string, at: Span, after?: number): Header {
    const name = displayText(written.slice(1, -1)).replace(/\\+/g, '/');
    const local = written[0] === '"';
    const folders = this.folders.slice(Math.max(local ? 0 : this.paths.quote.length, (after ?? -1) + 1));
    if ((local && after === undefined) || isAbsolute(name))
      folders.unshift({ path: folderOf(at.file.path), system: at.file.system, rank: -1 });
    for (const folder of folders) {
      const header = this.read(inFolder(folder.path, name), folder, at);
      if (header) return header;
    }
    for (const folder of folders) {
      const fits = this.ignoringCase(folder.path, name);
      if (fits.length > 1) throw new Refusal(messages.ambiguousHeader(at, name, fits));
      const header = fits.length ? this.read(fits[0], folder, at) : undefined;
      if (!header) continue;
      this.report(messages.wrongCase(at, name, header.path));
      return header;
    }
    const neighbours = folders.flatMap(({ path }) => this.files.list(path || '.'));
    const searched = folders.filter(({ system }) => !system).map(({ path }) => path || '.');
    throw new Refusal(messages.missingHeader(at, name, searched, neighbours));
  }

  private read(path: string, { system, rank }: Folder, at: Span): Header | undefined {
    if (!this.texts.has(path)) {
      const bytes = this.files.read(path);
      this.texts.set(path, bytes && decodeSource(bytes, path, at));
    }
    const text = this.texts.get(path);
    return text === undefined ? undefined : { path, text, system, rank };
  }

  private ignoringCase(folder: string, name: string): string[] {
    const fold = (text: string): string => text.normalize().toLowerCase();
    let paths = [isAbsolute(name) ? '/' : folder];
    for (const part of name.split('/').filter(Boolean)) {
      const entries = (path: string): readonly string[] =>
        /^\.\.?$/.test(part) ? [part] : this.files.list(path || '.').filter((entry) => fold(entry) === fold(part));
      paths = paths.flatMap((path) => entries(path).map((entry) => inFolder(path, entry)));
    }
    return paths;
  }
}
