// Builds `select` statements: their cases, and the events that those wait for.

import type { Token } from '../../preprocess/token';
import type { Report } from '../../source/diagnostic';
import { joinSpans } from '../../source/span';
import type * as ast from '../ast';
import type { Input } from '../input';
import * as messages from '../messages';
import { same } from './common';
import { withSuffix, type Suffix } from './expressions';
import type { Transfer } from './statements';

type Head = Omit<ast.SelectCase, 'attributes' | 'body'>;
type Step = Suffix & { readonly binder?: ast.Parameter };
type Accept = Pick<ast.InterfaceEvent, 'kind' | 'parameters' | 'results'>;

const isEndpoint = (item: ast.BlockItem): item is ast.Pragma =>
  item.kind === 'pragma' && item.pragma === 'xta endpoint';

/** Splits off the endpoints at the end of a list, which name the event of the case after it. */
function splitEndpoints<Item extends ast.BlockItem>(items: readonly Item[]): [Item[], ast.Pragma[]] {
  const kept = items.findLastIndex(({ kind }) => kind !== 'pragma') + 1;
  const tail: readonly ast.BlockItem[] = items.slice(kept);
  return [items.filter((item, at) => at < kept || !isEndpoint(item)), tail.filter(isEndpoint)];
}

export const selectActions = (input: Input, report: Report) => ({
  Statement_select: (select: ast.Select): ast.Statement => ({ ...select, span: input.span() }),

  SelectCases(leading: ast.Pragma[], written: ast.SelectCase[]): ast.Select {
    const [pragmas, first] = splitEndpoints(leading);
    let endpoints = first;
    const cases = written.map((one, index) => {
      const [body, next] = index + 1 < written.length ? splitEndpoints(one.body) : [one.body, []];
      const moved = { ...one, pragmas: [...endpoints, ...one.pragmas], body };
      endpoints = next;
      return moved;
    });
    return { kind: 'select', span: input.span(), pragmas, cases };
  },

  SelectCase(groups: ast.Attribute[][], head: Head, body: ast.BlockItem[] | undefined): ast.SelectCase {
    const attributes = groups.flat();
    if (body) return { ...head, attributes, body };
    if (head.event.kind !== 'call') return input.fail("':'", input.position - 1);
    return {
      ...head,
      attributes,
      event: { kind: 'selectFunction', span: head.event.span, call: head.event },
      body: [],
    };
  },
  CaseBody_none: (): undefined => undefined,
  CaseBody_items: same<ast.BlockItem[]>,

  CaseHead_case: (
    pragmas: ast.Pragma[],
    replicators: ast.Replicator[],
    guard: ast.Expression | undefined,
    event: ast.SelectEvent,
  ): Head => ({ kind: 'selectCase', span: input.span(), pragmas, replicators, guard, event }),
  CaseHead_default: (guard: ast.Expression | undefined): Head => ({
    kind: 'selectCase',
    span: input.span(),
    pragmas: [],
    replicators: [],
    guard,
    event: { kind: 'default', span: input.tokens[input.position - 1] },
  }),
  Guard: same<ast.Expression>,

  Event_default: (): ast.SelectEvent => ({ kind: 'default', span: input.span() }),
  Event_call: same<ast.Call>,
  Event_slaveCall: (expression: ast.Call): ast.SelectEvent => ({
    kind: 'transaction',
    span: input.span(),
    role: 'slave',
    body: { kind: 'expression', span: expression.span, expression },
  }),

  Event_resource(stars: Token[], first: ast.Expression, steps: Step[], rest: Accept | Transfer): ast.SelectEvent {
    const span = input.span();
    const resource = stars.reduceRight<ast.Expression>(
      (operand, star) => ({ kind: 'unary', span: joinSpans(star, operand.span), operator: '*', operand }),
      steps.reduce(withSuffix, first),
    );
    const [binder, another] = steps.flatMap(({ binder }) => binder ?? []);
    if (another) report(messages.secondBinder(another.span));
    if (rest.kind === 'input') return { kind: 'inputEvent', span, binder, input: { ...rest, span, resource } };
    if (rest.kind === 'interfaceEvent' && resource.kind === 'member' && !resource.arrow)
      return { ...rest, span, binder, end: resource.object, member: resource.member };
    report(rest.kind === 'output' ? messages.outputAsEvent(span) : messages.badEvent(span));
    return { kind: 'default', span };
  },

  EventStep_binder(binder: ast.Parameter): Step {
    const { name } = binder.declarator;
    if (!name) return input.fail('a name', input.position - 1);
    return {
      kind: 'index',
      span: input.span(),
      index: { kind: 'identifier', span: name.span, name: name.text },
      binder,
    };
  },
  Accept: (parameters: ast.ParameterList, results: ast.Parameter[] = []): Accept => ({
    kind: 'interfaceEvent',
    parameters,
    results,
  }),
  Results_several: same<ast.Parameter[]>,
  Results_one: (result: ast.Parameter): ast.Parameter[] => [result],
});
