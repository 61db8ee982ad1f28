// Keeps the data in step with the place and with the node's events.
import { computed, effect, signal, untracked } from '@preact/signals'
import { type NodeEvent, readEvents, token } from './api.js'
import * as data from './data.js'
import { peer, subject, topic, view, writePlace } from './place.js'
import { type Resource, sleep } from './resource.js'
import { isSigningIn } from './session.js'

const RETRY_MS = 1000
const UNSETTLED_POLL_MS = 1000
const MAX_BOUNDS = 60

export const link = signal<'opening' | 'live' | 'lost'>('opening')
/** The shown view's error bounds, oldest first. */
export const bounds = signal<number[]>([])
/** What the node last said had gone wrong in its background. */
export const taskFault = signal<string | undefined>(undefined)

const isVisible = signal(!document.hidden)
const session = computed(() => (isSigningIn.value ? undefined : token.value))
const OF_PEER = [data.status, data.peers, data.names]
const OF_TOPIC = [data.ratings, data.pins]
const OF_VIEW = [data.scores, data.graph, data.explanation]

function refresh(resources: Resource<unknown>[]): void {
  for (const resource of resources) {
    if (OF_PEER.some((other) => other === resource) || topic.peek() !== undefined) void resource.refresh()
  }
}

function noteBound(bound: number | undefined): void {
  const earlier = bounds.peek()
  if (bound !== undefined && bound !== earlier.at(-1)) bounds.value = [...earlier.slice(1 - MAX_BOUNDS), bound]
}

function handle({ type, data: detail }: NodeEvent): void {
  if (type === 'open') {
    link.value = 'live'
    // No event is replayed, so anything may have changed.
    refresh([...OF_PEER, ...OF_TOPIC, ...OF_VIEW])
  } else if (type === 'names:change') refresh([data.names])
  else if (type === 'peers:change') refresh([data.peers, data.status])
  else if (type === 'task:fail') taskFault.value = detail.message
  else refresh([data.status])

  if (detail.topic === undefined || detail.topic !== topic.peek()) return
  const isLocal = view.peek() === 'local'
  if (type !== 'scores:change') refresh(OF_TOPIC)
  if (detail.view === view.peek()) noteBound(detail.errorBound)
  if (detail.view === view.peek() || type === 'ratings:change' || isLocal) refresh(OF_VIEW)
}

async function listen(id: string | undefined, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      for await (const event of readEvents({ peer: id, signal })) handle(event)
    } catch {
      // A stream that breaks and one that ends call for the same thing.
    }
    if (signal.aborted) return
    link.value = 'lost'
    await sleep(RETRY_MS)
  }
}

/** Starts the resources afresh whenever the session, or a signal that `question` reads, changes. */
function follow(question: () => unknown, resources: Resource<unknown>[]): void {
  effect(() => {
    question()
    const isSignedIn = session.value !== undefined
    untracked(() => {
      for (const resource of resources) resource.clear()
      if (isSignedIn) refresh(resources)
    })
  })
}

export function goLive(): void {
  const viewQuestion = () => [peer.value, topic.value, view.value]
  follow(() => peer.value, OF_PEER)
  follow(() => [peer.value, topic.value], OF_TOPIC)
  follow(viewQuestion, [data.scores])
  follow(() => [viewQuestion(), data.graphSize.value], [data.graph])
  follow(() => [viewQuestion(), subject.value], [data.explanation])
  effect(writePlace)
  effect(() => {
    data.standpoints.clear()
    if (session.value !== undefined) untracked(() => void data.standpoints.refresh())
  })
  effect(() => {
    // An address may name a peer of an earlier testnet.
    if (data.standpoints.data.value?.standpoints.every(({ id }) => id !== peer.value)) peer.value = undefined
  })
  effect(() => {
    viewQuestion()
    bounds.value = []
  })
  // Events give the personal and the global bound sooner, and a slow reply would put an old one after them.
  effect(() => {
    const bound = data.scores.data.value?.errorBound
    if (bound !== undefined && !bounds.peek().includes(bound)) noteBound(bound)
  })

  effect(() => {
    const status = data.status.data.value
    if (status === undefined) return undefined
    const rated = status.topics.filter(({ ratings }) => ratings > 0).map((entry) => entry.topic)
    topic.value ??= rated.includes('default') ? 'default' : (rated[0] ?? status.topics[0]?.topic ?? 'default')
    // Coming to rest raises no event.
    const timer = status.settled ? undefined : setTimeout(() => refresh([data.status]), UNSETTLED_POLL_MS)
    return () => clearTimeout(timer)
  })

  // A hidden tab costs the node nothing, and gives back one of the browser's six connections to it.
  document.addEventListener('visibilitychange', () => {
    isVisible.value = !document.hidden
  })
  effect(() => {
    const controller = new AbortController()
    const id = peer.value
    if (session.value !== undefined && isVisible.value) untracked(() => void listen(id, controller.signal))
    return () => controller.abort()
  })
}
