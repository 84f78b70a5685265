// A serial memory for main.xc to read: after the command 3 and an address, it sends bytes until it is deselected.

const contents = 'The XS1 has no SPI hardware.';

/** @param {import('xc-toolchain').Bench} bench */
export default function* memory(bench) {
  const [ss, sclk, mosi, miso] = ['SS', 'CLK', 'MOSI', 'MISO'].map((name) => bench.port(`PORT_SPI_${name}`));

  function* receive() {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) {
      yield sclk.rise();
      byte = (byte << 1) | mosi.value;
    }
    return byte;
  }

  function* send(byte) {
    for (let bit = 7; bit >= 0; bit--) {
      yield sclk.fall();
      miso.drive((byte >> bit) & 1);
    }
  }

  yield ss.fall();
  ss.rise()(() => miso.release());
  const command = yield* receive();
  if (command !== 3) throw new Error(`unknown command ${command}`);
  const address = yield* receive();
  bench.print(`bench: read from address ${address}`);
  for (const character of contents.slice(address)) yield* send(character.charCodeAt(0));
}
