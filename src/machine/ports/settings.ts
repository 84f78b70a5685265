// What each `setc` word does to a port that is switched on and up to date.

import { SETC } from '../resource';
import { CONTROL, delayOf, LONG_MODE_MASK } from './control-words';
import { Resistor } from './pads';
import type { Port } from './port';
import { Condition } from './shifter';

/** Each is the control word that chose it. */
interface Modes {
  role: number;
  ready: number;
  side: number;
}

const LONGEST_PIN_DELAY = 5;

export function defaultModes(): Modes {
  return { role: CONTROL.DATA_PORT, ready: CONTROL.NO_READY, side: CONTROL.MASTER };
}

function chooseStrobes({ modes: { ready, side }, shifter }: Port): void {
  shifter.usesReadyIn = ready === CONTROL.HANDSHAKE || (ready === CONTROL.STROBED && side === CONTROL.SLAVE);
  shifter.usesReadyOut = ready === CONTROL.HANDSHAKE || (ready === CONTROL.STROBED && side === CONTROL.MASTER);
}

function needOneBit(port: Port, purpose: string): void {
  if (port.width !== 1) throw port.illegal(`is not a 1-bit port, so it cannot ${purpose}`);
}

/** Says whether the word is one of these settings. */
export function applySetting(port: Port, word: number): boolean {
  const { shifter, pads, modes, tile } = port;
  switch (word) {
    case SETC.COND_NONE:
      shifter.condition = Condition.None;
      return true;
    case SETC.COND_EQ:
    case SETC.COND_NEQ:
      shifter.condition = word === SETC.COND_EQ ? Condition.Equal : Condition.Unequal;
      shifter.held = shifter.overrun = shifter.stalled = false;
      return true;
    case CONTROL.CLEAR_BUFFERS:
      shifter.clear();
      return true;
    case CONTROL.DRIVE:
      pads.resistor = Resistor.None;
      return true;
    case CONTROL.PULL_UP:
      pads.resistor = Resistor.Up;
      return true;
    case CONTROL.PULL_DOWN:
      if (tile.machine.platform.family === 'XS1-G') throw port.illegal('has no pull-down resistors on XS1-G');
      pads.resistor = Resistor.Down;
      return true;
    case CONTROL.MASTER:
    case CONTROL.SLAVE:
      modes.side = word;
      chooseStrobes(port);
      return true;
    case CONTROL.NO_READY:
    case CONTROL.STROBED:
    case CONTROL.HANDSHAKE:
      if (word !== CONTROL.NO_READY && !shifter.buffered)
        throw port.illegal('is not buffered, so it cannot be strobed');
      modes.ready = word;
      chooseStrobes(port);
      return true;
    case CONTROL.BUFFERED:
    case CONTROL.UNBUFFERED:
      if (word === CONTROL.UNBUFFERED && (shifter.entries > 1 || modes.ready !== CONTROL.NO_READY)) {
        throw port.illegal('needs its buffers while it serialises or is strobed');
      }
      shifter.buffered = word === CONTROL.BUFFERED;
      return true;
    case CONTROL.SAMPLE_DELAY:
    case CONTROL.NO_SAMPLE_DELAY:
      shifter.samplesOnFall = word === CONTROL.SAMPLE_DELAY;
      return true;
    case CONTROL.DATA_PORT:
    case CONTROL.CLOCK_PORT:
    case CONTROL.READY_PORT:
      if (word !== CONTROL.DATA_PORT)
        needOneBit(port, `be a ${word === CONTROL.CLOCK_PORT ? 'clock' : 'ready signal'}`);
      modes.role = word;
      return true;
    case CONTROL.INVERT:
    case CONTROL.NO_INVERT:
      if (word === CONTROL.INVERT) needOneBit(port, 'be inverted');
      pads.inversion = word === CONTROL.INVERT ? 1 : 0;
      return true;
    default:
      if ((word & LONG_MODE_MASK) !== CONTROL.PIN_DELAY) return false;
      if (delayOf(word) > LONGEST_PIN_DELAY)
        throw port.illegal(`can delay its pins by at most ${LONGEST_PIN_DELAY} cycles`);
      pads.delay = delayOf(word) * tile.corePeriod;
      return true;
  }
}
