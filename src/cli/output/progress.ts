import { CLEAR_LINE, canRedraw, write } from './streams.js'

export interface ProgressBar {
  /** `fraction` runs from 0 to 1, and is undefined where the total is unknown. */
  update(fraction: number | undefined, detail?: string): void
  clear(): void
}

const BAR_CELLS = 24
/** Work that ends sooner than this shows no bar. */
const REDRAW_MS = 150

/** A bar on standard error. It draws nothing unless that is a terminal. */
export function progressBar(label: string): ProgressBar {
  let drawnAtMs = performance.now()
  let showing = false
  return {
    update(fraction, detail = '') {
      if (!canRedraw() || performance.now() - drawnAtMs < REDRAW_MS) return
      drawnAtMs = performance.now()
      showing = true
      const line = [label, fraction === undefined ? '' : barOf(fraction), detail].filter(Boolean).join(' ')
      // A line that wraps could not be drawn over.
      write(process.stderr, CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
    },
    clear() {
      if (showing) write(process.stderr, CLEAR_LINE)
      showing = false
    },
  }
}

function barOf(fraction: number): string {
  const share = Math.min(Math.max(fraction, 0), 1)
  return `[${'#'.repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, '-')}] ${Math.floor(share * 100)}%`
}
