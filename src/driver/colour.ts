// Colours diagnostics with Node's own styles. Before Node 20.12 there are none, and the text stays plain.

import util from 'node:util';
import type { Styler } from '../source/render';

export function styler(colour: boolean): Styler | undefined {
  if (!colour || !('styleText' in util)) return undefined;
  return (style, text) => util.styleText(style, text, { validateStream: false });
}
