import fc from 'fast-check';
import { expect, test } from 'vitest';
import { embeddedPlatform } from '../../src/platform/embedded';
import { platformHeader } from '../../src/platform/header';
import { builtInTarget, findTarget, targetNames } from '../../src/platform/targets';
import { readXn } from '../../src/platform/xn/read';
import { readSysConfig } from '../../src/platform/xn/sysconfig';
import { writeSysConfig, writeXn } from '../../src/platform/xn/write';
import { readScopeConfig } from '../../src/platform/xscope-config';
import { Refusal } from '../../src/source/diagnostic';
import { locate } from '../../src/source/lines';
import { sourceFile } from '../../src/source/span';
import { hypercube, networkXn } from './networks';

const read = (text) => readXn(sourceFile('board.xn', text));

const current = `<?xml version="1.0" encoding="UTF-8"?>
<Network xmlns="http://www.xmos.com">
  <Declarations><Declaration>tileref tile[2]</Declaration><Declaration>tileref usb</Declaration></Declarations>
  <Packages><Package Id="P" Type="XS1-UnA-128-FB217"><Nodes>
    <Node Id="A" Type="XS1-L8A-64" Oscillator="24MHz" SystemFrequency="500MHz">
      <Tile Number="0" Reference="tile [1]"><Port Location="XS1_PORT_4C" Name="PORT_KEYS"/></Tile>
    </Node>
    <Node Id="B" Type="XS1-L8A-64" ReferenceFrequency="98.5Mhz">
      <Tile Number="0" Reference="tile[0]"><Port Location="XS1_PORT_1A" Name="PORT_LAMP"/></Tile>
    </Node>
    <Node Id="U" Type="periph:XS1-SU" Reference="usb"><Service Proto="sample(chanend c);"/></Node>
  </Nodes></Package></Packages>
  <Nodes><Node Id="debug" Type="device:" RoutingId="0x8000"/></Nodes>
  <Links>
    <Link Encoding="2wire" Delays="4,5"><LinkEndpoint NodeId="A" Link="X0LD"/><LinkEndpoint NodeId="B" Link="XLB"/></Link>
    <Link Encoding="5wire"><LinkEndpoint NodeId="A" Link="XLH"/><LinkEndpoint NodeId="U" Link="XLC"/></Link>
    <Link Flags="XSCOPE"><LinkEndpoint NodeId="B" Link="XLA"/><LinkEndpoint RoutingId="0x8000" Chanend="1"/></Link>
  </Links>
  <JTAGChain><JTAGDevice NodeId="B"/><JTAGDevice NodeId="A"/></JTAGChain>
</Network>`;

const older = `
<? xml version =" 1.0 " ?>
<Network>
  <Declarations><Declaration>core stdcore[2]</Declaration><Declaration>core audio</Declaration></Declarations>
  <Nodes><Node id="0" type="XS1-G4B" oscillator="20MHz">
    <Core Number="3" Reference="audio"><Port Location=" XS1_PORT_16b " Name="PORT_BUS"/></Core>
    <Core Number="2" Reference="stdcore[0]"/><Core Number="0" Reference="stdcore[1]"/>
  </Node></Nodes>
  <Packages><Package Id="P" Type="XS1-G4B-FB512"><Component NodeId="0" InPackage="0"/></Package></Packages>
</Network>`;

test('nodes come in JTAG order and tiles in program order; devices and their links are set aside', () => {
  expect(read(current)).toMatchObject({
    name: 'board',
    family: 'XS1-L',
    nodes: [
      { systemHz: 400e6, referenceHz: 98.5e6, id: 0 },
      { oscillatorHz: 24e6, systemHz: 500e6, referenceHz: 100e6, id: 1 },
    ],
    tiles: [{ node: 0 }, { node: 1, routingId: 1 }],
    links: [
      {
        wires: 2,
        delays: [4, 5],
        ends: [
          { node: 1, link: 1 },
          { node: 0, link: 3 },
        ],
      },
    ],
    ports: [
      { name: 'PORT_LAMP', tile: 0, id: 0x10200 },
      { name: 'PORT_KEYS', tile: 1, id: 0x40200 },
    ],
    services: ['sample(chanend c)'],
    peripherals: [{ name: 'usb' }],
  });
});

test('the older dialect reads, with a mangled declaration, and its names reach platform.h', () => {
  const platform = read(older);
  expect(platform.tiles.map(({ number }) => number)).toEqual([2, 0, 3, 1]);
  const header = platformHeader(platform);
  for (const line of ['#define audio tile[2]', 'extern tileref stdcore[4];', '#define PORT_BUS XS1_PORT_16B']) {
    expect(header).toContain(line);
  }
  expect(header).toContain('#define PORT_BUS on tile[2]: XS1_PORT_16B');
});

test('PLL registers set by hand give the frequencies', () => {
  const pll =
    'Oscillator="20MHz" PllDividerStageOneReg="0" PllMultiplierStageReg="119" PllDividerStageTwoReg="2" RefDiv="4"';
  const [node] = read(current.replace('ReferenceFrequency="98.5Mhz"', pll)).nodes;
  expect([node.systemHz, node.referenceHz]).toEqual([400e6, 100e6]);
});

test('routing ids that the file gives are kept', () => {
  const numbered = current.replace('Id="A"', 'Id="A" RoutingId="0x10"').replace('Id="B"', 'Id="B" RoutingId="2"');
  expect(read(numbered).tiles.map(({ routingId }) => routingId)).toEqual([2, 0x10]);
});

test.each([
  ['</Nodes></Package>', '</Node></Package>', 12, /not well-formed/],
  ['<Links>', '<!-- <Links>', 14, /not well-formed/],
  ['XS1_PORT_4C', 'XS1_PORT_4G', 6, /'Location' must be a port/],
  ['PORT_LAMP', 'PORT_KEYS', 6, /port 'PORT_KEYS' is described twice/],
  ['tile [1]', 'tile[2]', 6, /no 'tile\[2\]' in a network of 2/],
  ['500MHz', 'fast', 5, /frequency/],
  ['XS1-L8A-64', 'XS2-L16A-512', 5, /xCORE-200/],
  ['XS1-L8A-64', 'XS1-G4B', 5, /cannot mix/],
  ['NodeId="B" Link="XLB"', 'NodeId="C" Link="XLB"', 15, /Id of a node/],
  ['Number="0" Reference="tile[0]"', 'Reference="tile[0]"', 9, /needs the attribute 'Number'/],
])('%s spoilt as %s is refused at line %i', (from, to, line, message) => {
  const refusal = (() => {
    try {
      return read(current.replace(from, to));
    } catch (thrown) {
      return thrown;
    }
  })();
  expect(refusal.message).toMatch(message);
  expect(locate(refusal.diagnostic.at).line).toBe(line);
});

test('entities are neither fetched nor expanded', () => {
  for (const entity of ['SYSTEM "other.xn"', '"text"']) {
    expect(() => read(`<!DOCTYPE Network [<!ENTITY e ${entity}>]><Network><Name>&e;</Name></Network>`)).toThrow(
      /entity/,
    );
  }
});

test('what is written reads back the same', async () => {
  const own = [current, older, networkXn(8, hypercube(3))].map(read);
  const builtIn = targetNames()
    .filter((name) => !/-[CI]\d+$/.test(name))
    .map(builtInTarget);
  for (const platform of [...own, ...builtIn]) {
    expect(read(writeXn(platform))).toEqual(platform);
    expect(await embeddedPlatform('a.xe', writeSysConfig(platform), writeXn(platform))).toEqual(platform);
  }
});

test('a SysConfig alone gives the chips and their links', () => {
  const text = writeSysConfig(builtInTarget('SLICEKIT-L2'));
  const { nodes, tiles, links } = readSysConfig(sourceFile('a.xe', text));
  expect([nodes.map(({ systemHz }) => systemHz), tiles.length]).toEqual([[500e6, 500e6], 2]);
  expect(links.map(({ ends }) => ends.map(({ link }) => link).join('-'))).toEqual(['6-5', '7-4', '4-7', '5-6']);
});

test('targets are found in files first, then among boards and parts', async () => {
  const find = (name) => findTarget(name, (file) => (file === 'XK-1.xn' ? sourceFile(file, older) : undefined));
  expect((await find('XK-1')).family).toBe('XS1-G');
  expect((await find('xk-1a.xn')).ports).toContainEqual({ name: 'PORT_LED', tile: 0, id: 0x40500 });
  expect((await find('XS1-L16A-128-QF124-C10')).nodes.map(({ systemHz }) => systemHz)).toEqual([500e6, 500e6]);
  expect((await find('XS1-L01A-LQ64-C4')).nodes.map(({ systemHz }) => systemHz)).toEqual([400e6]);
  await expect(find('SLICEKIT-L6')).rejects.toThrow(/nearest are SLICEKIT-L(2|16), SLICEKIT-L/);
  await expect(find('XCORE-200-EXPLORER')).rejects.toThrow(/xCORE-200/);
  await expect(find('XK-EVK-XU316')).rejects.toThrow(/xcore\.ai/);
});

test('a .xscope file numbers its probes', () => {
  const text = '<xSCOPEconfig><Probe name="Left in" type="DISCRETE" datatype="INT"/><Probe name="b"/></xSCOPEconfig>';
  const { header, source } = readScopeConfig(sourceFile('config.xscope', text));
  expect(header).toBe('#define LEFT_IN 0\n#define B 1\n');
  expect(source).toContain('xscope_register(2, XSCOPE_DISCRETE, "Left in", XSCOPE_INT');
});

test('a mutated description is read or refused, and what is read can be written and read again', () => {
  const kit = builtInTarget('SLICEKIT-L2');
  const seeds = [current, older, writeXn(kit), networkXn(4, hypercube(2)), writeSysConfig(kit)];
  const pieces = [
    '',
    '0',
    '1',
    '99999999999',
    '-1',
    '"',
    '<',
    '>',
    '&',
    'tile',
    'tile[1]',
    'usb',
    '\xff',
    '\x01',
    '<!--',
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.option(fc.constantFrom(...pieces)), fc.boolean());
  const property = fc.property(
    fc.constantFrom(...seeds),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (seed, edits) => {
      let text = seed;
      for (const [where, other, piece, inValue] of edits) {
        const found = [...text.matchAll(inValue ? /(?<==")[^"]*/g : /<[^<>]*\/>|[<>"=]|\w+/g)];
        const { index, 0: old } = found[where % found.length];
        text = text.slice(0, index) + (piece ?? found[other % found.length][0]) + text.slice(index + old.length);
      }
      let platform;
      try {
        if (seed.includes('XSystem')) return void readSysConfig(sourceFile('a.xe', text));
        platform = read(text);
      } catch (thrown) {
        if (thrown instanceof Refusal) return;
        throw thrown;
      }
      expect(read(writeXn(platform)).tiles).toEqual(platform.tiles);
      expect(new Set(platform.tiles.map(({ routingId }) => routingId)).size).toBe(platform.tiles.length);
    },
  );
  fc.assert(property, { seed: 9, numRuns: Number(process.env.FUZZ_RUNS ?? 400) });
});

test.each(['utf8', 'latin1'])('a name in %s reads as it was written', (encoding) => {
  const text = Buffer.from(current.replace('<Declarations>', '<Name>Café</Name>$&'), encoding).toString('latin1');
  expect([read(text).name, read(writeXn(read(text))).name]).toEqual(['Café', 'Café']);
});

test('form feeds are white space, and a stray character in a tag is named', () => {
  expect(read(`${current.replace('\n', '\n\f')}\f`)).toEqual(read(current));
  const typed = (text) => () => read(Buffer.from(current.replace(' Id="A"', text)).toString('latin1'));
  expect(typed(' Id=“A”')).toThrow('left curly double quote');
  expect(typed('\u00a0Id="A"')).toThrow('no-break space');
});
