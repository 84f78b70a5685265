// The names that a linked program gives to its ports, found as the variables whose initial values are port ids.

import type { Image } from '../object/image';
import { portName } from '../platform/resources';

export function portNamesIn(image: Image): Map<number, string> {
  const names = new Map<number, string>();
  const variables = image.symbols.filter(
    ({ type, name, size }) => type === 'object' && size >= 4 && !/^(\.|__)/.test(name),
  );
  // The smallest variable that holds an id names it best.
  for (const { name, value, size } of variables.sort((a, b) => b.size - a.size)) {
    const segment = image.segments.find(
      ({ address, bytes }) => value >= address && value + size <= address + bytes.length,
    );
    if (!segment) continue;
    const view = new DataView(segment.bytes.buffer, segment.bytes.byteOffset + value - segment.address, size);
    const words = Array.from({ length: size >> 2 }, (_, index) => view.getInt32(4 * index, true));
    words.forEach((id, index) => portName(id) && names.set(id, size === 4 ? name : `${name}[${index}]`));
  }
  return names;
}
