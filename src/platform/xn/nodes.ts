// Reads one Node element of an XN file: what kind of chip it is, its clocks, and its routing table.

import { Refusal } from '../../source/diagnostic';
import { laterArchitecture } from '../later-chips';
import * as messages from '../messages';
import { defaultReferenceHz, defaultSystemHz, linkNumber } from '../network';
import type { DescribedNode } from '../network';
import type { Family } from '../platform';
import { idBits } from '../routing';
import { below } from './xml';
import type { Element } from './xml';

interface ProcessorKind {
  readonly family: Family;
  readonly tileCount: number;
}

/** Nothing for a node that runs no program of ours. */
export function processorKind(node: Element): ProcessorKind | undefined {
  const type = node.require('Type', 'a node type such as XS1-L1A', (text) => text);
  if (/^(device|periph):/i.test(type)) return undefined;
  if (/^XS1-(L|S?U|A)/i.test(type)) return { family: 'XS1-L', tileCount: 1 };
  const cores = /^XS1-G0?([124])/i.exec(type);
  if (cores) return { family: 'XS1-G', tileCount: Number(cores[1]) };
  const architecture = laterArchitecture(type);
  throw new Refusal(
    architecture ? messages.laterChip(node.at, type, architecture) : messages.unknownNodeType(node.at, type),
  );
}

function parseFrequency(text: string): number | undefined {
  const match = /^(\d+\.?\d*)\s*([mk]?)hz$/i.exec(text);
  const hertz = match ? Math.round(Number(match[1]) * ({ m: 1e6, k: 1e3 }[match[2].toLowerCase()] ?? 1)) : 0;
  return hertz >= 1e3 && hertz <= 2e9 ? hertz : undefined;
}

function readClocks(node: Element): Pick<DescribedNode, 'oscillatorHz' | 'systemHz' | 'referenceHz'> {
  const frequency = (name: string): number | undefined => node.read(name, 'a frequency such as 400MHz', parseFrequency);
  const register = (name: string): number | undefined => node.read(name, 'a number', below(0x10000));
  const oscillatorHz = frequency('Oscillator');
  const [input, multiplier, output] = ['DividerStageOne', 'MultiplierStage', 'DividerStageTwo'].map((stage) =>
    register(`Pll${stage}Reg`),
  );
  const byHand = oscillatorHz && input !== undefined && multiplier !== undefined && output !== undefined;
  const systemHz = byHand
    ? Math.ceil((oscillatorHz * (multiplier + 1)) / 2 / (input + 1) / (output + 1))
    : (frequency('SystemFrequency') ?? defaultSystemHz);
  const divider = register('RefDiv');
  const referenceHz = frequency('ReferenceFrequency') ?? (divider ? Math.ceil(systemHz / divider) : defaultReferenceHz);
  return { oscillatorHz, systemHz, referenceHz };
}

function direction(element: Element): number {
  return element.require('direction', 'a number from 0 to 15', below(16));
}

function readDirections(node: Element): number[] | undefined {
  if (!node.all('RoutingTable').length) return undefined;
  const directions = new Array<number>(idBits).fill(0);
  for (const bit of node.all('RoutingTable/Bits/Bit')) {
    directions[bit.require('number', 'a number from 0 to 15', below(idBits))] = direction(bit);
  }
  return directions;
}

export function linkDirections(node: Element, family: Family): Map<number, number> {
  const number = (link: Element): number =>
    link.require(link.attribute('number') ? 'number' : 'name', 'a link such as XLB', (name) =>
      linkNumber(family, name),
    );
  return new Map(node.all('RoutingTable/Links/Link').map((link) => [number(link), direction(link)]));
}

export function describeNode(node: Element, { tileCount }: ProcessorKind): DescribedNode {
  const id = node.read('RoutingId', 'a 16-bit number', below(0x10000));
  return { at: node.at, tileCount, ...readClocks(node), id, directions: readDirections(node) };
}
