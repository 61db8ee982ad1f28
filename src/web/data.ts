// All that the page knows of the node.
import { computed, signal } from '@preact/signals'
import type { Input } from '../api/client.js'
import type { Routes } from '../api/routes/index.js'
import { call, type Output } from './api.js'
import { peer, subject, topic, view } from './place.js'
import { Resource } from './resource.js'

/** About 6 MB of JSON. Any other subject can still be looked up. */
export const MAX_ROWS = 50_000

export const graphSize = signal(60)

/** Calls the peer whose standpoint is shown. */
export function ask<Name extends keyof Routes>(
  name: Name,
  input: Input<Name> = {},
  signal?: AbortSignal,
): Promise<Output<Name>> {
  return call(name, input, { peer: peer.peek(), signal })
}

const inTopic = () => ({ topic: topic.peek() })
const inView = () => ({ ...inTopic(), view: view.peek() })

export const standpoints = new Resource((signal) => call('GET /ui/standpoints', {}, { signal }))
export const status = new Resource((signal) => ask('GET /v1/status', {}, signal))
export const peers = new Resource((signal) => ask('GET /v1/peers', {}, signal))
export const names = new Resource((signal) => ask('GET /v1/names', {}, signal))
export const ratings = new Resource((signal) => ask('GET /v1/ratings', { query: inTopic() }, signal))
export const pins = new Resource((signal) => ask('GET /v1/pins', { query: inTopic() }, signal))
export const scores = new Resource((signal) => ask('GET /v1/scores', { query: { ...inView(), top: MAX_ROWS } }, signal))

/** What is held is drawn at once. Statements that have to be fetched then fill it in. */
export const graph: Resource<Output<'GET /v1/graph'>> = new Resource(async (signal) => {
  const query = { ...inView(), top: graphSize.peek() }
  const held = await ask('GET /v1/graph', { query }, signal)
  if (held.missing.length === 0) return held
  graph.data.value = held
  return ask('GET /v1/graph', { query: { ...query, fetch: true } }, signal)
})

export const explanation = new Resource(async (signal) => {
  const id = subject.peek()
  return id === undefined ? undefined : ask('GET /v1/explanation', { query: { ...inView(), subject: id } }, signal)
})

export const selfId = computed(() => status.data.value?.id)
export const hubs = computed(() => new Set(status.data.value?.hubs.map(({ id }) => id)))
export const scoreOf = computed(() => new Map(scores.data.value?.scores.map((entry) => [entry.id, entry])))
export const ratingOf = computed(
  () => new Map(ratings.data.value?.ratings.map((entry) => [entry.subject, entry.value])),
)
export const pinOf = computed(() => new Map(pins.data.value?.pins.map((pin) => [pin.subject, pin])))
export const nicknameOf = computed(() => new Map(names.data.value?.names.map((entry) => [entry.subject, entry.name])))
/** A nickname, or failing that the peer's name on the testnet. */
export const nameOf = computed(() => {
  const known = standpoints.data.value?.standpoints.map(({ id, name }): [string, string] => [id, name]) ?? []
  return new Map([...known, ...nicknameOf.value])
})
