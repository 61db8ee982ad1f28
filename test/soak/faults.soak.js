// Seeded fault runs in the simulator: `npm run soak -- faults [COUNT [FIRST_SEED]]`.
import { runChaos } from '../../dist/sim/simulator/chaos.js'

const [count = 10_000, first = 1] = process.argv.slice(2).map(Number)
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(first) || first < 0) {
  console.error('Give a number of runs, and perhaps the first seed.')
  process.exit(2)
}
const totals = { runs: 0, failed: 0 }
for (let seed = first; seed < first + count; seed++) {
  const { simulation, outcome } = runChaos(seed, true)
  const { failures, incidents, views } = outcome
  const { peers, network } = simulation
  const counts = { runs: 1, peers: peers.length, ...incidents, messages: network.messages, views }
  for (const [name, value] of Object.entries(counts)) totals[name] = (totals[name] ?? 0) + value
  if (failures.length === 0) continue
  totals.failed++
  console.log(`trustmesh sim --chaos --seed ${seed}: ${failures.length} failures. ${failures[0]}`)
}
const { user, system } = process.cpuUsage()
console.table({ ...totals, 'CPU s': Math.round((user + system) / 1e6), 'wall s': Math.round(process.uptime()) })
process.exitCode = totals.failed === 0 ? 0 : 1
