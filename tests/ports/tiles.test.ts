// Programs on networks of nodes: the set-up of the switches, and the meeting before channels are used.

import { expect, test } from 'vitest';
import { hypercube, line, networkXn } from '../platform/networks';
import { interpreted, simulated } from '../support/toolchain';

/** Passes a word through the tiles in the given order, and back to the first. Each adds its position as a digit. */
function ring(order) {
  const stages = order
    .slice(1)
    .map((tile, n) => `on tile[${tile}]: pass(c[${n}], c[${n + 1}], ${n + 1}, tile[${tile}]);`);
  return `#include <platform.h>
    #include <print.h>
    void pass(chanend from, chanend to, int digit, tileref here) {
      unsigned x;
      from :> x;
      to <: get_local_tile_id() == get_tile_id(here) ? x << 4 | digit : 0;
    }
    int main(void) {
      chan c[${order.length}];
      par {
        on tile[${order[0]}]: { unsigned x; c[0] <: 0xa; c[${order.length - 1}] :> x; printhexln(x); }
        ${stages.join('\n')}
      }
      return 0;
    }`;
}

test.each([
  ['a line of five, through nodes that run nothing', networkXn(5, line(5)), [4, 0, 2], 'A12'],
  ['a cube', networkXn(8, hypercube(3)), [0, 7, 1, 6, 2, 5, 3, 4], 'A1234567'],
  ['a ring with a tail', networkXn(6, [...hypercube(2), [3, 4], [4, 5]]), [1, 5, 0, 4], 'A123'],
  ['two XS1-G4s', networkXn(2, line(2), 'XS1-G4B'), [1, 6, 3, 4], 'A123'],
])('%s', async (_, xn, order, digits) => {
  for (const execute of [simulated, interpreted]) {
    const outcome = await execute(['main.xc', 'net.xn', '-O2'], { 'main.xc': ring(order), 'net.xn': xn });
    expect(outcome).toEqual({ status: 0, stdout: `${digits}\n`, stderr: '' });
  }
});
