// Writes the two XML descriptions that an executable carries. SysConfig tells a simulator which chips
// to make; the XN holds all that we know of the platform, and reads back as the same value.

import { linkName } from '../network';
import { families } from '../platform';
import type { LinkEnd, Platform } from '../platform';
import { portName, ramBase, ramSize, resourceCounts } from '../resources';

type Attributes = Readonly<Record<string, string | number | undefined>>;

const declaration = '<?xml version="1.0" encoding="UTF-8"?>';

function escape(text: string): string {
  return text.replace(/[^ -~]|[<>&"]/gu, (character) => `&#${Math.max(32, character.codePointAt(0) ?? 0)};`);
}

/** The lines of an element. */
function element(name: string, attributes: Attributes, children: readonly string[] = []): string[] {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const tag = name + given.map(([key, value]) => ` ${key}="${escape(String(value))}"`).join('');
  return children.length ? [`<${tag}>`, ...children.map((line) => `  ${line}`), `</${name}>`] : [`<${tag}/>`];
}

function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

function hertz(value: number | undefined): string | undefined {
  if (value === undefined) return undefined;
  return value % 1e6 ? `${value}Hz` : `${value / 1e6}MHz`;
}

export function writeSysConfig({ family, nodes, tiles, links }: Platform): string {
  const { jtagId, switchLinks } = families[family];
  const { threads, timers, locks, synchronisers, chanends, clockBlocks } = resourceCounts;
  const processor = (node: number, number: number): string[] =>
    element(
      'Processor',
      {
        number,
        codeReference: `tile[${tiles.findIndex((tile) => tile.node === node && tile.number === number)}]`,
        numThreads: threads,
        numTimers: timers,
        numLocks: locks,
        numSyncs: synchronisers,
        numChanEnds: chanends,
        numClkBlks: clockBlocks,
      },
      element('MemoryController', {}, element('Ram', { base: hex(ramBase), size: hex(ramSize) })),
    );
  const described = nodes.flatMap(({ tileCount, systemHz }, number) => {
    const megahertz = Math.round(systemHz / 1e6);
    return element('Node', { number, jtagId: hex(jtagId), processorMhz: megahertz, interconnectMhz: megahertz }, [
      ...element('Switch', { sLinks: switchLinks }),
      ...Array.from({ length: tileCount }, (_, tile) => processor(number, tile)).flat(),
    ]);
  });
  const connections = links.flatMap(({ ends: [a, b] }) =>
    element('SLink', { end1: `${a.node},${a.link}`, end2: `${b.node},${b.link}` }),
  );
  const chain = nodes.flatMap((_, id) => element('Node', { id }));
  const system = [
    ...element('Nodes', {}, described),
    ...element('Connections', {}, connections),
    ...element('JtagChain', {}, chain),
  ];
  return [declaration, ...element('XSystem', {}, element('System', {}, system)), ''].join('\n');
}

function declarations({ tiles, peripherals }: Platform): string[] {
  const lengths = new Map<string, number>();
  for (const [name, subscript] of tiles.map((tile) => tile.reference.split('['))) {
    lengths.set(name, subscript ? Math.max(lengths.get(name) ?? 0, parseInt(subscript) + 1) : 0);
  }
  const names = [...lengths].map(([name, length]) => (length ? `${name}[${length}]` : name));
  return [...names, ...peripherals.map(({ name }) => name)].map((name) => `<Declaration>tileref ${name}</Declaration>`);
}

function routingTable({ family, nodes, links }: Platform, node: number): string[] {
  const ends = links.flatMap((link) => link.ends).filter((end) => end.node === node && end.direction !== undefined);
  if (nodes.length === 1) return [];
  const bits = nodes[node].directions.flatMap((direction, number) => element('Bit', { number, direction }));
  const directed = ends.flatMap(({ link, direction }) => element('Link', { name: linkName(family, link), direction }));
  return element('RoutingTable', {}, [...element('Bits', {}, bits), ...element('Links', {}, directed)]);
}

function processorNode(platform: Platform, index: number): string[] {
  const { family, nodes, tiles, ports } = platform;
  const { id, tileCount, oscillatorHz, systemHz, referenceHz } = nodes[index];
  const described = tiles.flatMap(({ node, number, reference }, tile) => {
    if (node !== index) return [];
    const named = ports
      .filter((port) => port.tile === tile)
      .flatMap(({ id, name }) => element('Port', { Location: portName(id), Name: name }));
    return element('Tile', { Number: number, Reference: reference }, named);
  });
  const attributes = {
    Id: index,
    Type: family === 'XS1-L' ? 'XS1-L1A' : `XS1-G${tileCount}B`,
    RoutingId: id,
    Oscillator: hertz(oscillatorHz),
    SystemFrequency: hertz(systemHz),
    ReferenceFrequency: hertz(referenceHz),
  };
  return element('Node', attributes, [...described, ...routingTable(platform, index)]);
}

function deviceNodes({ services, peripherals }: Platform): string[] {
  const offered = services.flatMap((Proto) => element('Service', { Proto }));
  const nodes = [
    ...peripherals.flatMap(({ name, routingId }) =>
      element('Node', { Id: name, Type: 'device:', Reference: name, RoutingId: hex(routingId) }),
    ),
    ...(offered.length ? element('Node', { Type: 'device:' }, offered) : []),
  ];
  return nodes.length ? element('Nodes', {}, nodes) : [];
}

export function writeXn(platform: Platform): string {
  const { name, family, nodes, links } = platform;
  const endpoint = ({ node, link }: LinkEnd): string[] =>
    element('LinkEndpoint', { NodeId: node, Link: linkName(family, link) });
  const linked = links.flatMap(({ ends, wires, delays }) =>
    element('Link', { Encoding: `${wires}wire`, Delays: delays.join() }, ends.flatMap(endpoint)),
  );
  const processors = nodes.flatMap((_, index) => processorNode(platform, index));
  const chain = nodes.flatMap((_, NodeId) => element('JTAGDevice', { NodeId }));
  const network = [
    `<Name>${escape(name)}</Name>`,
    ...element('Declarations', {}, declarations(platform)),
    ...element('Packages', {}, element('Package', { Id: 0, Type: family }, element('Nodes', {}, processors))),
    ...deviceNodes(platform),
    ...(linked.length ? element('Links', {}, linked) : []),
    ...element('JTAGChain', {}, chain),
  ];
  return [declaration, ...element('Network', { xmlns: 'http://www.xmos.com' }, network), ''].join('\n');
}
