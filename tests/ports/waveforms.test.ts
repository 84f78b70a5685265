// The waveforms that chapters 2, 4, 5 and 6 and appendices B and C of the XC book describe.
//
// A bench clocks pin 1P. Each signal is a row with one word for each clock period, counted from 0 as a port's counter
// is. The bench changes inputs as a period begins, at the falling edge, and reads outputs in its middle.

import { expect, test } from 'vitest';
import { withBench } from './bench';

const HALF_PERIOD = 500;
const words = (row) => row.trim().split(/\s+/);

async function check({ ports, setUp = '', body, inputs = {}, outputs = {}, prints = '' }) {
  const source = `
    in port pace = XS1_PORT_1P;
    clock k = XS1_CLKBLK_1;
    unsigned seen[16], count;
    #define SEE(x) seen[count++] = (x)
    ${ports}
    int main(void) {
      unsigned x, y, t;
      configure_clock_src(k, pace);
      ${setUp}
      start_clock(k);
      { ${body} }
      for (int i = 0; i < count; i++) { printhex(seen[i]); printchar(i + 1 < count ? ' ' : '\\n'); }
      delay_seconds(1);
      return 0;
    }`;
  const periods = Math.max(...Object.values({ ...inputs, ...outputs }).map((row) => words(row).length));
  function* main(bench) {
    const clock = bench.port('1P');
    const driven = Object.entries(inputs).map(([name, row]) => [bench.port(name), words(row)]);
    const watched = Object.keys(outputs).map((name) => [bench.port(name), []]);
    for (let period = 0; period < periods; period++) {
      clock.drive(0);
      for (const [port, row] of driven) {
        if (row[period] === 'z') port.release();
        else if (row[period]) port.drive(parseInt(row[period], 16));
      }
      yield bench.delay(period ? HALF_PERIOD : 20 * HALF_PERIOD);
      clock.drive(1);
      for (const [port, row] of watched) row.push(port.floating ? 'z' : port.value.toString(16));
      yield bench.delay(HALF_PERIOD);
    }
    yield bench.delay(200_000);
    for (const [, row] of watched) bench.print(row.join(' '));
    bench.exit(0);
  }
  const lines = [...(prints ? [prints] : []), ...Object.values(outputs)].map((row) => `${words(row).join(' ')}\n`);
  for (const { stdout, ...rest } of await withBench(source, main)) {
    expect({ stdout: stdout.toLowerCase(), ...rest }).toEqual({ status: 0, stdout: lines.join(''), stderr: '' });
  }
}

const cases = {
  '2.1: a pin floats until the first output, and only the low bits of a value reach the pins': {
    ports: 'out port p = XS1_PORT_4A;',
    setUp: 'set_port_clock(p, k);',
    body: 'p @ 2 <: 0x71; p <: 0xf0;',
    outputs: { '4A': 'z z 1 0 0' },
  },
  '2.2: an output follows a level that is sampled again and again': {
    ports: 'in port level = XS1_PORT_4A; out port high = XS1_PORT_1A;',
    body: 'while (1) { level :> x; high <: x > 9; }',
    inputs: { '4A': '8 8 a a 2' },
    outputs: { '1A': '0 0 1 1 0' },
  },
  '2.3: a conditional input counts changes': {
    ports: 'in port p = XS1_PORT_1A; out port total = XS1_PORT_4A;',
    body: 'p :> x; for (y = 1; ; y++) { p when pinsneq(x) :> x; total <: y; }',
    inputs: { '1A': '0 1 1 0 1 1' },
    outputs: { '4A': 'z 1 1 2 3 3' },
  },
  '2.5: shifting sends the low bit first, and takes bits in at the top': {
    ports: 'out port p = XS1_PORT_1A; in port q = XS1_PORT_4A;',
    setUp: 'configure_out_port(p, k, 0); configure_in_port(q, k);',
    body: 'x = 0x1d; y = 0; for (int i = 0; i < 4; i++) { q :> >> y; p <: >> x; } SEE(x); SEE(y);',
    inputs: { '4A': '1 2 3 4 0 0' },
    outputs: { '1A': '0 1 0 1 1 1' },
    prints: '1 43210000',
  },
  '2.6: a select takes each port as its condition comes true': {
    ports: 'in port a = XS1_PORT_1A; in port b = XS1_PORT_4A;',
    setUp: 'configure_in_port(a, k); configure_in_port(b, k);',
    body: `for (x = 0, y = 0; count < 4;) select {
      case a when pinsneq(x) :> x @ t: SEE(0xa0 + t); break;
      case b when pinsneq(y) :> y @ t: SEE(0xb0 + t); break; }`,
    inputs: { '1A': '0 1 1 1 0 0', '4A': '0 0 6 6 6 7' },
    prints: 'a1 b2 a4 b5',
  },
  '4.1: each output appears at the next falling edge, and stays': {
    ports: 'out port p = XS1_PORT_8A;',
    setUp: 'configure_out_port(p, k, 9);',
    body: 'for (int i = 0; i < 4; i++) p <: i;',
    outputs: { '8A': '9 0 1 2 3 3 3' },
  },
  '4.2: each input is the sample at the next rising edge of an outside clock': {
    ports: 'in port p = XS1_PORT_8A;',
    setUp: 'configure_in_port(p, k);',
    body: 'for (int i = 0; i < 5; i++) { p :> x; SEE(x); }',
    inputs: { '8A': '7 5 3 1 0' },
    prints: '7 5 3 1 0',
  },
  '4.3: timed outputs count from a timestamp': {
    ports: 'out port p = XS1_PORT_1A;',
    setUp: 'configure_out_port(p, k, 1);',
    body: 'p <: 0 @ t; SEE(t); p @ t + 3 <: 1; p @ t + 5 <: 0; p @ t + 8 <: 1;',
    outputs: { '1A': '1 0 0 0 1 1 0 0 0 1' },
    prints: '1',
  },
  '4.4: two ports on one clock frame a burst of data': {
    ports: 'out port valid = XS1_PORT_1B; out port data = XS1_PORT_32A;',
    setUp: 'configure_out_port(valid, k, 0); configure_out_port(data, k, 0);',
    body: 'valid @ 3 <: 1; data @ 3 <: 0x3ffff; data <: 0x12345; data <: 7; valid @ 6 <: 0;',
    outputs: { '1B': '0 0 0 1 1 1 0', '32A': '0 0 0 3ffff 12345 7 7' },
  },
  '4.5: timed and conditional inputs, and their timestamps': {
    ports: 'in port p = XS1_PORT_4A;',
    setUp: 'configure_in_port(p, k);',
    body: 'p @ 2 :> x @ t; SEE(x); SEE(t); p when pinseq(0x15) :> x @ t; SEE(x); SEE(t);',
    inputs: { '4A': '5 1 2 3 4 5 5' },
    prints: '2 2 5 5',
  },
  '4.5: a timed conditional input waits for the time, and then for the condition': {
    ports: 'in buffered port:4 p = XS1_PORT_4A;',
    setUp: 'configure_in_port(p, k);',
    body: 'p @ 2 when pinseq(9) :> void @ t; SEE(t); p @ 6 when pinsneq(0) :> x @ t; SEE(x); SEE(t);',
    inputs: { '4A': '9 9 0 0 9 1 2 3' },
    prints: '4 2 6',
  },
  '5.1: buffers let one thread answer each input in the next period': {
    ports: 'in buffered port:8 p = XS1_PORT_8A; out buffered port:8 q = XS1_PORT_8B;',
    setUp: 'configure_in_port(p, k); configure_out_port(q, k, 0);',
    body: 'while (1) { p :> x; q <: x + 1; }',
    inputs: { '8A': '1 2 4 8' },
    outputs: { '8B': '0 2 3 5' },
  },
  '5.2: after sync, outputs to two ports share a period': {
    ports: 'out buffered port:4 p = XS1_PORT_4A; out buffered port:4 q = XS1_PORT_4B;',
    setUp: 'configure_out_port(p, k, 0); configure_out_port(q, k, 0);',
    body: "p <: 0; sync(p); for (x = 'A'; x <= 'C'; x++) { p <: x >> 4; q <: x; }",
    outputs: { '4A': '0 0 0 4 4 4', '4B': '0 0 0 1 2 3' },
  },
  '5.3: a full buffer keeps the newest sample, and clearbuf empties it': {
    ports: 'in buffered port:4 p = XS1_PORT_4A; in port wait = XS1_PORT_1A;',
    setUp: 'configure_in_port(p, k); configure_in_port(wait, k);',
    body: 'wait @ 2 :> void; p :> x; wait @ 4 :> void; clearbuf(p); p :> y; SEE(x); SEE(y);',
    inputs: { '4A': '1 2 3 4 5 6' },
    prints: '3 6',
  },
  '6.1: a word goes out low byte first, and words follow without a gap': {
    ports: 'out buffered port:32 p = XS1_PORT_8A;',
    setUp: 'configure_out_port(p, k, 0x11);',
    body: 'p <: 0xffee00aa; p <: 0x04030201;',
    outputs: { '8A': '11 aa 0 ee ff 1 2 3 4 4' },
  },
  '6.2: the first sample is the low part of a word': {
    ports: 'in buffered port:8 p = XS1_PORT_4A;',
    setUp: 'configure_in_port(p, k);',
    body: 'p :> x; p :> y; SEE(x); SEE(y);',
    inputs: { '4A': '8 2 a 7' },
    prints: '28 7a',
  },
  '6.3: only samples with ready-in high count, but the counter always runs': {
    ports: 'in buffered port:8 p = XS1_PORT_4A; in port ready = XS1_PORT_1A;',
    setUp: 'configure_in_port_strobed_slave(p, ready, k);',
    body: 'p :> x @ t; SEE(x); SEE(t);',
    inputs: { '4A': '1 8 4 2 7', '1A': '0 1 0 1 0' },
    prints: '28 3',
  },
  '6.4 and 6.6: ready-out is high with the data, and not while a timed output waits': {
    ports: 'out buffered port:8 p = XS1_PORT_4B; out port ready = XS1_PORT_1A;',
    setUp: 'configure_out_port_strobed_master(p, ready, k, 0);',
    body: 'p <: 0x85; p @ 5 <: 0x21;',
    outputs: { '4B': '0 5 8 8 8 1 2 2', '1A': '0 1 1 0 0 1 1 0' },
  },
  '6.5.1: a frame ends with a partial output': {
    ports: 'out buffered port:32 p = XS1_PORT_4B; out port enable = XS1_PORT_1K;',
    setUp: 'configure_out_port_strobed_master(p, enable, k, 0);',
    body: 'p <: 0xd5555555; partout(p, 8, 0x321);',
    outputs: { '4B': '0 5 5 5 5 5 5 5 d 1 2 2', '1K': '0 1 1 1 1 1 1 1 1 1 1 0' },
  },
  '6.5.2: a condition aligns the words of a frame, and endin gives its tail': {
    ports: 'in buffered port:32 p = XS1_PORT_4A; in port valid = XS1_PORT_1I;',
    setUp: 'configure_in_port_strobed_slave(p, valid, k);',
    body: `p when pinseq(0xd) :> void;
      for (y = 1; y;) select {
        case p :> x: SEE(x); break;
        case valid when pinseq(0) :> y: SEE(endin(p)); p :> x; SEE(x >> 24); break; }`,
    inputs: { '4A': 'd 5 5 d 1 2 3 4 5 6 7 8 9 a f f', '1I': '0 1 1 1 1 1 1 1 1 1 1 1 1 1 0 0' },
    prints: '87654321 8 a9',
  },
  '6.5.2: endin counts both registers, and each is then input': {
    ports: 'in buffered port:8 p = XS1_PORT_4A; in port valid = XS1_PORT_1I;',
    setUp: 'configure_in_port_strobed_slave(p, valid, k);',
    body: 'valid when pinseq(0) :> void; SEE(endin(p)); p :> x; p :> y; SEE(x); SEE(y >> 4);',
    inputs: { '4A': '1 2 3 4', '1I': '1 1 1 0' },
    prints: 'c 21 3',
  },
  '6.6: the time of a serialised input is that of its last bits': {
    ports: 'in buffered port:8 p = XS1_PORT_4A;',
    setUp: 'configure_in_port(p, k);',
    body: 'p @ 2 :> x; p :> y; SEE(x); SEE(y); {x, t} = partin_timestamped(p, 4); SEE(x >> 4); SEE(t);',
    inputs: { '4A': '1 2 3 4 5 6' },
    prints: '32 54 6 5',
  },
  'B.2: an output with ready-in moves on only after ready-in was sampled high': {
    ports: 'out buffered port:8 p = XS1_PORT_4A; in port ready = XS1_PORT_1A;',
    setUp: 'configure_out_port_strobed_slave(p, ready, k, 0);',
    body: 'p <: 0x21; p <: 0x43;',
    inputs: { '1A': '0 1 0 0 1 1 0 1 0' },
    outputs: { '4A': '0 0 1 1 1 2 3 3 4' },
  },
  'B.2: a handshake moves data only when both sides are ready': {
    ports: 'out buffered port:8 p = XS1_PORT_4A; in port theirs = XS1_PORT_1A; out port ours = XS1_PORT_1B;',
    setUp: 'configure_out_port_handshake(p, theirs, ours, k, 0);',
    body: 'p <: 0x21;',
    inputs: { '1A': '0 1 0 1 1 1' },
    outputs: { '4A': '0 0 1 1 2 2', '1B': '0 0 1 0 1 0' },
  },
  'B.4.3: an input lowers ready-out while it has no room, and so loses nothing': {
    ports: 'in buffered port:4 p = XS1_PORT_4A; out port ready = XS1_PORT_1A; in port wait = XS1_PORT_1B;',
    setUp: 'configure_in_port_strobed_master(p, ready, k); configure_in_port(wait, k);',
    body: 'wait @ 4 :> void; for (int i = 0; i < 3; i++) { p :> x; SEE(x); }',
    inputs: { '4A': '0 1 2 3 4 5 6' },
    outputs: { '1A': '0 1 1 0 0 1 1' },
    prints: '1 2 5',
  },
  'C.2: an input turns an output port round once its data has lasted a period': {
    ports: 'port p = XS1_PORT_4A;',
    setUp: 'configure_out_port(p, k, 3);',
    body: 'p <: 6; p :> void; p :> x @ t; SEE(x); SEE(t); p @ 5 <: 1;',
    inputs: { '4A': 'z z z 9 z z' },
    outputs: { '4A': '3 6 z 9 z 1' },
    prints: '9 3',
  },
  'C.2: inversion acts both ways, and peek sees the pins now': {
    ports: 'out port p = XS1_PORT_1A; in port q = XS1_PORT_1B;',
    setUp: 'set_port_inv(p); set_port_inv(q); configure_out_port(p, k, 0); configure_in_port(q, k);',
    body: 'SEE(peek(q)); p <: 1; q @ 1 :> x; SEE(x); SEE(peek(p));',
    inputs: { '1B': '0 1' },
    outputs: { '1A': '1 0' },
    prints: '1 0 1',
  },
  'C.2: with a sample delay, a port takes at each falling edge what the period before held': {
    ports: 'in port p = XS1_PORT_4A;',
    setUp: 'configure_in_port(p, k); set_port_sample_delay(p);',
    body: 'p @ 2 :> x; SEE(x);',
    inputs: { '4A': '1 2 3 4' },
    prints: '2',
  },
  'C.2: a pulled-up port drives only its zeros': {
    ports: 'port p = XS1_PORT_1A;',
    setUp: 'set_port_pull_up(p); configure_out_port(p, k, 1);',
    body: 'p @ 2 <: 0; p <: 1; p :> x; p @ 5 :> y; SEE(x); SEE(y);',
    inputs: { '1A': 'z 0 z z z 0' },
    outputs: { '1A': '1 0 0 1 1 0' },
    prints: '1 0',
  },
  'C.2: clearbuf stops a word in the middle, and the pins keep their value': {
    ports: 'out buffered port:32 p = XS1_PORT_4A; in port wait = XS1_PORT_1A;',
    setUp: 'configure_out_port(p, k, 0); configure_in_port(wait, k);',
    body: 'p <: 0x87654321; wait @ 2 :> void; clearbuf(p); wait @ 4 :> void; partout_timed(p, 8, 0xba, 6);',
    outputs: { '4A': '0 1 2 2 2 2 a b b' },
  },
  'C.2: switching a port on again restores the state of its type': {
    ports: 'out buffered port:8 p = XS1_PORT_4A;',
    setUp: 'configure_out_port(p, k, 5); set_port_use_on(p); set_port_clock(p, k);',
    body: 'p @ 2 <: 0x21;',
    outputs: { '4A': 'z z 1 2' },
  },
  'C.4: the narrower of two ports has the pins that they share': {
    ports: 'out port wide = XS1_PORT_8A; out port narrow = XS1_PORT_4B;',
    setUp: 'configure_out_port(wide, k, 0); configure_out_port(narrow, k, 0);',
    body: 'wide <: 0xff; narrow @ 2 <: 9; narrow @ 3 <: 9; sync(narrow); set_port_use_off(narrow);',
    outputs: { '8A': '0 c3 e7 e7 ff' },
  },
};

test.each(Object.entries(cases))('%s', (_, row) => check(row));

/** The times of the first changes of some pins, from the first of them. */
async function changeTimes(source, names, count) {
  const main = (bench) => {
    const changes = [];
    for (const name of names) {
      bench.port(name).onChange((value) => {
        if (changes.push({ name, value, time: bench.now }) !== count) return;
        bench.print(changes.map((each) => `${each.name}=${each.value}@${each.time - changes[0].time}`).join(' '));
        bench.exit(0);
      });
    }
  };
  return (await withBench(source, main)).map(({ stdout, stderr }) => stdout.trim() + stderr);
}

const clocked = (setUp) => `
  out port ticks = XS1_PORT_1A; out port data = XS1_PORT_4A; clock k = XS1_CLKBLK_2;
  int main(void) {
    ${setUp}
    configure_out_port(data, k, 0); configure_port_clock_output(ticks, k);
    data <: 3; start_clock(k); delay_seconds(1); return 0;
  }`;

test.each([
  ['configure_clock_rate(k, 100, 8);', 40, 80],
  ['configure_clock_ref(k, 0);', 5, 10],
  ['configure_clock_rate_at_least(k, 30, 1);', 10, 20],
  ['configure_clock_rate_at_most(k, 30, 1);', 20, 40],
  ['configure_clock_xcore(k, 3);', 7.5, 15],
  ['configure_clock_ref(k, 4); set_clock_fall_delay(k, 4);', 50, 80],
])('4.1 and C.2.1: %s shows its clock on a pin, and data changes as it falls', async (setUp, fall, rise) => {
  for (const seen of await changeTimes(clocked(setUp), ['ticks', 'data'], 4)) {
    expect(seen.split(' ').sort()).toEqual([`data=3@${fall}`, `ticks=0@${fall}`, 'ticks=1@0', `ticks=1@${rise}`]);
  }
});

test('2.4: a timer paces a pin without drift', async () => {
  const source = `out port p = XS1_PORT_1A;
    int main(void) {
      timer t; unsigned due; t :> due;
      for (int level = 1; ; level = !level) { due += 5000; t when timerafter(due) :> void; p <: level; }
    }`;
  for (const seen of await changeTimes(source, ['p'], 3)) expect(seen).toBe('p=1@0 p=0@50000 p=1@100000');
});

test('C.2.1: stop_clock waits for the clock to be low', async () => {
  const source = `out port ticks = XS1_PORT_1A; out port done = XS1_PORT_1B; in port p = XS1_PORT_1C; clock k = XS1_CLKBLK_1;
    int main(void) {
      configure_clock_ref(k, 200); configure_port_clock_output(ticks, k); configure_in_port(p, k);
      start_clock(k); p :> void; stop_clock(k); done <: 1; delay_microseconds(100); done <: 0; sync(done); return 0;
    }`;
  for (const seen of await changeTimes(source, ['ticks', 'done'], 4)) {
    expect(seen).toMatch(/^ticks=1@0 ticks=0@2000 done=1@20\d\d done=0/);
  }
});

test.each([
  ['configure_clock_rate(k, 100, 17);', /trap|ECALL|check/i],
  ['configure_clock_src(k, p);', /only from a 1-bit port/],
  ['set_port_inv(p);', /not a 1-bit port/],
  ['partout(p, 6, 0);', /multiple of 4/],
  ['set_port_use_off(p); p <: 1;', /not in use/],
  ['configure_out_port(p, k, 0); p <: 1; sync(p);', /XS1_CLKBLK_1 is not running/],
])('C.2: %s ends the run', async (statement, message) => {
  const source = `out buffered port:32 p = XS1_PORT_4A; clock k = XS1_CLKBLK_1; int main(void) { ${statement} return 0; }`;
  for (const { status, stderr } of await withBench(source, () => {})) {
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
  }
});
