import type { ComponentChildren, JSX } from 'preact'
import { ratings, scores, status } from '../data.js'
import { formatBound, formatBytes, formatCount } from '../format.js'
import { bounds } from '../live.js'

function Tile(props: {
  label: string
  value?: string
  note?: string | false
  children?: ComponentChildren
}): JSX.Element {
  return (
    <section class="card tile" aria-label={props.label}>
      <div>
        <h2>{props.label}</h2>
        <p class="figure">{props.value ?? '–'}</p>
        <p class="hint">{props.note || '\u00a0'}</p>
      </div>
      {props.children}
    </section>
  )
}

/** The bound after each change, on a logarithmic scale, with the tolerance as a dashed line. */
function BoundChart({ values, tolerance }: { values: number[]; tolerance: number }): JSX.Element {
  const [top, bottom] = [Math.log10(2), Math.log10(tolerance) - 2]
  const toY = (bound: number): number =>
    4 + (92 * (top - Math.min(top, Math.max(bottom, Math.log10(bound))))) / (top - bottom)
  const series = values.length === 1 ? [values[0], values[0]] : values
  const points = series.map((bound, i) => `${(100 * i) / (series.length - 1)},${toY(bound)}`).join(' ')
  const last = values[values.length - 1]
  const label = `The error bound went from ${formatBound(Math.max(...values))} at most to ${formatBound(last)}`
  return (
    <svg
      class={last <= tolerance ? 'chart trust' : 'chart unsure'}
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      <polygon points={`0,100 ${points} 100,100`} />
      <line x2="100" y1={toY(tolerance)} y2={toY(tolerance)} />
      <polyline points={points} />
      <path d={`M100 ${toY(last)}h0`} />
    </svg>
  )
}

export function Summary(): JSX.Element {
  const [node, view, own] = [status.data.value, scores.data.value, ratings.data.value]
  const distrusted = view?.scores.filter(({ standing }) => standing < 0).length ?? 0
  const negative = own?.ratings.filter(({ value }) => value < 0).length ?? 0
  const bound = bounds.value.at(-1)
  const hasBound = node !== undefined && bound !== undefined
  return (
    <div class="summary">
      <Tile
        label="Subjects"
        value={view && formatCount(view.total)}
        note={view && `${formatCount(distrusted)} distrusted`}
      />
      <Tile
        label="Your ratings"
        value={own && formatCount(own.total)}
        note={own && `${formatCount(negative)} negative`}
      />
      <Tile
        label="Connected"
        value={node && formatCount(node.connectedPeers)}
        note={node && `${formatBytes(node.traffic.bytesReceived + node.traffic.bytesSent)} exchanged`}
      />
      <Tile
        label="Error bound"
        value={hasBound ? formatBound(bound) : undefined}
        note={
          hasBound && `${bound <= node.tolerance ? 'Within' : 'Above'} the tolerance of ${formatBound(node.tolerance)}`
        }
      >
        {hasBound && <BoundChart values={bounds.value} tolerance={node.tolerance} />}
      </Tile>
    </div>
  )
}
