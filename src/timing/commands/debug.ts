// The commands that show how the analyser has read the code and the references.

import type { Fact } from '../facts';
import type { ControlFlow } from '../flow';
import { addressText } from '../program';
import { readReference, resolve, type Site } from '../references';
import { callGraph, controlFlowGraph } from '../views/graphs';
import { describeNode, nodeNamed } from '../views/structure';
import type { Command, Commands } from './command';

const located = ({ tile }: ControlFlow, address: number): string =>
  `${tile.name} ${addressText(address)} ${tile.describe(address)}`;

const placesOf = (flow: ControlFlow, site: Site | undefined): string[] =>
  [...(site?.addresses ?? [])].map((address) => located(flow, address));

const references: Command = {
  usage: '<ANY>',
  about: 'list the instructions that a reference means',
  run: ({ session }, word) =>
    session.study.find(readReference(word, 'ANY'), 'ANY').flatMap(({ flow, site }) => placesOf(flow, site)),
};

/** Shows a node, with the facts of one kind that name an instruction in it. */
function factsOfNode(kind: Fact['kind']): Command {
  const run: Command['run'] = ({ session }, id, word) =>
    session.study.routesNamed(id).flatMap((route) => {
      const node = nodeNamed(route, word);
      const inside = new Set([...(node.scope?.loop?.body ?? node.points)].map(({ address }) => address));
      const names = ({ at }: Fact): boolean =>
        [...(resolve(route.flow.tile, at)?.addresses ?? [])].some((address) => inside.has(address));
      const facts = route.facts.filter((fact) => fact.kind === kind && names(fact));
      return [describeNode(session, route, node), ...facts.map(({ text }) => `${kind} ${text}`)];
    });
  return { usage: '<route> <node>', about: `show what 'set ${kind}' has said of a node`, run };
}

export const debugCommands: Commands = {
  'debug dumpcontrolflow': {
    usage: '<FUNCTION>',
    about: "print a function's control flow for Graphviz",
    run: ({ session }, name) =>
      session.study
        .find(readReference(name, 'FUNCTION'), 'FUNCTION')
        .flatMap(({ flow, site }) => [...site.addresses].flatMap((entry) => controlFlowGraph(flow, entry))),
  },
  'debug dumpcallgraph': {
    usage: '',
    about: 'print the call graph for Graphviz',
    run: ({ session }) => callGraph(session.study.flows),
  },
  'debug dumpactiveexclusions': {
    usage: '',
    about: 'list the instructions that are excluded',
    run: ({ session: { study } }) =>
      study.facts
        .filter(({ kind }) => kind === 'exclusion')
        .flatMap(({ at }) => study.active.flatMap((flow) => placesOf(flow, resolve(flow.tile, at)))),
  },
  'debug dumpunresolvedinstructions': {
    usage: '',
    about: 'list the branches and calls whose targets are unknown',
    run: ({ session }) =>
      session.study.active.flatMap((flow) =>
        flow
          .all()
          .flatMap(({ points }) => [...points.values()])
          .filter(({ leaves, callees }) => leaves === 'lost' || callees?.length === 0)
          .map(({ address }) => located(flow, address)),
      ),
  },
  'debug verifyreference': references,
  'debug listglobalreferences': references,
  'debug listroutereferences': {
    usage: '<route> <ANY>',
    about: 'the same, on one route',
    run: ({ session }, id, word) =>
      session.study.routesNamed(id).flatMap(({ flow, analysis }) => {
        const site = resolve(flow.tile, readReference(word, 'ANY'));
        const points = [...analysis.points].filter(({ address }) => site?.addresses.has(address));
        return points.map(({ address }) => located(flow, address));
      }),
  },
  'debug frompoints': {
    usage: '',
    about: "list what 'config from' has given",
    run: ({ session }) => session.settings.from,
  },
  'debug topoints': { usage: '', about: "list what 'config to' has given", run: ({ session }) => session.settings.to },
  ...Object.fromEntries(
    (['instructiontime', 'loop', 'looppath', 'loopscope'] as const).map((kind) => [`debug ${kind}`, factsOfNode(kind)]),
  ),
};
