// Reads an XN file. Nodes may stand inside their packages or apart from them, and tiles may be called
// cores. Nodes that are not processors, such as debug adapters and USB or analogue dies, lend their
// names and services; they and their links take no part in routing.

import { Refusal } from '../../source/diagnostic';
import type { SourceFile } from '../../source/span';
import * as messages from '../messages';
import { completeNetwork, linkNumber } from '../network';
import type { Family, Link, LinkEnd, Peripheral, Platform } from '../platform';
import { describeNode, linkDirections, processorKind } from './nodes';
import { identifier, readTiles } from './tiles';
import { below, parseXml } from './xml';
import type { Element } from './xml';

const maximumNodes = 256;
const maximumDelay = 0x7ff;
/** Where the ids of peripherals that state none begin. */
const peripheralIds = 0x8000;

function inJtagOrder(root: Element, nodes: readonly Element[]): Element[] {
  const chain = root
    .all('JTAGChain/JTAGDevice')
    .map((device, index) => ({
      id: device.attribute('NodeId'),
      position: Number(device.attribute('Position') ?? index),
    }))
    .sort((a, b) => a.position - b.position)
    .map(({ id }) => id);
  const rank = (node: Element): number => chain.indexOf(node.attribute('Id')) + 1 || chain.length + 1;
  return nodes.toSorted((a, b) => rank(a) - rank(b));
}

function parseDelays(text: string): Link['delays'] | undefined {
  const parts = text.split(',').map((part) => part.trim());
  // Later tools give one figure in clock cycles, for both gaps. The register counts from 2 and from 1.
  const cycles = /^(\d+)\s*clk$/i.exec(text);
  const values = cycles
    ? [Math.max(0, Number(cycles[1]) - 2), Math.max(1, Number(cycles[1]) - 1)]
    : [parts[0] || '1', parts[1] || '1'].map(Number);
  const valid =
    parts.length <= 2 && values.every((value) => Number.isInteger(value) && value >= 0 && value <= maximumDelay);
  return valid ? [values[0], values[1]] : undefined;
}

function readLinks(root: Element, family: Family, processors: readonly Element[], others: readonly Element[]): Link[] {
  const ids = processors.map((node) => node.attribute('Id'));
  const otherIds = others.map((node) => node.attribute('Id'));
  const directions = processors.map((node) => linkDirections(node, family));
  const taken = new Set<string>();
  const readEnd = (endpoint: Element): LinkEnd => {
    const node = endpoint.require('NodeId', 'the Id of a node', (id) =>
      ids.includes(id) ? ids.indexOf(id) : undefined,
    );
    const link = endpoint.require('Link', 'a link such as XLB or X0LB', (name) => linkNumber(family, name));
    if (taken.has(`${node},${link}`)) throw new Refusal(messages.linkUsedTwice(endpoint.at));
    taken.add(`${node},${link}`);
    return { node, link, direction: directions[node].get(link) };
  };
  return root.all('Links/Link').flatMap((link): Link[] => {
    const endpoints = link.all('LinkEndpoint');
    const leaves = (endpoint: Element): boolean => [undefined, ...otherIds].includes(endpoint.attribute('NodeId'));
    if (link.attribute('Flags')?.match(/XSCOPE|SOD/i) || endpoints.some(leaves)) return [];
    if (endpoints.length !== 2) throw new Refusal(messages.linkNeedsTwoEnds(link.at));
    const wires = link.read('Encoding', '2wire or 5wire', (text) => (/^[25]wire$/i.test(text) ? text[0] : undefined));
    const delays = link.read('Delays', `one or two numbers up to ${maximumDelay}, such as 4,4`, parseDelays);
    return [
      { ends: [readEnd(endpoints[0]), readEnd(endpoints[1])], wires: wires === '5' ? 5 : 2, delays: delays ?? [1, 1] },
    ];
  });
}

function readPeripherals(nodes: readonly Element[]): Peripheral[] {
  return nodes.flatMap((node, index) => {
    const names = [node, ...node.all('Tile|Core')].flatMap(
      (each) => identifier(each.attribute('Reference') ?? '') ?? [],
    );
    const routingId = node.read('RoutingId', 'a 16-bit number', below(0x10000)) ?? peripheralIds + index;
    return names.map((name) => ({ name, routingId }));
  });
}

function parsePrototype(text: string): string | undefined {
  return /^(\w[\w\s]*\([\w\s,?[\]]*\))\s*;?$/.exec(text)?.[1].replace(/\s+/g, ' ');
}

export function readXn(file: SourceFile): Platform {
  const root = parseXml(file, 'Network');
  const nodes = [...root.all('Packages/Package/Nodes/Node'), ...root.all('Nodes/Node')];
  if (nodes.length > maximumNodes) throw new Refusal(messages.tooManyNodes(nodes[maximumNodes].at, maximumNodes));
  const ids = nodes.map((node) => node.attribute('Id'));
  const repeated = ids.findIndex((id, index) => id !== undefined && ids.indexOf(id) < index);
  if (repeated >= 0) throw new Refusal(messages.repeatedName(nodes[repeated].at, 'node', ids[repeated] ?? ''));

  const others = nodes.filter((node) => !processorKind(node));
  const processors = inJtagOrder(root, nodes.filter(processorKind));
  const kinds = processors.flatMap((node) => processorKind(node) ?? []);
  if (!kinds.length) throw new Refusal(messages.noProcessor(root.at));
  const { family } = kinds[0];
  const stranger = kinds.findIndex((kind) => kind.family !== family);
  if (stranger >= 0) throw new Refusal(messages.mixedFamilies(processors[stranger].at));

  const described = processors.map((node, index) => describeNode(node, kinds[index]));
  const services = nodes.flatMap((node) => node.all('Service'));
  return completeNetwork({
    name: root.all('Name')[0]?.text || file.path.replace(/^.*[\\/]|\.xn$/gi, ''),
    family,
    nodes: described,
    ...readTiles(root, processors, described),
    links: readLinks(root, family, processors, others),
    services: services.map((service) => service.require('Proto', 'a prototype such as f(chanend c)', parsePrototype)),
    peripherals: readPeripherals(others),
  });
}
