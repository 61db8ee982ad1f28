// Run in an application's folder, it prints what the installed trustmesh really exports, and what its objects hold.
const { specifiers, declared } = JSON.parse(process.argv[2])

const kindsOf = (object, names) =>
  Object.fromEntries(names.filter((name) => name in object).map((name) => [name, typeof object[name]]))

const exports = {}
for (const specifier of specifiers) {
  if (specifier.endsWith('.json')) exports[specifier] = typeof import.meta.resolve(specifier)
  else exports[specifier] = await import(specifier).then((module) => kindsOf(module, Object.keys(module)))
}

const { connectionGater, createNode, reputation, TrustmeshError } = await import('trustmesh')
const { buildGraph, GraphBuilder, rank } = await import('trustmesh/rank')
const { createTestnet } = await import('trustmesh/testnet')
const edges = [
  { from: 'a', to: 'b', value: 1 },
  { from: 'b', to: 'a', value: 1 },
]
const node = await createNode()
const testnet = await createTestnet({ ratings: edges })
await testnet.settle()
const objects = {
  TrustmeshNode: node,
  Reputation: node.libp2p.services.reputation,
  Testnet: testnet,
  GraphBuilder: new GraphBuilder(),
  Graph: buildGraph(edges),
  TrustmeshError: new TrustmeshError('NOT_FOUND', ''),
}
const members = Object.fromEntries(
  Object.entries(objects).map(([type, object]) => [type, kindsOf(object, declared[type])]),
)
const gater = connectionGater(reputation({ path: 'unused' }))
members.gater = kindsOf(gater, Object.keys(gater))
const results = { rank: rank(edges), report: await testnet.report(), rating: await node.rate('a', 1) }
await Promise.all([node.stop(), testnet.stop()])
console.log(JSON.stringify({ exports, members, results }))
