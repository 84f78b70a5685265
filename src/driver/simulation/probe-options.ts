// The simulator's options that watch and drive pins.

import type { Command } from 'commander';

export interface ProbeOptions {
  readonly loopback?: readonly (readonly string[])[];
  readonly plugin?: readonly (readonly string[])[];
  readonly vcdTracing?: readonly string[];
  readonly xscope?: readonly string[];
  readonly uartRx?: readonly string[];
  readonly stimulus?: readonly string[];
  readonly waveform?: string;
  readonly waveformRange?: string;
}

/** Joins the two words of an option. No command line can contain it. */
const JOINT = '\0';

export function isBench(plugin: string): boolean {
  return /\.[cm]?js$/i.test(plugin);
}

/** A bench need not have an argument, so its argument cannot look like an option or an executable. */
function takesSecondWord(option: string, first: string, second: string): boolean {
  if (option === '--loopback') return !/^-|\.xe$/.test(second);
  return option === '--plugin' && !(isBench(first) ? /^--|^-\w$|\.xe$/ : /^--|\.xe$/).test(second);
}

/** Commander gives an option one word, so the command line must pass through this first. */
export function pairProbeArguments(args: readonly string[]): string[] {
  const paired: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const [option, first, second] = args.slice(index, index + 3);
    paired.push(option);
    if (second === undefined || !takesSecondWord(option, first, second)) continue;
    paired.push(first + JOINT + second);
    index += 2;
  }
  return paired;
}

export function addProbeOptions(command: Command): Command {
  const each = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const pairs = (value: string, earlier: string[][] = []): string[][] => [...earlier, value.split(JOINT)];
  return command
    .option('--loopback <A> <B>', 'wire two ports together, such as PORT_1A tile[1]:PORT_1B', pairs)
    .option('--uart-rx <settings>', 'print what a pin transmits: port=P,bitrate=N', each)
    .option('--stimulus <file.vcd>', 'drive input pins from a VCD file', each)
    .option('--plugin <name> <args>', "run a JavaScript bench (./bench.mjs), or LoopbackPort.dll '-port ...'", pairs)
    .option('--waveform <file.svg>', 'draw the pins that changed as a timing diagram')
    .option('--waveform-range <from:to>', 'draw only this time, such as 10us:25us')
    .option('--vcd-tracing <args>', "write a VCD trace: '-o trace.vcd -tile tile[0] -ports'", each)
    .option('--xscope <args>', "write the program's xSCOPE probes as a VCD trace: '-offline probes.vcd'", each);
}
