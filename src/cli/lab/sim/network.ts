import { quote } from '../../../errors.js'
import { toJsonText } from '../../../formats/cell.js'
import { isBoundTrue, type PeerReport } from '../../../sim/comparison.js'
import { hubsOf } from '../../../sim/population.js'
import { type AttackerShare, measureAttackerShare } from '../../../sim/simulator/cap.js'
import { runChaos } from '../../../sim/simulator/chaos.js'
import { Collusion, namesOf, toAttackerGroup } from '../../../sim/simulator/collusion.js'
import { checkExactView, VIEWS, type ViewToCheck } from '../../../sim/simulator/invariants.js'
import { keepEverything } from '../../../sim/simulator/lies.js'
import { reportPeers } from '../../../sim/simulator/report.js'
import { fitsBudgets, type Outcome, runWithFaults } from '../../../sim/simulator/run.js'
import { Simulation } from '../../../sim/simulator/simulation.js'
import { outputFormatOf } from '../../options/index.js'
import { type Column, formatBound, notice, printRows, printText, progressBar, warn } from '../../output/index.js'
import { faultPlanOf, populationOf, reportFailures, type SimFlags } from './flags.js'

interface Run {
  readonly simulation: Simulation
  readonly outcome: Outcome
  readonly attackerShare?: AttackerShare
  /** The final views have yet to be held to the tolerance. */
  readonly mustBeExact?: boolean
}

const percent = (share: number): string => `${(100 * share).toFixed(3)}%`

async function runNetwork(file: string | undefined, flags: SimFlags): Promise<Run> {
  const { seed, damping, mu, tolerance, mode } = flags
  const population = await populationOf(file, flags)
  const hubs = hubsOf(population, flags.pretrust)
  if (flags.pretrust === undefined)
    notice(`The hubs are the most positively rated peers: ${[...hubs.keys()].join(', ')}.`)
  const group = toAttackerGroup(population, [...(flags.liars?.keys() ?? [])], flags.sybils ?? 0)
  if (flags.sybils && !flags.liars) warn('No honest peer rates a fake identity, so without --liars none is reached.')
  const settingsOf = mode === 'mixed' ? undefined : () => ({ mode })
  const simulation = new Simulation(population, {
    seed,
    hubs,
    damping,
    mu,
    tolerance,
    settingsOf,
    attackers: namesOf(group),
  })
  const collusion = new Collusion(simulation, group, keepEverything(group, damping))
  collusion.enter()

  const { network } = simulation
  const bar = progressBar('Simulating')
  network.onProgress = () => bar.update(undefined, `${network.messages} messages`)
  const outcome = runWithFaults(simulation, faultPlanOf(flags))
  bar.clear()
  const attackerShare = collusion.ids.size > 0 ? measureAttackerShare(simulation, collusion.ids) : undefined
  const failures = outcome.failures.concat(attackerShare?.failures ?? [])
  return {
    simulation,
    outcome: { ...outcome, failures },
    attackerShare,
    mustBeExact: !attackerShare && fitsBudgets(simulation),
  }
}

/** Waits for a slow reader, so that the output never piles up in memory. */
async function drained(): Promise<void> {
  const { stdout } = process
  if (!stdout.writableNeedDrain) return
  await new Promise<void>((resolve) => {
    const done = (): void => {
      stdout.off('drain', done).off('close', done)
      resolve()
    }
    stdout.on('drain', done).on('close', done)
  })
}

/** Goes through the peers' reports, streaming them if JSON is wanted. Returns them without their scores. */
async function collectReports(
  { simulation }: Run,
  flags: SimFlags,
  inspect: (view: ViewToCheck) => void,
): Promise<PeerReport[]> {
  const isJson = outputFormatOf(flags) === 'json'
  const bar = progressBar('Checking')
  const reports: PeerReport[] = []
  if (isJson) printText('{"peers":[')
  for (const report of reportPeers(simulation, isJson ? flags.top : 0, inspect)) {
    if (isJson) printText((reports.length > 0 ? ',' : '') + toJsonText(report))
    else bar.update(reports.length / simulation.peers.length)
    await drained()
    const { id, personal, global } = report
    reports.push({ id, personal: { ...personal, scores: [] }, global: { ...global, scores: [] } })
  }
  bar.clear()
  return reports
}

function columnsOf(globalScores: readonly number[]): Column<PeerReport>[] {
  return [
    { heading: 'peer', cell: ({ id }) => id },
    { heading: 'global score', cell: (_, i) => globalScores[i] },
    ...VIEWS.flatMap((view): Column<PeerReport>[] => [
      { heading: `${view} error`, cell: (report) => formatBound(report[view].error) },
      { heading: `${view} bound`, cell: (report) => formatBound(report[view].errorBound) },
    ]),
  ]
}

function summarise({ simulation, outcome, attackerShare }: Run, reports: readonly PeerReport[]): void {
  const views = reports.flatMap(({ personal, global }) => [personal, global])
  const worst = (measure: 'error' | 'errorBound'): string =>
    formatBound(views.reduce((most, view) => Math.max(most, view[measure]), 0))
  const cost = `${simulation.network.messages} messages and ${Math.round(simulation.bytes / reports.length / 1000)} kB a peer`
  const ended = outcome.settled ? 'settled in' : 'had not settled after'
  notice(`${reports.length} peers ${ended} ${(outcome.elapsedMs / 1000).toFixed(1)} virtual seconds, with ${cost}.`)
  const incidents = Object.entries(outcome.incidents).filter(([, count]) => count > 0)
  if (incidents.length > 0) {
    notice(
      `Incidents: ${incidents.map(([name, count]) => `${name} ${count}`).join(', ')}. Views checked on the way: ${outcome.views}.`,
    )
  }
  notice(
    `The worst view is ${worst('error')} from the exact answer (L1), and the worst error bound is ${worst('errorBound')}.`,
  )
  if (attackerShare) {
    notice(
      `The attackers hold ${percent(attackerShare.share)} of the global view, and honest ratings send them ${percent(attackerShare.cap)}.`,
    )
    notice('A lie is capped, not detected, so the bounds do not cover it.')
    return
  }
  if (views.every(isBoundTrue)) notice(`All ${views.length} views are within their own bounds.`)
  const rough = views.filter(({ converged }) => !converged).length
  if (rough > 0) warn(`${rough} views did not reach the tolerance.`)
}

export async function simulateNetwork(file: string | undefined, flags: SimFlags): Promise<void> {
  const run: Run = flags.chaos ? runChaos(flags.seed) : await runNetwork(file, flags)
  const { simulation, outcome, attackerShare } = run
  const { messages } = simulation.network
  const { bytes } = simulation
  const inexact: string[] = []
  const globalScores: number[] = []
  const reports = await collectReports(run, flags, (checked) => {
    if (run.mustBeExact) inexact.push(...checkExactView(simulation, checked).map((text) => `${text}.`))
    if (checked.name === 'global') globalScores.push(checked.view.scoreOf(checked.peer.id).score)
  })
  const falseBounds = reports.flatMap((report) =>
    VIEWS.filter((view) => !attackerShare && !isBoundTrue(report[view])).map(
      (view) => `The ${view} view of ${quote(report.id)} is outside its bound.`,
    ),
  )
  const failures = outcome.failures.concat(inexact, falseBounds)
  const format = outputFormatOf(flags)
  if (format === 'json') {
    const pretrust = Object.fromEntries(simulation.options.hubs)
    const attackers = attackerShare && { share: attackerShare.share, cap: attackerShare.cap }
    const rest = { messages, bytes, pretrust, virtualSeconds: outcome.elapsedMs / 1000, attackers, failures }
    printText(`],${toJsonText(rest).slice(1)}\n`)
  } else printRows('peers', reports, columnsOf(globalScores), format)
  summarise(run, reports)
  reportFailures(failures)
}
