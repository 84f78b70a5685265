// Makes a port program from a seed: one thread sends and another receives, over loopbacks, and both log their data
// and timestamps. By default the clock is so slow that every statement runs between two edges, so the log does not depend on
// instruction timing, and any simulator should print the same.
//
// It leaves out four things that AXE does otherwise: `>>` on a 32-bit transfer, `sync` on an idle port, inversion of a
// port with ready-out, and the timestamp of a word that waited behind ready-out.

import fc from 'fast-check';

const pairs = { 1: ['1A', '1B'], 4: ['4A', '4C'], 8: ['8A', '8B'], 16: ['16A', '16B'] };
const strobes = {
  none: ['configure_out_port(tx, a, 0)', 'configure_in_port(rx, b)'],
  sender: ['configure_out_port_strobed_master(tx, txOut, a, 0)', 'configure_in_port_strobed_slave(rx, rxIn, b)'],
  receiver: ['configure_out_port_strobed_slave(tx, txIn, a, 0)', 'configure_in_port_strobed_master(rx, rxOut, b)'],
  both: ['configure_out_port_handshake(tx, txIn, txOut, a, 0)', 'configure_in_port_handshake(rx, rxIn, rxOut, b)'],
};

export function portProgram(seed, divide = 200) {
  const numbers = fc.sample(fc.noBias(fc.nat(2 ** 31 - 1)), { seed, numRuns: 400 });
  const below = (limit) => numbers.pop() % limit;
  const pick = (...choices) => choices[below(choices.length)];
  const word = () => `0x${(below(2 ** 31) * 2 + below(2)).toString(16)}`;

  // With a faster clock, timed operations are set further ahead, so that they do not miss their times.
  const lead = divide < 200 ? 30 : 0;
  const width = pick(1, 1, 4, 4, 8, 16);
  const strobe = pick('none', 'none', 'none', 'sender', 'sender', 'receiver', 'both');
  const transfer = () => (strobe === 'none' && below(3) === 0 ? 0 : pick(width, Math.max(width, 8), 32, 32));
  const [txBits, rxBits] = [transfer(), transfer()];
  const part = (bits) => width * (1 + below(bits / width));
  const waitsForSender = strobe === 'sender' || strobe === 'both';
  const stalls = strobe === 'receiver' || strobe === 'both';
  const level = () => below(Math.min(2 ** width, 4));
  const many = (choose) => Array.from({ length: 4 + below(8) }, choose).join('\n    ');

  const send = () =>
    pick(
      `tx <: ${word()};`,
      `tx <: ${word()}; tx <: ${word()};`,
      `tx <: ${word()} @ t; LOG(t);`,
      ...(txBits < 32 ? [`x = ${word()}; tx <: >> x; LOG(x);`] : []),
      `tx <: ${word()}; sync(tx);`,
      `tx <: 0; sync(tx); clearbuf(txWait); txWait :> void @ t; tx @ t + ${lead + 2 + below(6)} <: ${word()};`,
      ...(txBits > width ? [`partout(tx, ${part(txBits)}, ${word()});`] : []),
    );
  const now = 'clearbuf(rxWait); rxWait :> void @ t;';
  const receive = () =>
    pick(
      'rx :> x @ t; LOG(x); LOG(t);',
      ...(rxBits < 32 ? ['rx :> >> x; LOG(x);'] : []),
      `rx when pinseq(${level()}) :> x @ t; LOG(TOP(x, ${width})); LOG(t);`,
      `select { case rx when pinsneq(${level()}) :> x @ t: LOG(TOP(x, ${width})); LOG(t); break; }`,
      `${now} rxWait @ t + ${lead + 1 + below(40)} :> void; rx :> x @ t; LOG(x); ${stalls ? '' : 'LOG(t);'}`,
      ...(rxBits > width && !stalls
        ? [
            `clearbuf(rx); ${now} rxWait @ t + ${lead + 1 + below(rxBits / width - 1)} :> void; LOG(endin(rx)); rx :> x; LOG(TOP(x, ${width}));`,
          ]
        : []),
      'clearbuf(rx); rx :> x @ t; LOG(x); LOG(t);',
      `${now} LOG(peek(rx));`,
      ...(waitsForSender ? [] : [`${now} rx @ t + ${lead + 33 + below(8)} :> x @ t; LOG(x); LOG(t);`]),
      ...(rxBits && strobe === 'none'
        ? [`${now} rx @ t + ${lead + 2 + below(8)} when pinseq(${level()}) :> void @ t; LOG(t);`]
        : []),
      ...(rxBits > width
        ? [((bits) => `clearbuf(rx); x = partin(rx, ${bits}); LOG(TOP(x, ${bits}));`)(part(rxBits))]
        : []),
    );

  const outside = below(2) === 0;
  const kind = (bits) => (bits ? `buffered port:${bits}` : 'port');
  const source = `#include <xs1.h>
#include <print.h>
#define LOG(value) log[count++] = (value)
#define TOP(value, bits) ((value) >> (${rxBits || width} - (bits)))
out ${kind(txBits)} tx = XS1_PORT_${pairs[width][0]};
in ${kind(rxBits)} rx = XS1_PORT_${pairs[width][1]};
out port txOut = XS1_PORT_1C, rxOut = XS1_PORT_1E, ticks = XS1_PORT_1G;
in port rxIn = XS1_PORT_1D, txIn = XS1_PORT_1F, pace = XS1_PORT_1H, txWait = XS1_PORT_1I, rxWait = XS1_PORT_1J;
clock a = XS1_CLKBLK_1, b = XS1_CLKBLK_2;

void sender(streaming chanend done, unsigned log[]) {
  unsigned x = 0, t, count = 0;
  txWait @ ${lead + 2} :> void;
    ${many(send)}
  // Enough of every level that any condition comes true.
  for (unsigned i = 0; i < ${(1600 * width) / (txBits || width)}; i++) tx <: (i & ${width > 1 ? 3 : 1}) * ${(2 ** 32 - 1) / (2 ** width - 1)}u;
  done <: 0;
}

void receiver(streaming chanend done, unsigned log[]) {
  unsigned x = 0, t, count = 0;
  rxWait @ ${lead + 1} :> void;
    ${many(receive)}
  while (1) select { case rx :> void: break; case done :> int: return; }
}

unsigned sent[24], received[24];

int main(void) {
  streaming chan done;
  configure_clock_ref(a, ${divide});
  ${outside ? 'configure_port_clock_output(ticks, a); configure_clock_src(b, pace);' : `configure_clock_ref(b, ${divide});`}
  ${strobes[strobe].join(';\n  ')};
  configure_in_port(txWait, a);
  configure_in_port(rxWait, b);
  ${width === 1 && !stalls && below(3) === 0 ? 'set_port_inv(rx);' : ''}
  ${strobe === 'none' && outside && below(3) === 0 ? 'set_port_sample_delay(rx);' : ''}
  start_clock(b);
  start_clock(a);
  par { sender(done, sent); receiver(done, received); }
  for (int i = 0; i < 24; i++) { printhex(sent[i]); printchar(' '); printhexln(received[i]); }
  return 0;
}
`;
  const wires = [pairs[width], ['1C', '1D'], ['1E', '1F'], ['1G', '1H']];
  return { source, loopbacks: wires.flatMap(([from, to]) => ['--loopback', `PORT_${from}`, `PORT_${to}`]) };
}
