// Checks the rules that keep threads apart and names unaliased.
//
// One walk over each function logs what it does (`effects/`). Each rule (`rules/`) looks at the parts of the log that it
// governs, and `graph/` tells it what the calls in them lead to. What depends on other files is left to the linker.

import type { Unit } from '../sema/tree';
import { workingOn, type Diagnostic, type Location, type Report } from '../source/diagnostic';
import { UnitContext } from './effects/context';
import { analyse } from './effects/functions';
import { Places } from './effects/places';
import { isExempt } from './effects/types';
import { CallGraph } from './graph/call-graph';
import { judge, reportingOnce } from './judge';
import { demandUnaliasedFurtherOn } from './rules/aliasing';
import { giveToOwner } from './rules/hidden';
import { identifiersOf } from './rules/identifiers';
import { checkProtocols } from './rules/protocols';
import type { Demand, Summary } from './summary';

/** The unit must be free of errors. Gives what the linker needs to finish the job: see `summaryDirectives`. */
export function check(unit: Unit, report: Report): Summary {
  const diagnostics: Diagnostic[] = [];
  const context = new UnitContext(reportingOnce((diagnostic) => diagnostics.push(diagnostic)));
  const places = new Places(context.statics, undefined);
  for (const variable of unit.variables) {
    if (!variable.initializer) continue;
    const identifiers = identifiersOf(variable);
    if (identifiers.length) places.storage(variable).identifiers = identifiers;
    giveToOwner(places, variable, context.report);
  }
  for (const symbol of unit.functions) {
    const { definition } = symbol;
    if (definition && !isExempt(symbol)) workingOn(symbol.span, () => analyse(context, symbol, definition));
  }
  demandUnaliasedFurtherOn(context);

  const summary = {
    routines: [...context.routines.values()],
    statics: [...context.statics.values()],
    demands: context.demands,
    conversations: [],
  };
  const graph = new CallGraph(summary);
  judge(summary, context.report, graph);
  const failed = diagnostics.some(({ severity }) => severity === 'error');
  const conversations = failed ? [] : checkProtocols(context, graph);
  inSourceOrder(diagnostics).forEach((diagnostic) => report(diagnostic));

  // A port's tile may be stated in another file. Otherwise only calls can change a verdict.
  const isPending = ({ rule, parts }: Demand): boolean =>
    rule === 'tile' || parts.some(({ effects }) => graph.isOpen(effects));
  return { ...summary, demands: summary.demands.filter(isPending), conversations };
}

/** What is in a header counts as being at its `#include`. */
function inSourceOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const offsetOf = (at: Location | undefined): number => {
    if (!at || !('file' in at)) return 0;
    return at.file.includedFrom ? offsetOf(at.file.includedFrom) : at.start;
  };
  return diagnostics.sort((a, b) => offsetOf(a.at) - offsetOf(b.at));
}
