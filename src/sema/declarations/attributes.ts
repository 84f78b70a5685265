// Attributes, in either spelling. One that would change the program if it were ignored is refused.

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { declarationErrors } from '../messages/declarations';
import { statementErrors } from '../messages/statements';
import { warnings } from '../messages/warnings';

const harmless = [
  'unused',
  'used',
  'deprecated',
  'format',
  'pure',
  'const',
  'nonnull',
  'nothrow',
  'malloc',
  'sametile',
];
const refused = ['aligned', 'packed', 'section', 'alias', 'mode', 'overlay', 'constructor', 'destructor'];

const places = new Map([
  ['combinable', 'a function'],
  ['distributable', 'a function'],
  ['combine', "a 'par'"],
  ['distribute', "a thread of a 'par'"],
]);

/** Gives the names of those that are `meaningful` here, and reports the rest. */
export function readAttributes(
  context: Context,
  attributes: readonly syntax.Attribute[],
  meaningful: readonly string[] = [],
): readonly string[] {
  const found: string[] = [];
  if (attributes.length === 0) return found;
  for (const { name, span } of attributes) {
    const place = places.get(name);
    if (meaningful.includes(name)) found.push(name);
    else if (refused.includes(name)) context.report(declarationErrors.unsupported(span, `the attribute '${name}'`));
    else if (place) context.report(statementErrors.attributePlace(span, name, place));
    else if (!harmless.includes(name)) context.report(warnings.unknownAttribute(span, name));
  }
  return found;
}
