// XN text for networks of one-tile nodes.

export function networkXn(count, edges, type = 'XS1-L1A') {
  const used = new Array(count).fill(0);
  const end = (node) => `<LinkEndpoint NodeId="n${node}" Link="${used[node]++}"/>`;
  const tiles = type.startsWith('XS1-G') ? 4 : 1;
  const tile = (node, number) => `<Tile Number="${number}" Reference="tile[${node * tiles + number}]"/>`;
  const node = (_, index) =>
    `<Node Id="n${index}" Type="${type}">${Array.from({ length: tiles }, (_, n) => tile(index, n)).join('')}</Node>`;
  const links = edges.map(([a, b]) => `<Link Encoding="5wire" Delays="2,2">${end(a)}${end(b)}</Link>`);
  return `<Network>
<Packages><Package><Nodes>
${Array.from({ length: count }, node).join('\n')}
</Nodes></Package></Packages>
<Links>
${links.join('\n')}
</Links>
</Network>`;
}

export const line = (count) => Array.from({ length: count - 1 }, (_, node) => [node, node + 1]);

export const hypercube = (dimensions) =>
  Array.from({ length: 2 ** dimensions }, (_, node) =>
    Array.from({ length: dimensions }, (_, bit) => [node, node ^ (1 << bit)]).filter(([a, b]) => a < b),
  ).flat();
