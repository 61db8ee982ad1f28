// From file to answer, in fresh processes, beside igraph from Python.
// `npm run bench -- files [real] [large] [formats]` runs only those parts.
import { spawnSync } from 'node:child_process'
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'
import { generateRatings } from '../../dist/graph/generate.js'
import { dataFile, hasData, NO_DATA } from '../support/data.js'

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
const PYTHON = '/usr/bin/python3'
// igraph's quickest reader takes bare pairs of numbers, so both sides get that.
const IGRAPH = `
import heapq, resource, sys, igraph
scores = igraph.Graph.Read_Edgelist(sys.argv[1], directed=True).pagerank(implementation="prpack")
best = heapq.nlargest(10, range(len(scores)), key=scores.__getitem__) if sys.argv[2] == "top" else sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
sys.stdout.write("id,score\\n" + "".join(f"{i},{scores[i]}\\n" for i in best))
usage = resource.getrusage(resource.RUSAGE_SELF)
print(usage.ru_maxrss, usage.ru_utime + usage.ru_stime, file=sys.stderr)`
const REPORT_USAGE = `process.on('exit', () => {
  const usage = process.resourceUsage()
  process.stderr.write(usage.maxRSS + ' ' + (usage.userCPUTime + usage.systemCPUTime) / 1e6)
})`

// With this set, every Node process begins by reading the machine's certificates.
delete process.env.NODE_EXTRA_CA_CERTS

const parts = process.argv.slice(2)
const wants = (part) => parts.length === 0 || parts.includes(part)
const folder = mkdtempSync(join(tmpdir(), 'trustmesh-bench-'))
const reporter = join(folder, 'usage.cjs')
writeFileSync(reporter, REPORT_USAGE)
const hasIgraph = spawnSync(PYTHON, ['-c', 'import igraph']).status === 0
if (!hasIgraph) console.log('igraph is skipped: install python3-igraph to compare with it')

function run(command, args) {
  const path = join(folder, 'output')
  const output = openSync(path, 'w')
  const beganMs = performance.now()
  const { status, stderr } = spawnSync(command, args, { stdio: ['ignore', output, 'pipe'], encoding: 'utf8' })
  const seconds = (performance.now() - beganMs) / 1000
  closeSync(output)
  if (status !== 0) throw new Error(stderr)
  const [kibibytes, cpu] = stderr.trim().split('\n').at(-1).split(' ').map(Number)
  return { seconds, cpu, megabytes: (kibibytes * 1024) / 1e6, text: readFileSync(path, 'utf8') }
}

const ours = (file, ...flags) =>
  run(process.execPath, [
    '--require',
    reporter,
    MAIN,
    'rank',
    file,
    '--algorithm',
    'pagerank',
    '--tolerance',
    '1e-10',
    ...flags,
  ])
const rounded = (value, digits = 2) => Number(value.toFixed(digits))

function race(file, rounds, amount) {
  const [mine, theirs] = [[], []]
  for (let round = 0; round < rounds; round++) {
    mine.push(ours(file, '--format', 'csv', ...(amount === 'top' ? ['--top', '10'] : [])))
    if (hasIgraph) theirs.push(run(PYTHON, ['-c', IGRAPH, file, amount]))
  }
  const summary = (runs, side) => ({
    [`${side} s`]: rounded(Math.min(...runs.map(({ seconds }) => seconds))),
    [`${side} CPU s`]: rounded(Math.min(...runs.map(({ cpu }) => cpu))),
    [`${side} MB`]: rounded(Math.max(...runs.map(({ megabytes }) => megabytes)), 0),
  })
  if (!hasIgraph) return summary(mine, 'our')
  const winner = ({ text }) => text.split('\n', 2)[1].split(',')[0]
  if (winner(mine[0]) !== winner(theirs[0])) throw new Error(`The two sides disagree on the best id in ${file}`)
  return { ...summary(mine, 'our'), ...summary(theirs, 'igraph') }
}

function generate(name, edges, rowOf) {
  const path = join(folder, name)
  const file = openSync(path, 'w')
  let text = ''
  generateRatings({ nodes: edges / 10, edges, maxValue: 10 }, (from, to, value) => {
    text += rowOf(from, to, value)
    if (text.length < 2 ** 16) return
    writeSync(file, text)
    text = ''
  })
  writeSync(file, text)
  closeSync(file)
  return path
}

/** The positive ratings of a public data set, as bare pairs. */
function positivePairs(name) {
  const rows = gunzipSync(readFileSync(dataFile(name)))
    .toString()
    .split(/\r?\n/)
  const pairs = rows.filter((row) => /^\d+\t\d+(\t1)?$/.test(row)).map((row) => `${row.split('\t', 2).join(' ')}\n`)
  const path = join(folder, 'pairs.txt')
  writeFileSync(path, pairs.join(''))
  return path
}

const peerId = (id) =>
  `12D3KooW${Math.imul(id + 1, 0x9e3779b1)
    .toString(36)
    .padStart(44, 'x')}`
const FORMATS = {
  'numbers, with values': (from, to, value) => `${from},${to},${value}\n`,
  'names, quoted, with decimals': (from, to, value) => `"user ${from}","user ${to}",${value / 8}\r\n`,
  'peer ids': (from, to, value) => `${peerId(from)},${peerId(to)},${value}\n`,
  'JSON Lines': (from, to, value) => `{"from":"u${from}","to":"u${to}","value":${value}}\n`,
}

try {
  const races = {}
  if (wants('real') && !hasData) console.log(`The public graphs are skipped: ${NO_DATA}`)
  if (wants('real') && hasData) {
    for (const [label, name] of [
      ['Epinions', 'soc-sign-epinions.txt.gz'],
      ['Slashdot', 'soc-Slashdot0902.txt.gz'],
    ]) {
      const file = positivePairs(name)
      races[`${label}, top 10`] = race(file, 5, 'top')
      races[`${label}, all scores`] = race(file, 5, 'all')
    }
  }
  if (wants('large')) {
    races['10M edges, all scores'] = race(
      generate('large.txt', 1e7, (from, to) => `${from} ${to}\n`),
      1,
      'all',
    )
  }
  if (Object.keys(races).length > 0) console.table(races)
  if (wants('formats')) {
    const table = {}
    for (const [label, rowOf] of Object.entries(FORMATS)) {
      const file = generate('format', 1e6, rowOf)
      const seconds = Math.min(...[1, 2, 3].map(() => JSON.parse(ours(file, '--json', '--top', '1').text).seconds.read))
      table[`1M rows of ${label}`] = {
        'file MB': rounded(statSync(file).size / 1e6, 0),
        'seconds to read': rounded(seconds),
      }
    }
    console.table(table)
  }
} finally {
  rmSync(folder, { recursive: true })
}
