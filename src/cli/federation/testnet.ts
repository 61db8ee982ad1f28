import { once } from 'node:events'
import { type AddRating, scanRatings } from '../../api/federation/upload.js'
import { readEdges } from '../../formats/edges.js'
import { noticeRepeats } from '../../formats/scan.js'
import { type Pretrust, toPretrustWeights } from '../../graph/rating.js'
import { type Comparison, MAX_POOLED_RATINGS, PooledRatings } from '../../sim/federation/pooled.js'
import { type FederationReport, FederationTestnet, type Model } from '../../sim/federation/testnet.js'
import { type PopulationOptions, toPopulation } from '../../sim/population.js'
import { plural } from '../node/shared.js'
import { type OutputFlags, outputFormatOf, type ReadFlags, readOptionsOf } from '../options/index.js'
import { formatBound, notice, printJson, printRows, progressBar, warn } from '../output/index.js'
import { onStopSignal } from '../signals.js'

export type FederationFlags = ReadFlags &
  OutputFlags &
  Omit<PopulationOptions, 'ratings'> &
  Omit<Model, 'pretrust'> & { federation: number; pretrust?: Pretrust; dir?: string; once?: boolean }

function modelOf({ topic, algorithm, damping, mu, tolerance, pretrust }: FederationFlags): Model {
  const model = {
    topic,
    damping,
    mu: mu || undefined,
    tolerance,
    pretrust: pretrust && Object.fromEntries(toPretrustWeights(pretrust)),
  }
  return { ...model, algorithm: algorithm ?? (mu ? 'twostage' : undefined) }
}

async function* scan(file: string | undefined, flags: FederationFlags, add: AddRating): AsyncGenerator<void> {
  const { peers, sybils, seed } = flags
  const options = readOptionsOf(flags)
  if (file !== undefined && peers === undefined && !sybils) return yield* scanRatings(file, options, add)
  const ratings = file === undefined ? undefined : await readEdges(file, options)
  for (const [author, given] of toPopulation({ ratings, peers, sybils, seed })) {
    if (given.size === 0) add(author, author, 0, 0)
    for (const [subject, value] of given) add(author, subject, value, 0)
  }
}

interface Outcome {
  report: FederationReport
  comparison: Comparison | undefined
  seconds: number
}

function printReport(
  { report, comparison, seconds }: Outcome,
  testnet: FederationTestnet,
  flags: FederationFlags,
): void {
  const places = testnet.members.map(({ dir, pid }) => (flags.once ? {} : { dir, pid }))
  const members = report.members.map((member, index) => ({ ...member, ...places[index] }))
  const format = outputFormatOf(flags)
  if (format === 'json') printJson({ ...report, members, error: comparison?.error, seconds })
  else {
    const rows = members.map(({ name, scores, errorBound, dir }) => ({
      member: name,
      subjects: scores.length,
      share: scores.reduce((sum, { score }) => sum + score, 0),
      best: scores[0]?.id ?? '',
      bound: formatBound(errorBound),
      folder: dir,
    }))
    const columns = ['member', 'subjects', 'share', 'best', 'bound'] as const
    printRows('members', rows, flags.once ? columns : [...columns, 'folder'], format)
  }
}

/** A false bound, or one above the tolerance, fails the command. */
function checkOutcome({ report: { members, rounds, messages, bytes }, comparison, seconds }: Outcome): void {
  const traffic = `${plural(rounds, 'round')}, ${plural(messages, 'message')} and ${Math.round(bytes / 1000)} kB`
  notice(`${plural(members.length, 'member')} settled in ${seconds.toFixed(1)} s, with ${traffic}.`)
  if (comparison) {
    const place = comparison.isBoundTrue ? 'within' : 'outside'
    notice(`The scores are ${formatBound(comparison.error)} from the exact answer (L1), ${place} their bound.`)
  } else {
    notice(`The scores are not compared with a central solution, as there are over ${MAX_POOLED_RATINGS} ratings.`)
  }
  const hasConverged = members.every(({ converged }) => converged)
  if (!hasConverged) warn('The members could not reach the tolerance.')
  if (!hasConverged || comparison?.isBoundTrue === false) process.exitCode = 1
}

/** `trustmesh testnet --federation K` */
export async function runFederation(file: string | undefined, flags: FederationFlags): Promise<void> {
  const interruption = new AbortController()
  const { signal } = interruption
  onStopSignal(() => interruption.abort())
  const model = modelOf(flags)
  const testnet = new FederationTestnet()
  const bar = progressBar('Swapping flows')
  const startedAt = performance.now()
  try {
    await testnet.start(flags.federation, model, flags.dir)
    const pooled = new PooledRatings()
    const scanAndPool = (add: AddRating): AsyncGenerator<void> =>
      scan(file, flags, (author, subject, value, line) => {
        pooled.add(author, subject, value)
        add(author, subject, value, line)
      })
    const { repeats } = await testnet.load(scanAndPool, { ...model, signal })
    if (file !== undefined) noticeRepeats(repeats, file, { onNotice: notice })
    await testnet.connect()
    await testnet.settle(signal, ({ rounds, errorBound, tolerance }) => {
      const done = Math.log(errorBound / 2) / Math.log(tolerance / 2)
      bar.update(Math.min(done, 1), `round ${rounds}, error bound ${formatBound(errorBound)}`)
    })
    bar.clear()
    const seconds = (performance.now() - startedAt) / 1000
    const report = await testnet.report()
    const outcome = { report, comparison: pooled.compare(report, model), seconds }
    printReport(outcome, testnet, flags)
    checkOutcome(outcome)
    if (flags.once) return
    notice('The members are running. Ask one from another terminal, and stop with Ctrl-C:')
    notice(`  trustmesh scores --view global --top 10 --dir ${testnet.members[0].dir}`)
    // The members keep this process alive, and it ends with the last of them.
    if (!signal.aborted) await Promise.race([once(signal, 'abort'), once(process, 'beforeExit')])
  } catch (error) {
    bar.clear()
    if (!signal.aborted) throw error
    notice('Stopped before the federation had settled.')
    process.exitCode = 1
  } finally {
    await testnet.stop()
  }
}
