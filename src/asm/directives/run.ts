// Looks a directive up and runs it.

import { nearestNames } from '../../source/nearest';
import type { Context } from '../context';
import { assemblerMacros, overlays, unknownDirective } from '../messages';
import type { Directive } from '../statement';
import { dataDirectives } from './data';
import { informationDirectives } from './information';
import { linkageDirectives } from './linkage';
import { Operands } from './operands';

const directives = new Map(Object.entries({ ...dataDirectives, ...linkageDirectives, ...informationDirectives }));

/** Call frame information and symbol visibility, which clang emits and nothing here uses. */
const ignored = /^\.(cfi_\w+|hidden|protected|internal|addrsig\w*)$/;
const macroLanguage = /^\.(macro|endm|rept|irp|endr|if\w*|else\w*|endif|include)$/;

export function runDirective(context: Context, directive: Directive): void {
  const { name } = directive;
  const found = directives.get(name);
  if (!found) {
    if (ignored.test(name)) return;
    if (name.startsWith('.overlay')) throw overlays(name);
    throw macroLanguage.test(name)
      ? assemblerMacros(name)
      : unknownDirective(name, nearestNames(name, directives.keys())[0]);
  }
  const operands = new Operands(directive, found[0], context);
  found[1](operands, context);
  if (!operands.done) operands.fail();
}
