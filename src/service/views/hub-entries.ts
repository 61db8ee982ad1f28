// `ask`: a peer with a small budget gets any subject's global score from the hubs, each of which signs its own entries.
import { messageOf, TrustmeshError } from '../../errors.js'
import type { Answer } from '../../net/streams/queries.js'
import type { Result } from '../../rank/result.js'
import { defaultPrior, standingOf } from '../../rank/standing/formula.js'
import { MAX_ERROR } from '../../records/check.js'
import { type EntriesContent, readEntries, signEntries } from '../../records/entries.js'
import type { EntriesQuery } from '../../records/generated/records.js'
import { isPeerId } from '../../records/identity.js'
import { sameModel } from '../../records/record.js'
import type { EngineParts } from '../engine-parts.js'

/** The limit in the .proto. */
export const MAX_ASKED_SUBJECTS = 1024

async function entriesFrom(
  { views, settings }: EngineParts,
  root: string,
  { topic, subjects }: EntriesQuery,
): Promise<EntriesContent> {
  const view = await (root === settings.id
    ? views.current(topic, 'personal')
    : views.compose(topic, new Map([[root, 1]])))
  const { raw, index, mass, trusted } = view
  const columnOf = (values: Float64Array): Float64Array =>
    Float64Array.from(subjects, (id) => values[index.find(id) ?? -1] ?? 0)
  const { damping, mu } = settings
  return {
    signedAt: Date.now(),
    damping,
    mu,
    trust: columnOf(raw.trust),
    distrust: columnOf(raw.distrust),
    mass,
    error: raw.rawError,
    trusted,
  }
}

/** A stranger's question must not make this peer follow a topic. A private peer answers too, as its fragment says the same. */
export async function answerEntries(engine: EngineParts, query: EntriesQuery): Promise<Answer | undefined> {
  if (!engine.driver.protocol.topics.has(query.topic)) return undefined
  return signEntries(engine.signer, query.topic, query.subjects, await entriesFrom(engine, engine.settings.id, query))
}

async function askHub(engine: EngineParts, hub: string, query: EntriesQuery): Promise<EntriesContent> {
  const { network, settings } = engine
  if (hub === settings.id || !isPeerId(hub)) return entriesFrom(engine, hub, query)
  const { entries, signature } = await network.withLink(hub, () => network.ask(hub, { entries: query }))
  if (!entries || !signature) throw new Error(`${hub} sent no entries`)
  const content = readEntries(hub, query.topic, query.subjects, { entries, signature }, Date.now())
  if (!sameModel(content, settings)) throw new Error(`${hub} uses another damping or mu`)
  return content
}

/** The scores of some subjects from these hubs. What this peer holds stands in for a hub that does not answer. */
export async function askHubs(
  engine: EngineParts,
  hubs: ReadonlyMap<string, number>,
  topic: string,
  ids: readonly string[],
): Promise<Result & { askedHubs: string[] }> {
  const subjects = [...new Set(ids)]
  if (subjects.length > MAX_ASKED_SUBJECTS) {
    throw new TrustmeshError(
      'LIMIT_EXCEEDED',
      `The hubs can be asked for ${MAX_ASKED_SUBJECTS} subjects at a time, not ${subjects.length}`,
    )
  }
  const query = { topic, subjects }
  const names = [...hubs.keys()]
  const replies = await Promise.allSettled(names.map((hub) => askHub(engine, hub, query)))
  if (replies.every((reply) => reply.status === 'rejected')) {
    throw new TrustmeshError('UNREACHABLE', `No hub answered: ${messageOf(replies[0].reason)}`, {
      cause: replies[0].reason,
    })
  }
  const parts = await Promise.all(
    replies.map((reply, k) => (reply.status === 'fulfilled' ? reply.value : entriesFrom(engine, names[k], query))),
  )
  const weighed = (read: (part: EntriesContent) => number): number =>
    parts.reduce((sum, part, k) => sum + (hubs.get(names[k]) as number) * read(part), 0)
  const mass = weighed((part) => part.mass)
  const prior = engine.settings.prior ?? defaultPrior(Math.max(...parts.map(({ trusted }) => trusted)))
  const scores = ids.map((id) => {
    const k = subjects.indexOf(id)
    const [score, distrust] = [weighed((part) => part.trust[k]) / mass, weighed((part) => part.distrust[k]) / mass]
    return { id, score, distrust, standing: standingOf(score, distrust, prior) }
  })
  const errorBound = Math.min(MAX_ERROR, (2 * weighed((part) => part.error)) / mass)
  const askedHubs = names.filter((_, k) => replies[k].status === 'fulfilled')
  return { scores, errorBound, converged: errorBound <= engine.settings.tolerance, askedHubs }
}
