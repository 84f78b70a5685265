// From the syntax tree of a file to its typed tree, in one pass in the order of the source.
//
// What is wrong is reported and given the error type, which agrees with everything; so one run finds several errors,
// and none of them twice. The rules that depend on what functions read and write are left to `check`.

import type { Report } from '../source/diagnostic';
import type * as syntax from '../syntax/ast';
import { Context, type Options } from './context';
import { analyseDeclaration, completeTentative } from './declarations/declarations';
import { analyseFunction } from './declarations/functions';
import { specialise } from './declarations/specialise';
import { analyseSpecifiers } from './declarations/specifiers';
import { declarationErrors } from './messages/declarations';
import { warnings } from './messages/warnings';
import { warnIfUnused } from './names';
import { analysePragma } from './pragmas';
import type { Unit } from './tree';
import type { InterfaceType } from './types';

export function analyse(tree: syntax.TranslationUnit, report: Report, options: Options = {}): Unit {
  const context = new Context(options);
  analyseExternalItems(context, tree.items);
  analysePostponed(context);
  warnOfUnused(context);
  specialise(context);
  analysePostponed(context);
  for (const variable of context.variables) completeTentative(context, variable);
  for (const diagnostic of context.diagnostics()) report(diagnostic);
  const { functions, variables, timingCommands } = context;
  return { path: options.path ?? '', functions, variables, timingCommands };
}

function analyseExternalItems(context: Context, items: readonly syntax.ExternalItem[], extended?: InterfaceType): void {
  for (const item of items) {
    switch (item.kind) {
      case 'declaration':
        analyseDeclaration(context, item, extended);
        break;
      case 'function':
        analyseFunction(context, item, extended);
        break;
      case 'pragma':
        analysePragma(context, item);
        break;
      case 'region':
        context.within(item.form === 'unsafe' ? { unsafe: true } : { externC: true }, () =>
          analyseExternalItems(context, item.items, extended),
        );
        break;
      case 'extension': {
        const { type } = analyseSpecifiers(context, item.target);
        if (type.kind === 'interface' && type.end === 'client') analyseExternalItems(context, item.items, type);
        else if (type.kind !== 'error')
          context.report(declarationErrors.extensionTarget(item.target[0]?.span ?? item.span));
        break;
      }
      case 'fileAsm':
        context.report(
          declarationErrors.unsupported(item.span, "'asm' outside a function", 'put the text in a .S file'),
        );
        break;
    }
  }
}

function analysePostponed(context: Context): void {
  const { postponed, wanted } = context;
  for (const symbol of postponed.keys()) if (symbol.linkage === 'external') wanted.add(symbol);
  context.pending = {};
  // A body may add to the set, and the loop goes on to those.
  for (const symbol of wanted) if (!symbol.definition) postponed.get(symbol)?.();
}

function warnOfUnused(context: Context): void {
  for (const { name, linkage } of context.variables) {
    const binding = linkage === 'internal' ? context.names.find(name) : undefined;
    if (binding) warnIfUnused(context, binding);
  }
  for (const symbol of context.functions) {
    if (symbol.linkage !== 'internal') continue;
    if (!context.definitions.has(symbol)) context.report(warnings.undefinedFunction(symbol.span, symbol.name));
    else if (symbol.inlining === 'default' && !context.wanted.has(symbol))
      context.report(warnings.unusedFunction(symbol.span, symbol.name));
  }
}
