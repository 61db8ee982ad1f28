import type { NetworkReport } from '../../sim/comparison.js'
import type { Testnet, TestnetOptions, TestnetProgress } from '../../sim/index.js'
import { limitHeapGrowth } from '../heap.js'
import { formatBound, notice, progressBar } from '../output/index.js'
import { canRedraw } from '../output/streams.js'
import { onStopSignal } from '../signals.js'

/** Where there is no terminal to draw a bar on, a line is printed this often. */
const LINE_GAP_MS = 2000

function progressPrinter(): { show(progress: TestnetProgress): void; clear(): void } {
  const bars = { starting: progressBar('Starting peers'), settling: progressBar('Swapping records') }
  let printedAt = performance.now()
  return {
    show({ stage, done, total, errorBound }) {
      const detail =
        errorBound === undefined
          ? `${done} of ${total} peers started`
          : `${done} of ${total} peers converged, worst error bound ${formatBound(errorBound)}`
      if (canRedraw()) bars[stage].update(done / total, detail)
      else if (performance.now() - printedAt > LINE_GAP_MS) {
        printedAt = performance.now()
        notice(detail)
      }
    },
    clear() {
      for (const bar of Object.values(bars)) bar.clear()
    },
  }
}

export interface SettledTestnet {
  testnet: Testnet
  report: NetworkReport
  seconds: number
  /** Ends on a signal to stop. */
  signal: AbortSignal
}

/** Starts a testnet, shows it settling, hands it to `use`, and cleans up, on Ctrl-C too. */
export async function runTestnet(
  options: TestnetOptions,
  use: (run: SettledTestnet) => Promise<void> | void,
): Promise<void> {
  const interruption = new AbortController()
  const { signal } = interruption
  // A second signal does not wait for the cleaning up.
  onStopSignal(() => (signal.aborted ? process.exit(1) : interruption.abort()))
  const { createTestnet } = await import('../../sim/index.js')
  await limitHeapGrowth('testnet')
  const progress = progressPrinter()
  const startedAt = performance.now()
  let testnet: Testnet | undefined
  try {
    testnet = await createTestnet({ ...options, signal, onProgress: progress.show })
    await testnet.settle({ signal })
    progress.clear()
    const seconds = (performance.now() - startedAt) / 1000
    await use({ testnet, report: await testnet.report(), seconds, signal })
  } catch (error) {
    progress.clear()
    if (!signal.aborted) throw error
    notice('Stopped before the network had settled.')
    process.exitCode = 1
  } finally {
    await testnet?.stop()
  }
}

/** Says how far the views are from the exact ones. A false bound, or one above the tolerance, fails the command. */
export async function checkOutcome({ report, seconds }: SettledTestnet): Promise<string[]> {
  const { isBoundTrue } = await import('../../sim/comparison.js')
  const views = report.peers.flatMap(({ personal, global }) => [personal, global])
  const worst = (measure: 'error' | 'errorBound'): string =>
    formatBound(Math.max(...views.map((view) => view[measure])))
  const falseBounds = views.filter((view) => !isBoundTrue(view)).length
  const unconverged = views.filter(({ converged }) => !converged).length
  if (falseBounds + unconverged > 0) process.exitCode = 1
  const kilobytes = Math.round(report.bytes / report.peers.length / 1000)
  return [
    `${report.peers.length} peers settled in ${seconds.toFixed(1)} s, with ${report.messages} messages and ${kilobytes} kB a peer.`,
    `The worst view is ${worst('error')} from the exact answer (L1), and the worst error bound is ${worst('errorBound')}.`,
    falseBounds === 0
      ? `All ${views.length} views are within their own bounds.`
      : `${falseBounds} views are outside their own bounds.`,
    ...(unconverged === 0 ? [] : [`${unconverged} views did not reach the tolerance.`]),
  ]
}
