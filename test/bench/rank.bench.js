// npm run bench -- rank [targets] [peers] [changes] [solvers] [warm] [small] [--graphs A,B] [--engines A,B] [--runs N] [--changes N] [--cpu]
import { spawnSync } from 'node:child_process'
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { readGraph } from '../../dist/formats/index.js'
import { generateGraph } from '../../dist/graph/generate.js'
import { seededRandom } from '../../dist/graph/random.js'
import { compact, matrixOf } from '../../dist/rank/equation.js'
import { IncrementalRank, rank } from '../../dist/rank/index.js'
import { followMatrix } from '../../dist/rank/models/ratings.js'
import { SOLVERS } from '../../dist/rank/options.js'
import { solveSystem } from '../../dist/rank/system.js'
import { distanceBetween } from '../../dist/rank/vectors.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'
import { compareScores, RatingChanges } from '../support/rating-changes.js'
import { countsCpu } from './rank-clock.js'

// With this set, every Node process begins by reading the machine's certificates.
delete process.env.NODE_EXTRA_CA_CERTS

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cpu: { type: 'boolean' },
    graphs: { type: 'string' },
    engines: { type: 'string' },
    changes: { type: 'string', default: '1000' },
    runs: { type: 'string' },
  },
})
const runs = Number(flags.runs ?? (positionals.includes('targets') ? 3 : 5))
const beside = (name) => fileURLToPath(new URL(name, import.meta.url))
const real = (name) => () => (hasData ? readGraph(dataFile(name)) : console.log(`Skipped ${name}: ${NO_DATA}`))
// A few more than wanted, since repeated pairs become one edge.
const generated = (edges) => (negativeShare) =>
  generateGraph({ nodes: edges / 10, edges: (edges * 51) / 50, negativeShare })
const GRAPHS = {
  otc: real('soc-sign-bitcoinotc.csv.gz'),
  epinions: real('soc-sign-epinions.txt.gz'),
  slashdot: real('soc-Slashdot0902.txt.gz'),
  '1m': generated(1e6),
  '10m': generated(1e7),
}

async function* graphsFor(usual, negativeShare = 0) {
  for (const name of (flags.graphs ?? usual).split(',')) {
    if (!Object.hasOwn(GRAPHS, name)) throw new Error(`Choose graphs from: ${Object.keys(GRAPHS).join(', ')}`)
    const graph = await GRAPHS[name](negativeShare)
    if (graph) yield [name, graph]
  }
}

const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1]
const ms = (seconds) => Number((1000 * seconds).toFixed(1))
const times = (ratio) => Number(ratio.toFixed(1))

/** The one file that every engine reads: positive ratings with no weights or self-ratings, and no gaps in the ids. */
function writeEdgeList(graph, file) {
  const { offsets, targets } = compact(matrixOf(graph), (row, target) => row !== target)
  const numbers = new Int32Array(graph.ids.length)
  for (const target of targets) numbers[target] = 1
  let count = 0
  for (let row = 0; row < numbers.length; row++)
    if (numbers[row] || offsets[row] < offsets[row + 1]) numbers[row] = count++
  writeFileSync(file, '')
  let text = ''
  for (let row = 0; row < numbers.length; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) text += `${numbers[row]} ${numbers[targets[k]]}\n`
    if (text.length < 1e5) continue
    appendFileSync(file, text)
    text = ''
  }
  appendFileSync(file, text)
}

function enginesToRun() {
  const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import igraph']).status === 0)
  if (!python) console.log('Skipped igraph: no Python here can import it (Debian: apt install python3-igraph)')
  const inNode = (name, ...options) => [process.execPath, ...options, beside('rank-process.js'), name]
  const commands = {
    trustmesh: inNode('trustmesh'),
    igraph: python && [python, beside('rank-igraph.py')],
    // PRPACK's threads help on an idle machine and hinder on a busy one.
    'igraph-1-thread': python && ['env', 'OMP_NUM_THREADS=1', python, beside('rank-igraph.py')],
    ngraph: inNode('ngraph', '--max-old-space-size=12000'),
    graphology: inNode('graphology', '--max-old-space-size=12000'),
  }
  const wanted = flags.engines?.split(',') ?? Object.keys(commands)
  return Object.entries(commands).filter(
    ([name, command]) => command && (name === 'trustmesh' || wanted.includes(name)),
  )
}

function runOnce([program, ...args], file, exact) {
  const began = countsCpu ? 0 : Date.now() / 1000
  // Through a shell, because a child's peak memory starts from that of the process which made it.
  const [command, ...rest] = process.platform === 'win32' ? [program] : ['sh', '-c', '"$@"; exit $?', 'sh', program]
  const { status, stdout, stderr } = spawnSync(
    command,
    [...rest, ...args, file, `${file}.vector`, ...(countsCpu ? ['--cpu'] : [])],
    {
      encoding: 'utf8',
    },
  )
  if (status !== 0) return console.log(`Failed: ${args.join(' ')}\n${stderr.slice(-400)}`)
  const report = JSON.parse(stdout)
  const vector = new Float64Array(new Uint8Array(readFileSync(`${file}.vector`)).buffer)
  return { ...report, total: report.answeredAt - began, error: distanceBetween(exact, vector) }
}

async function peers() {
  const engines = enginesToRun()
  const folder = mkdtempSync(join(tmpdir(), 'trustmesh-bench-'))
  const own = {}
  try {
    for await (const [name, given] of graphsFor('epinions,slashdot,1m,10m')) {
      const file = join(folder, 'edges.txt')
      writeEdgeList(given, file)
      const graph = await readGraph(file)
      const exact = new Float64Array(graph.ids.length)
      for (const { id, score } of rank(graph, { algorithm: 'pagerank', tolerance: 1e-13 }).scores) exact[id] = score
      const reports = new Map(engines.map(([engine]) => [engine, []]))
      for (let run = 0; run < runs; run++) {
        for (const [engine, command] of engines) {
          const isSlow = engine === 'ngraph' || engine === 'graphology'
          const report = isSlow && run > 0 ? undefined : runOnce(command, file, exact)
          if (report) reports.get(engine).push(report)
        }
      }
      const all = (engine, field) => reports.get(engine).map((report) => report[field])
      const best = (engine, field) => Math.min(...all(engine, field))
      own[name] = { solve: best('trustmesh', 'solve'), total: best('trustmesh', 'total') }
      const rows = [...reports.keys()]
        .filter((engine) => reports.get(engine).length > 0)
        .map((engine) => ({
          engine,
          'best solve ms': ms(best(engine, 'solve')),
          'median ms': ms(median(all(engine, 'solve'))),
          'times ours': times(best(engine, 'solve') / own[name].solve),
          'file to answer ms': ms(best(engine, 'total')),
          'peak MB': Math.round(Math.max(...all(engine, 'peakBytes')) / 1e6),
          'L1 error': Math.max(...all(engine, 'error')).toExponential(1),
        }))
      console.log(`\n${name}: ${graph.ids.length} nodes, ${graph.targets.length} edges; a fresh process for each solve`)
      console.table(rows)
    }
  } finally {
    rmSync(folder, { recursive: true })
  }
  if (!own['1m'] || !own['10m']) return
  const growth = (field) => times(own['10m'][field] / own['1m'][field])
  console.log(`Ten times the edges: ${growth('solve')} times the solve, ${growth('total')} times from file to answer`)
}

async function solvers() {
  for await (const [name, graph] of graphsFor('otc,epinions')) {
    const rows = SOLVERS.map((solver) => {
      const results = []
      for (let spent = 0; results.length < runs && spent < 2; spent += results.at(-1).solveSeconds) {
        results.push(rank(graph, { solver, top: 0, tolerance: 1e-6 }))
      }
      const [{ iterations, errorBound }] = results
      const best = Math.min(...results.map(({ solveSeconds }) => solveSeconds))
      return { solver, iterations, 'best ms': ms(best), errorBound: errorBound.toExponential(1) }
    })
    console.log(`\n${name}: every solver to 1e-6`)
    console.table(rows)
  }
}

function warmAndCold(graph, options) {
  const random = seededRandom(1)
  const start = rank(graph, options).scores
  const trials = Array.from({ length: 21 }, () => {
    const k = Math.floor(random() * graph.values.length)
    const changed = { ...graph, values: graph.values.with(k, -graph.values[k]) }
    const costOf = ({ solveSeconds, iterations }) => ({ solveSeconds, iterations })
    return { cold: costOf(rank(changed, options)), warm: costOf(rank(changed, { ...options, start })) }
  })
  const of = (kind, field) => median(trials.map((trial) => trial[kind][field]))
  const figures = (kind) => `${kind} ${ms(of(kind, 'solveSeconds'))} ms, ${of(kind, 'iterations')} sweeps`
  return `${figures('cold')}; ${figures('warm')}; ${times(of('cold', 'solveSeconds') / of('warm', 'solveSeconds'))} times`
}

async function warm() {
  const options = { tolerance: 1e-6, top: 0 }
  console.log("One rating's sign flipped, medians of 21:")
  for await (const [name, graph] of graphsFor('epinions,slashdot,1m,10m')) {
    const pretrust = rank(graph, { ...options, top: 5 }).scores.map(({ id }) => id)
    console.log(`${name}: ${warmAndCold(graph, options)}`)
    console.log(`${name}, five pre-trusted: ${warmAndCold(graph, { ...options, pretrust })}`)
  }
}

function timeOf(work) {
  const began = performance.now()
  work()
  return performance.now() - began
}

/** Each change is followed by a read of its subject's score, distrust and standing. */
function followChanges(graph, pretrust) {
  const options = { pretrust, tolerance: 1e-4 }
  const stream = new RatingChanges(graph, seededRandom(1))
  let ranking
  const load = timeOf(() => {
    ranking = new IncrementalRank(graph, options)
    ranking.score(graph.ids[0])
  })
  const costs = Array.from({ length: Number(flags.changes) }, () => {
    const change = stream.next()
    return timeOf(() => {
      ranking.update([change])
      ranking.score(change.to)
    })
  }).sort((a, b) => a - b)
  const colds = [0, 1, 2].map(() => timeOf(() => rank(stream.graph, { ...options, top: 0 })))
  const [cold, mean] = [Math.min(...colds), costs.reduce((sum, cost) => sum + cost) / costs.length]
  const { scores, errorBound } = ranking.scores()
  const gaps = compareScores(scores, rank(stream.graph, { pretrust, tolerance: 1e-10 }).scores)
  return {
    'cold ms': Math.round(cold),
    'load ms': Math.round(load),
    'median ms': Number(median(costs).toFixed(3)),
    times: Math.round(cold / median(costs)),
    'mean ms': Number(mean.toFixed(2)),
    'mean times': Math.round(cold / mean),
    '99% ms': times(costs[Math.floor(0.99 * costs.length)]),
    bound: errorBound.toExponential(1),
    error: gaps.score.toExponential(1),
    'standing gap': Number(gaps.standing.toFixed(4)),
    'over 0.01': gaps.standingsOff,
  }
}

async function changes() {
  const rows = {}
  for await (const [name, graph] of graphsFor('epinions,slashdot,1m,10m', 0.1)) {
    const hubs = rank(graph, { tolerance: 1e-4, top: 5, standing: 'shares' }).scores.map(({ id }) => id)
    rows[`${name}, five hubs`] = followChanges(graph, hubs)
    if (name !== '10m') rows[`${name}, no pre-trust`] = followChanges(graph, undefined)
  }
  console.log(`\n${flags.changes} changed ratings, one at a time, against a cold rank with standing, both to 1e-4`)
  console.table(rows)
  const [small, large] = ['1m', '10m'].map((name) => rows[`${name}, five hubs`]?.['median ms'])
  if (small && large) console.log(`Ten times the ratings: ${times(large / small)} times the median change`)
}

/** The figures that have targets, with igraph as the only other engine. */
async function targets() {
  flags.engines ??= 'igraph'
  await peers()
  await changes()
}

function small() {
  for (const nodes of [5, 50, 200]) {
    const { matrix } = followMatrix(generateGraph({ nodes, edges: 5 * nodes }), {
      damping: 0.85,
      mu: 0,
      keepsSelf: false,
    })
    const { offsets, targets, values: weights } = compact(matrix)
    const source = new Float64Array(nodes).fill(0.15 / nodes)
    const batches = Array.from({ length: 20 }, () => {
      const began = performance.now()
      for (let call = 0; call < 1000; call++) solveSystem({ offsets, targets, weights }, source, { maxResidual: 1e-9 })
      return performance.now() - began
    })
    console.log(`${nodes} rows to a residual of 1e-9: ${times(Math.min(...batches))} microseconds`)
  }
}

const PARTS = { peers, changes, solvers, warm, small, targets }
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS).slice(0, -1)) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`Choose parts from: ${Object.keys(PARTS).join(', ')}`)
  await PARTS[part]()
}
