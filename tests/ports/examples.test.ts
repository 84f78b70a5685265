// The programs in examples/, run as their first comments say.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulated, xcc } from '../support/toolchain';
import { withBench } from './bench';

const run = (name, target, ...sim) =>
  simulated([`examples/${name}/main.xc`, `-target=${target}`, '-O2', '-Wall', '-Werror'], {}, { sim });
const succeeds = (stdout) => ({ status: 0, stdout, stderr: '' });

test('blink moves its light four times a second, for ten seconds', async () => {
  const main = (bench) => {
    const steps = [];
    bench.port('PORT_LED').onChange((value) => steps.push(`${value}@${Math.round(bench.now / 1e6)}`));
    bench.atEnd(() =>
      bench.print(`${steps.slice(0, 7).join(' ')} ... ${steps.length} in ${Math.round(bench.now / 1e6)}`),
    );
  };
  for (const outcome of await withBench(readFileSync('examples/blink/main.xc', 'utf8'), main)) {
    expect(outcome).toEqual(succeeds('1@0 2@250 4@500 8@750 4@1000 2@1250 1@1500 ... 40 in 10000\n'));
  }
});

test('the UART is heard by a receiver outside the chip and by its own', async () => {
  const options = ['--loopback', 'PORT_UART_TX', 'PORT_UART_RX', '--uart-rx', 'port=tx,bitrate=115200'];
  expect(await run('uart', 'XK-1', ...options)).toEqual(succeeds('Hello, wire!\n13 of 13 bytes came back\n'));
});

test('the UART cannot prove a bit rate that is beyond reach', async () => {
  const { diagnostics } = await xcc(['examples/uart/main.xc', '-O2', '-DBIT_RATE=50000000']);
  expect(diagnostics.map(({ code }) => code)).toContain('timing');
});

test('the SPI master reads from the bench', async () => {
  const outcome = await run('spi', 'XK-1', '--plugin', './examples/spi/bench.mjs');
  expect(outcome).toEqual(succeeds('bench: read from address 4\nThe memory says: XS1\n'));
});

test('the pipeline sums squares across four tiles', async () => {
  expect(await run('pipeline', 'XC-1A')).toEqual(succeeds('1 5 14 30 55 91 140 204\n'));
});
