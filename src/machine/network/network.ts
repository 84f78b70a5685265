// The switches of a system, and the route that a message takes through them as their registers stand.

import { resourceCounts } from '../../platform/resources';
import type { Machine } from '../machine';
import type { Tile } from '../tile';
import type { Time } from '../time';
import { CONFIGURATION_TYPE, Gate, nowhere, type Receiver } from './endpoint';
import { Switch } from './switch';

/** The switch cycles that a token spends in each switch. Inferred: the manuals give no figure. */
const SWITCH_CYCLES = 4;

export interface Route {
  readonly destination: number;
  readonly network: number;
  /** The network's, when the route was found. */
  readonly revision: number;
  /** The groups of links to be claimed, in order. */
  readonly gates: readonly Gate[];
  /** It is asked for its receiver when the route reaches it, since a chanend may be allocated or freed meanwhile. */
  readonly tile: Tile | undefined;
  /** The end of a route that reaches no tile. */
  readonly receiver: Receiver;
  /** The time that a token takes on the slowest link, and the delay that it meets besides. */
  readonly tokenTime: Time;
  readonly latency: Time;
}

export class Network {
  /** The tokens that have entered a switch. */
  dataTokens = 0;
  controlTokens = 0;
  /** Counts the writes to switch registers, any of which may change routes. */
  revision = 0;
  private readonly switches: readonly Switch[];
  /** By tile. */
  private readonly outward: readonly Gate[];
  private readonly inward: readonly Gate[];

  constructor(private readonly machine: Machine) {
    const { platform, tiles } = machine;
    this.switches = platform.nodes.map((_, index) => new Switch(machine, index));
    for (const { ends } of platform.links) {
      const [a, b] = ends.map(({ node, link }) => ({ owner: this.switches[node], link }));
      a.owner.wire(a.link, b);
      b.owner.wire(b.link, a);
    }
    const { switchLinks } = resourceCounts;
    this.outward = tiles.map(
      ({ name }) => new Gate(`the ${switchLinks} links from ${name} to its switch`, switchLinks),
    );
    this.inward = tiles.map(({ name }) => new Gate(`the ${switchLinks} links into ${name}`, switchLinks));
  }

  /** Gives the switches the settings that an executable's set-up code would. */
  configure(): void {
    for (const each of this.switches) each.configure();
  }

  switchOf(tile: Tile): Switch {
    return this.switches[this.machine.platform.tiles[tile.index].node];
  }

  route(origin: Switch, from: Tile | undefined, destination: number, network: number): Route {
    const gates = from ? [this.outward[from.index]] : [];
    let at = origin;
    let tokenTime = at.period;
    let latency = SWITCH_CYCLES * at.period;
    const { revision } = this;
    const ending = (receiver: Receiver, tile?: Tile): Route => ({
      destination,
      network,
      revision,
      gates,
      tile,
      receiver,
      tokenTime,
      latency,
    });

    while (!at.serves(destination >>> 16)) {
      const hop = at.hopTowards(destination >>> 16, network);
      if (!hop || gates.includes(hop.gate)) return ending(nowhere);
      gates.push(hop.gate);
      at = hop.to;
      tokenTime = Math.max(tokenTime, hop.tokenTime);
      latency += SWITCH_CYCLES * at.period;
    }
    if ((destination & 0xff) === CONFIGURATION_TYPE) return ending(at.configurationPort(destination));
    const tile = at.tileAt(destination >>> 16);
    if (!tile) return ending(nowhere);
    gates.push(this.inward[tile.index]);
    return ending(nowhere, tile);
  }
}
