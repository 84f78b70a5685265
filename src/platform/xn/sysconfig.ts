// Reads the SysConfig sector of an executable that has no XN. It says which chips there are and how
// they are linked. The switches are left as they are at reset, for the program itself to configure.

import { Refusal } from '../../source/diagnostic';
import type { SourceFile } from '../../source/span';
import * as messages from '../messages';
import { defaultReferenceHz, defaultSystemHz } from '../network';
import { families } from '../platform';
import type { Family, Link, LinkEnd, Node, Platform } from '../platform';
import { idBits } from '../routing';
import { below, parseXml } from './xml';
import type { Element } from './xml';

const maximumTilesInNode = 4;

function familyOf(jtagId: string): Family | undefined {
  return (['XS1-L', 'XS1-G'] as const).find((family) => families[family].jtagId === (Number(jtagId) & 0xffff));
}

function readNode(element: Element): Node {
  const tileCount = element.all('Processor').length;
  if (tileCount < 1 || tileCount > maximumTilesInNode) throw new Refusal(messages.noProcessor(element.at));
  const megahertz = element.read('processorMhz', 'a number', (text) => (Number(text) >= 1 ? Number(text) : undefined));
  const systemHz = megahertz ? Math.round(megahertz * 1e6) : defaultSystemHz;
  return { tileCount, systemHz, referenceHz: defaultReferenceHz, id: 0, directions: new Array<number>(idBits).fill(0) };
}

export function readSysConfig(file: SourceFile): Platform {
  const root = parseXml(file, 'XSystem');
  const byNumber = new Map(root.all('System/Nodes/Node').map((node) => [node.attribute('number'), node]));
  const chain = root
    .all('System/JtagChain/Node')
    .map((node) => node.require('id', 'the number of a node', (id) => byNumber.get(id)));
  if (!chain.length) throw new Refusal(messages.noProcessor(root.at));
  const family = chain[0].require('jtagId', 'the id of an XS1 chip', familyOf);
  const parseEnd = (text: string): LinkEnd | undefined => {
    const [number, name = ''] = text.split(',');
    const node = chain.findIndex((element) => element === byNumber.get(number));
    const link = below(families[family].switchLinks)(name.trim());
    return node < 0 || link === undefined ? undefined : { node, link };
  };
  const links = root.all('System/Connections/SLink').map((link): Link => {
    const end = (name: string): LinkEnd => link.require(name, 'a node and a link', parseEnd);
    return { ends: [end('end1'), end('end2')], wires: 5, delays: [0, 1] };
  });
  const nodes = chain.map(readNode);
  const tiles = nodes
    .flatMap(({ tileCount }, node) => Array.from({ length: tileCount }, (_, number) => ({ node, number })))
    .map((tile, index) => ({ ...tile, routingId: tile.number, reference: `tile[${index}]` }));
  return { name: family, family, nodes, tiles, links, ports: [], services: [], peripherals: [] };
}
