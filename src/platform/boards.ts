// XMOS's XS1 development boards: the chip on each, and what its ports are wired to. They are data
// here rather than XN text, so that building for one needs neither a file nor an XML parser.

import type { Network } from './network';
import { chipNetwork } from './parts';
import type { Chip } from './parts';
import type { NamedPort } from './platform';
import { portId } from './resources';

interface Board extends Partial<Pick<Network, 'services' | 'peripherals'>> {
  readonly chip: Chip;
  /** For each tile, words of the form `NAME=1A`, which name `XS1_PORT_1A` as `PORT_NAME`. */
  readonly wiring: readonly string[];
}

const g4: Chip = { family: 'XS1-G', tileCount: 4, oscillatorHz: 20e6, systemHz: 400e6 };
const bootFlash = 'SPI_MISO=1A SPI_SS=1B SPI_CLK=1C SPI_MOSI=1D';
const xc1 = 'CLOCKLED_SELG=1E CLOCKLED_SELR=1F UART_TX=1H UART_RX=1I SPEAKER=1K BUTTON=4D';

const xk1: Board = {
  chip: { family: 'XS1-L', tileCount: 1, oscillatorHz: 20e6, systemHz: 400e6 },
  wiring: ['UART_RX=1I UART_TX=1J BUT_1=1K BUT_2=1L LED=4F SPI_MISO=1M SPI_SS=1N SPI_CLK=1O SPI_MOSI=1P'],
};

const sliceKit: Board = {
  chip: { family: 'XS1-L', tileCount: 2, oscillatorHz: 25e6, systemHz: 500e6 },
  wiring: [`${bootFlash} SPI_DISABLE=8D`],
};

const boards: Readonly<Record<string, Board>> = {
  'XK-1': xk1,
  'XK-1A': xk1,
  'SLICEKIT-L2': sliceKit,
  'SLICEKIT-L16': sliceKit,
  STARTKIT: {
    chip: { family: 'XS1-L', tileCount: 1, oscillatorHz: 24e6, systemHz: 500e6 },
    wiring: [bootFlash],
    services: ['startkit_adc(chanend c)', 'xscope_host_data(chanend c)'],
    peripherals: [
      { name: 'adc_tile', routingId: 0x8000 },
      { name: 'xscope_tile', routingId: 0x8001 },
    ],
  },
  'XC-1': { chip: g4, wiring: [`${xc1} BUTTONLED=8D CLOCKLED_0=4A CLOCKLED_1=4B CLOCKLED_2=4C`] },
  'XC-1A': {
    chip: g4,
    wiring: [`${bootFlash} ${xc1} BUTTONLED=4C CLOCKLED_0=8D`, 'CLOCKLED_1=8D', 'CLOCKLED_2=8D', 'CLOCKLED_3=8D'],
  },
  'XC-2': { chip: g4, wiring: [] },
  XDK: {
    chip: g4,
    wiring: [
      `${bootFlash} LED_0_0=1E LED_0_1=1F LED_0_2=1G UART_TXD=1H UART_RXD=1I BUTTON_4=1J BUTTONLED_4=1K
       BUTTONLED_0_3=4E BUTTON_0_3=4F ILLUM=8D SRAM_WE_N=1L SRAM_CTRL=4C SRAM_DATA=8A SRAM_ADDR=32A
       SDC_RSV=1M SDC_CLK=1N SDC_DATA=1O SDC_CMD=1P`,
      'LED_1_0=1E LED_1_1=1F LED_1_2=1G',
      `LED_2_0=1E LED_2_1=1F LED_2_2=1G RGB_SCLK=1A RGB_SIN=1B RGB_LATCH_N=1C RGB_BLANK=1D RGB_CSEL=4F
       ETH_RXD=4A ETH_TXD=4B ETH_RXCLK=1H ETH_RXDV=1I ETH_RXER=1J ETH_TXCLK=1K ETH_TXEN=1L ETH_RST_N=1M
       ETH_TXER=1N ETH_MDIO=1O ETH_MDC=1P`,
      `LED_3_0=1E LED_3_1=1F LED_3_2=1G LCD_DCLK=1A LCD_DTMG=1B LCD_HSYNC=4F LCD_RGB=32A TOUCH_DOUT=1O
       TOUCH_DIN=1P TOUCH_PEN=4C TOUCH_DCLK=4D TOUCH_CS=4E AUDIO_BCLK=1C AUDIO_LRCIN=1D AUDIO_LRCOUT=1H
       AUDIO_DIN=1I AUDIO_DOUT=1J AUDIO_SCLK=1K AUDIO_SDIN=1L`,
    ],
  },
};

export function boardNames(): string[] {
  return Object.keys(boards);
}

function namedPorts(wiring: string, tile: number): NamedPort[] {
  return wiring.split(/\s+/).map((wire) => {
    const [name, port] = wire.split('=');
    const id = portId(port);
    if (id === undefined) throw new Error(`no port ${port}`);
    return { name: `PORT_${name}`, tile, id };
  });
}

export function boardNetwork(name: string): Network | undefined {
  if (!Object.hasOwn(boards, name)) return undefined;
  const { chip, wiring, ...extras } = boards[name];
  return { ...chipNetwork(name, chip), ports: wiring.flatMap(namedPorts), ...extras };
}
