// Control flow and calls in Graphviz's dot language.

import type { ControlFlow, Point } from '../flow';
import { addressText } from '../program';
import { instructionText } from './text';

const escaped = (text: string): string => text.replace(/["\\]/g, '\\$&');
const quoted = (text: string): string => `"${escaped(text)}"`;

export function controlFlowGraph(flow: ControlFlow, entry: number): string[] {
  const { tile } = flow;
  const points = [...flow.procedure(entry).points.values()].sort((a, b) => a.order - b.order);
  const runsOn = ({ edges }: Point): boolean => edges.length === 1 && edges[0].how === 'next';
  const targets = points.flatMap((point) => (runsOn(point) ? [] : point.edges.map(({ to }) => to)));
  const leaders = new Set([...points.slice(0, 1), ...targets]);
  const lines = [...leaders].flatMap((leader) => {
    const block = [leader];
    for (const point of block) if (runsOn(point) && !leaders.has(point.edges[0].to)) block.push(point.edges[0].to);
    const rows = block.map((point) => `${addressText(point.address)}  ${instructionText(tile, point)}`);
    const label = [tile.describe(leader.address), ...rows].map((row) => `${escaped(row)}\\l`).join('');
    const name = quoted(addressText(leader.address));
    const successors = new Set(block.at(-1)!.edges.map(({ to }) => quoted(addressText(to.address))));
    return [`  ${name} [label="${label}"];`, ...[...successors].map((to) => `  ${name} -> ${to};`)];
  });
  return [`digraph ${quoted(tile.nameAt(entry))} {`, '  node [shape=box, fontname=monospace];', ...lines, '}'];
}

/** The stub that starts a thread has the name of the function that holds its `par`. */
export function callGraph(flows: readonly ControlFlow[]): string[] {
  const lines = flows.flatMap((flow) => {
    const { tile } = flow;
    const name = (entry: number): string => quoted((flows.length > 1 ? `${tile.name} ` : '') + tile.nameAt(entry));
    return flow.all().flatMap(({ entry, points }) => {
      const callees = [...points.values()].flatMap((point) => point.callees ?? []);
      return [`  ${name(entry)};`, ...callees.map((callee) => `  ${name(entry)} -> ${name(callee)};`)];
    });
  });
  return ['digraph calls {', ...new Set(lines), '}'];
}
