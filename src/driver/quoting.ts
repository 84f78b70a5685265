// The text of a file that a diagnostic names, so that its line can be quoted.

import { decodeSource } from '../source/decode';
import type { Files } from '../source/files';

/** A file that cannot be read as text is not quoted. */
export const textsIn =
  (read: Files['read']) =>
  (path: string): string | undefined => {
    try {
      const bytes = path === '-' ? undefined : read(path);
      return bytes && decodeSource(bytes, path);
    } catch {
      return undefined;
    }
  };
