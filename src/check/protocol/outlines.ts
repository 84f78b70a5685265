// What the tracer needs to know of code that it steps over without running it.

import type { Expression, Statement, Variable } from '../../sema/tree';
import { forEachPart } from '../../sema/walk';
import { Context, UnitContext } from '../effects/context';
import { evaluate } from '../effects/expressions';
import { execute } from '../effects/statements';

export interface Outline {
  readonly changed: ReadonlySet<Variable>;
  /** The variable of each mention of a channel or channel end. */
  readonly channels: readonly Variable[];
}

export class Outlines {
  private readonly known = new Map<Statement | Expression, Outline>();
  private readonly contexts = new Map<Statement, Context>();
  /** The code has been checked already, so what the rules say of it now is thrown away. */
  private readonly scratch = new UnitContext(() => {});

  ofStatement(statement: Statement, body: Statement): Outline {
    return this.known.get(statement) ?? this.make(statement, body, (cx) => execute(cx, statement));
  }

  ofExpression(expression: Expression, body: Statement): Outline {
    return this.known.get(expression) ?? this.make(expression, body, (cx) => evaluate(cx, expression));
  }

  private make(node: Statement | Expression, body: Statement, walk: (cx: Context) => void): Outline {
    const cx = this.contexts.get(body) ?? new Context(this.scratch, body);
    this.contexts.set(body, cx);
    cx.logsAll = true;
    const outline = { changed: new Set<Variable>(), channels: [] as Variable[] };
    for (const effect of cx.stretch(node.span, () => walk(cx)).effects) {
      if (effect.kind !== 'access' || !effect.datum.variable) continue;
      if (effect.mode === 'chan' || effect.mode === 'chanend') outline.channels.push(effect.datum.variable);
      else if (effect.mode !== 'read') outline.changed.add(effect.datum.variable);
    }
    this.known.set(node, outline);
    return outline;
  }
}

export type Jump = 'break' | 'continue' | 'return';

/** Whether a jump of one of these kinds can leave a statement. */
export function mayJump(statement: Statement, kinds: readonly Jump[] = ['break', 'continue', 'return']): boolean {
  const { kind } = statement;
  if (kind === 'break' || kind === 'continue' || kind === 'return') return kinds.includes(kind);
  const caught = kind === 'loop' ? ['break', 'continue'] : kind === 'switch' || kind === 'select' ? ['break'] : [];
  const escaping = kinds.filter((jump) => !caught.includes(jump));
  let found = false;
  forEachPart(statement, { statement: (part) => (found ||= mayJump(part, escaping)), expression() {} });
  return found;
}
