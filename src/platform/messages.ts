// What is said about targets and their descriptions.

import { error } from '../source/diagnostic';
import type { Diagnostic, Location } from '../source/diagnostic';
import { nearestNames } from '../source/nearest';

type At = Location | undefined;

export function unknownTarget(name: string, known: readonly string[]): Diagnostic {
  const nearest = nearestNames(name.toUpperCase(), known, Infinity).slice(0, 3);
  return error('unknown-target', undefined, `unknown target '${name}'; the nearest are ${nearest.join(', ')}`, {
    help: `-print-targets lists them all. For another board, give its XN file, or put ${name}.xn in a folder on XCC_DEVICE_PATH`,
  });
}

export function laterChip(at: At, name: string, architecture: string): Diagnostic {
  return error('unsupported-target', at, `'${name}' is an ${architecture} target; this toolchain builds only for XS1`);
}

export function unknownNodeType(at: At, type: string): Diagnostic {
  return error('unsupported-target', at, `unknown node type '${type}'`, {
    help: "the types are XS1-L, XS1-U, XS1-A and XS1-G parts, and names that begin 'device:' or 'periph:'",
  });
}

export function illFormedXml(at: At, reason: string): Diagnostic {
  return error('xn-syntax', at, `this is not well-formed XML: ${reason.split('\n')[0].slice(0, 200)}`);
}

export function wrongRoot(at: At, root: string): Diagnostic {
  return error('xn-syntax', at, `the outermost element must be <${root}>`);
}

export function missingAttribute(at: At, element: string, name: string, expected: string): Diagnostic {
  return error('xn-content', at, `<${element}> needs the attribute '${name}': ${expected}`);
}

export function badAttribute(at: At, name: string, value: string, expected: string): Diagnostic {
  return error('xn-content', at, `'${name}' must be ${expected}, not '${value.slice(0, 80)}'`);
}

export function repeatedName(at: At, kind: string, name: string): Diagnostic {
  return error('xn-content', at, `${kind} '${name}' is described twice`);
}

export function indexTooHigh(at: At, reference: string, count: number): Diagnostic {
  return error('xn-content', at, `there can be no '${reference}' in a network of ${count} tiles`);
}

export function severalTileArrays(at: At, names: readonly string[]): Diagnostic {
  return error(
    'xn-content',
    at,
    `tiles are named by more than one array (${names.join(', ')}), which is not supported`,
    {
      help: 'use one array for all of them, or give each of the others a name of its own',
    },
  );
}

export function noProcessor(at: At): Diagnostic {
  return error('xn-content', at, 'no XS1 processor is described here');
}

export function tooManyNodes(at: At, limit: number): Diagnostic {
  return error('xn-content', at, `a network may have at most ${limit} nodes`);
}

export function mixedFamilies(at: At): Diagnostic {
  return error('xn-network', at, 'a network cannot mix XS1-L and XS1-G nodes');
}

export function linkNeedsTwoEnds(at: At): Diagnostic {
  return error('xn-network', at, 'a <Link> needs exactly two <LinkEndpoint> elements');
}

export function linkUsedTwice(at: At): Diagnostic {
  return error('xn-network', at, 'this link of this node is already connected');
}

export function unlinkedNode(at: At): Diagnostic {
  return error('xn-network', at, 'no chain of links joins this node to the first', { help: 'add a <Link> to <Links>' });
}

export function notHypercube(at: At): Diagnostic {
  return error(
    'xn-network',
    at,
    'XS1-G nodes must be linked as a hypercube: a pair, a ring of four, a cube, and so on',
  );
}

export function repeatedRoutingId(at: At): Diagnostic {
  return error('xn-network', at, 'this node has the same RoutingId as an earlier one');
}

export function unroutable(at: At): Diagnostic {
  return error('xn-network', at, 'no routing table lets this node reach all the others', {
    help: 'leave out every RoutingId, or give every node both a RoutingId and a <RoutingTable>',
  });
}
