// The operations that a thread is certain to perform on some channels, in order.
//
// The thread is run with whatever integers are known when compiling. Code that cannot affect the channels is stepped
// over. At the first choice that could, and that depends on anything else, the trace is lost: it says no more.

import type { Call, Expression, Input, Loop, Output, Statement, Switch, Transaction, Variable } from '../../sema/tree';
import { operandsOf } from '../../sema/walk';
import { sourceNameOf } from '../effects/context';
import { isExempt } from '../effects/types';
import { Frame, type Ends } from './frame';
import { firstEndOf, operationOf, type Channel, type Operation } from './operations';
import { mayJump, type Jump, type Outline, type Outlines } from './outlines';

export interface Step extends Operation {
  readonly channel: Channel;
}

export interface Trace {
  readonly steps: readonly Step[];
  /** Whether the thread certainly does nothing more on the channels. */
  readonly complete: boolean;
}

export interface Setting {
  readonly channels: ReadonlyMap<Variable, readonly Channel[]>;
  /** The body of the function that has the `par`. */
  readonly body: Statement;
  readonly addressed: ReadonlySet<Variable>;
  readonly outlines: Outlines;
}

/** `idle`: goes round a loop for ever without using the channels. */
type Outcome = 'next' | Jump | 'idle' | 'lost';

const mostStatements = 20_000;
const deepestNesting = 200;
/** Ends that agree for this many turns of an endless loop are left in peace. */
const endlessTurns = 12;

export function traceOf(thread: Statement, setting: Setting): Trace {
  const frame = new Frame(setting.body, undefined, setting.addressed);
  for (const variable of setting.channels.keys()) frame.ends.set(variable, { variable, first: 0 });
  const tracer = new Tracer(setting);
  return { complete: tracer.run(thread, frame) !== 'lost', steps: tracer.steps };
}

class Tracer {
  readonly steps: Step[] = [];
  private fuel = mostStatements;
  private depth = 0;

  constructor(private readonly setting: Setting) {}

  run(statement: Statement, frame: Frame): Outcome {
    if (this.fuel-- <= 0 || this.depth > deepestNesting) return 'lost';
    this.depth++;
    const outcome = this.dispatch(statement, frame);
    this.depth--;
    return outcome;
  }

  private dispatch(statement: Statement, frame: Frame): Outcome {
    switch (statement.kind) {
      case 'block':
        return this.sequence(statement.body, frame);
      case 'break':
      case 'continue':
        return statement.kind;
      case 'return': {
        const outcome = this.perform(statement, statement.values, frame);
        return outcome === 'next' ? 'return' : outcome;
      }
      case 'declare': {
        const values = statement.initializer?.map(({ value }) => value) ?? [];
        const value = values.length === 1 ? frame.fold(values[0]) : undefined;
        const isAlias = statement.variable.type.kind === 'reference' && frame.endsIn(values[0]);
        const outcome = isAlias ? 'lost' : this.perform(statement, values, frame);
        frame.set(statement.variable, value);
        return outcome;
      }
      case 'expression': {
        const { expression } = statement;
        const value = frame.stored(expression);
        const outcome = this.perform(statement, [expression], frame);
        if ('target' in expression && expression.target.kind === 'variable')
          frame.set(expression.target.variable, value);
        return outcome;
      }
      case 'assignMany':
        return this.perform(statement, [statement.call], frame);
      case 'if':
        for (const { condition, body } of statement.arms) {
          const truth = frame.truth(condition);
          if (truth === undefined) return this.stepOver(statement, frame);
          if (truth) return this.run(body, frame);
        }
        return statement.otherwise ? this.run(statement.otherwise, frame) : 'next';
      case 'loop':
        return this.loop(statement, frame);
      case 'switch':
        return this.choose(statement, frame);
      case 'input':
      case 'output':
        return this.transfer(statement, frame);
      case 'transaction':
        return this.transaction(statement, frame);
      default:
        return this.stepOver(statement, frame);
    }
  }

  private sequence(statements: readonly Statement[], frame: Frame): Outcome {
    for (const statement of statements) {
      const outcome = this.run(statement, frame);
      if (outcome !== 'next') return outcome;
    }
    return 'next';
  }

  private loop(loop: Loop, frame: Frame): Outcome {
    const { testFirst, condition, body, step } = loop;
    const isEndless = !condition || (condition.kind === 'integer' && condition.value !== 0n);
    if (!mentions(this.outline(loop, frame), frame))
      return isEndless && !mayJump(body, ['break', 'return']) ? 'idle' : this.stepOver(loop, frame);
    for (let turn = 0; !isEndless || turn < endlessTurns; turn++) {
      const truth = !condition || (!testFirst && turn === 0) || frame.truth(condition);
      if (!truth) return truth === false ? 'next' : 'lost';
      let outcome = this.run(body, frame);
      if (outcome === 'next' || outcome === 'continue') outcome = step ? this.run(step, frame) : 'next';
      if (outcome !== 'next') return outcome === 'break' ? 'next' : outcome;
    }
    return 'lost';
  }

  private choose(statement: Switch, frame: Frame): Outcome {
    const { cases } = statement;
    const value = frame.integer(statement.value);
    if (value === undefined) return this.stepOver(statement, frame);
    const chosen = cases.find((other) => other.value === value) ?? cases.find((other) => other.value === undefined);
    const outcome = this.sequence(chosen ? cases.slice(cases.indexOf(chosen)).flatMap(({ body }) => body) : [], frame);
    return outcome === 'break' ? 'next' : outcome;
  }

  private transfer(statement: Input | Output, frame: Frame): Outcome {
    const operands = statement.kind === 'output' ? [statement.value] : [];
    if (!frame.endsIn(statement.resource)) return this.perform(statement, operands, frame);
    const channel = this.channelOf(statement.resource, frame);
    const operation = operationOf(statement, frame.chain);
    if (!channel || !operation.size) return 'lost';
    const outcome = this.perform(statement, operands, frame, 1);
    if (outcome === 'next') this.steps.push({ ...operation, channel });
    return outcome;
  }

  private transaction(statement: Transaction, frame: Frame): Outcome {
    const channel = this.channelOf(statement.transactor, frame);
    if (!channel) return this.stepOver(statement, frame);
    const start = { ...operationOf(statement, frame.chain), channel };
    this.steps.push(start);
    const outcome = this.run(statement.body, frame);
    if (outcome === 'next') this.steps.push({ ...start, kind: 'end' });
    return outcome;
  }

  /** Runs a simple statement. Besides `accounted` mentions, the channels may only be arguments of one call. */
  private perform(statement: Statement, operands: readonly Expression[], frame: Frame, accounted = 0): Outcome {
    const outline = this.outline(statement, frame);
    const count = mentions(outline, frame) - accounted;
    const call = count ? this.callWithEnds(operands, frame) : undefined;
    const passed = call?.args.filter((argument) => frame.endsIn(argument)) ?? [];
    if (passed.length !== count) return 'lost';
    const outcome = call ? this.enter(call, frame) : 'next';
    for (const variable of outline.changed) frame.set(variable, undefined);
    return outcome;
  }

  /** The call that is given the channels, if it is certain to be made. */
  private callWithEnds(operands: readonly Expression[], frame: Frame): Call | undefined {
    for (let depth = 0; depth < deepestNesting; depth++) {
      const operand = operands.find((operand) =>
        mentions(this.setting.outlines.ofExpression(operand, frame.body), frame),
      );
      if (!operand) break;
      if (operand.kind === 'call' && operand.args.some((argument) => frame.endsIn(argument))) return operand;
      operands = operandsOf(operand).slice(
        0,
        operand.kind === 'logical' || operand.kind === 'conditional' ? 1 : undefined,
      );
    }
    return undefined;
  }

  private enter({ callee, args }: Call, frame: Frame): Outcome {
    const { definition } = callee;
    if (!definition || isExempt(callee) || args.length !== definition.parameters.length) return 'lost';
    const inner = new Frame(
      definition.body,
      { name: sourceNameOf(callee), outer: frame.chain },
      this.setting.addressed,
    );
    for (const [i, parameter] of definition.parameters.entries()) {
      inner.set(parameter, frame.fold(args[i]));
      if (!frame.endsIn(args[i])) continue;
      const ends = endsOf(args[i], frame);
      if (!ends) return 'lost';
      inner.ends.set(parameter, ends);
    }
    const outcome = this.run(definition.body, inner);
    return outcome === 'return' ? 'next' : outcome;
  }

  private stepOver(statement: Statement, frame: Frame): Outcome {
    const outline = this.outline(statement, frame);
    if (mentions(outline, frame) || mayJump(statement)) return 'lost';
    for (const variable of outline.changed) frame.set(variable, undefined);
    return 'next';
  }

  private channelOf(lvalue: Expression, frame: Frame): Channel | undefined {
    const ends = endsOf(lvalue, frame);
    return ends && this.setting.channels.get(ends.variable)?.[ends.first];
  }

  private outline(statement: Statement, { body }: Frame): Outline {
    return this.setting.outlines.ofStatement(statement, body);
  }
}

const mentions = ({ channels }: Outline, { ends }: Frame): number =>
  channels.filter((variable) => ends.has(variable)).length;

function endsOf(lvalue: Expression, frame: Frame): Ends | undefined {
  const root = frame.endsIn(lvalue);
  const first = firstEndOf(lvalue, (index) => frame.integer(index));
  return root && first !== undefined ? { variable: root.variable, first: root.first + first } : undefined;
}
