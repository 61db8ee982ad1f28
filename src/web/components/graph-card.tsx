import { computed, useSignalEffect } from '@preact/signals'
import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { explanation, graph, graphSize, hubs, scoreOf, scores, status } from '../data.js'
import { formatCount } from '../format.js'
import { Drawing } from '../graph/drawing.js'
import { type Scene, toScene } from '../graph/scene.js'
import { choose, subject, VIEWS, view } from '../place.js'
import { theme } from '../theme.js'
import { IconButton, labelOf } from './parts.js'
import { NoHubs, Welcome } from './welcome.js'

const SIZES = [30, 60, 150, 300]

const scene = computed((): Scene => {
  if (graph.data.value === undefined) return { nodes: [], edges: [] }
  const paths = explanation.data.value?.paths
  return toScene(graph.data.value, { subject: subject.value, paths, scores: scoreOf.value, hubs: hubs.value, labelOf })
})
/** Data is often read again and found the same, which is not worth drawing. */
const sceneText = computed(() => JSON.stringify(scene.value))

function Picture(): JSX.Element {
  const container = useRef<HTMLDivElement>(null)
  const drawing = useRef<Drawing | undefined>(undefined)
  useLayoutEffect(() => {
    drawing.current = new Drawing(container.current as HTMLElement, choose)
    return () => drawing.current?.destroy()
  }, [])
  useSignalEffect(() => {
    if (sceneText.value) drawing.current?.show(scene.peek())
  })
  useSignalEffect(() => {
    if (theme.value) drawing.current?.restyle()
  })
  const { nodes, edges } = scene.value
  const label = `A graph of ${nodes.length} subjects and ${edges.length} ratings. The table has the same subjects.`
  return (
    <div class="picture">
      <div ref={container} class="canvas" role="img" aria-label={label} />
      <div class="zoom">
        <IconButton icon="plus" label="Zoom in" onClick={() => drawing.current?.zoomBy(1.5)} />
        <IconButton icon="minus" label="Zoom out" onClick={() => drawing.current?.zoomBy(1 / 1.5)} />
        <IconButton icon="fit" label="Show all" onClick={() => drawing.current?.fit()} />
      </div>
    </div>
  )
}

function Legend(): JSX.Element {
  const missing = graph.data.value?.missing.length ?? 0
  return (
    <div class="bar foot legend hint">
      <span>
        Standing −1 <i class="ramp" /> +1
      </span>
      <span>
        <i class="dot small" />
        <i class="dot" /> Score
      </span>
      <span>
        <i class="hexagon" /> Hub
      </span>
      <span>
        <i class="dashes" /> Distrust
      </span>
      {missing > 0 && <span>Ratings unknown for {formatCount(missing)}</span>}
    </div>
  )
}

export function GraphCard(): JSX.Element {
  const fault = graph.data.value ? undefined : (scores.fault.value ?? graph.fault.value)
  const lacksHubs = view.value === 'global' && status.data.value?.hubs.length === 0
  const isEmpty = graph.data.value?.nodes.length === 1
  if (lacksHubs || isEmpty || fault) {
    return (
      <section class="card graph scroll" aria-label="Trust graph">
        {lacksHubs ? (
          <NoHubs />
        ) : isEmpty ? (
          <Welcome />
        ) : (
          <p class="welcome fault" role="alert">
            {fault}
          </p>
        )}
      </section>
    )
  }
  const resize = (size: string): void => {
    graphSize.value = Number(size)
  }
  return (
    <section class="card graph" aria-label="Trust graph">
      <div class="bar">
        <h2>Trust graph</h2>
        <span class="hint">{VIEWS[view.value]}</span>
        <select
          aria-label="Subjects drawn"
          value={graphSize.value}
          onChange={(event) => resize(event.currentTarget.value)}
        >
          {SIZES.map((size) => (
            <option key={size} value={size}>
              Top {size}
            </option>
          ))}
        </select>
      </div>
      <Picture />
      <Legend />
    </section>
  )
}
