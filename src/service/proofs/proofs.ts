import { quote, TrustmeshError } from '../../errors.js'
import { toPretrustWeights } from '../../graph/rating.js'
import { toTopic } from '../../graph/subject.js'
import { chooseProof, DEFAULT_PROOF_AUTHORS } from '../../rank/proof/choice.js'
import { toStartWeights } from '../../rank/search/options.js'
import type { Standpoint } from '../../rank/search/sources.js'
import type { Sparse } from '../../rank/search/sparse.js'
import { encodeFloats } from '../../records/arrays.js'
import { isPeerId } from '../../records/identity.js'
import { respellHubs } from '../../records/peer-spelling.js'
import { decodeRecord } from '../../records/portable.js'
import {
  asProofFault,
  encodeProof,
  MAX_PROOF_RATINGS,
  MAX_PROOF_STATEMENTS,
  type ProofContent,
  refuseProof,
} from '../../records/proof.js'
import { verifyContent } from '../../records/proof-verify.js'
import type { Statement } from '../../records/statement.js'
import { checkCount } from '../../util/options.js'
import type { EngineParts } from '../engine-parts.js'
import type { ProveOptions, RequestProofOptions } from '../options.js'
import type { ProofResult } from '../results.js'
import { type FetchOptions, StatementFetcher } from '../views/statement-fetcher.js'
import { vectorOf } from '../views/vectors.js'

/** The limit in the .proto. */
const MAX_HUBS_PER_QUERY = 256

/** Keeps the earlier ones, which weigh more, where not all fit. */
export function fitting<Item>(items: readonly Item[], sizeOf: (item: Item) => number, quota: number): Item[] {
  let left = quota
  return items.filter((item) => {
    if (sizeOf(item) > left) return false
    left -= sizeOf(item)
    return true
  })
}

/** The statements that show most of a subject's score, weightiest first. A private peer's own is never among them. */
export async function gatherStatements(
  engine: EngineParts,
  { topic, subject, maxAuthors }: { topic: string; subject: string; maxAuthors?: number },
  standpoint: Standpoint,
  options: FetchOptions,
): Promise<Statement[]> {
  const fetcher = new StatementFetcher(engine, topic, { ...options, signedOnly: true })
  // A proof goes through old ids, which have no mass in a view. Their successors' is the best guide.
  const { start, vector } = standpoint
  const states = engine.driver.protocol.keyStates
  const former = Array.from(states.all.keys(), (id) => [id, vector.trust.get(states.currentOf(id) ?? id) ?? 0] as const)
  const guide = former.length > 0 ? { ...vector, trust: new Map([...vector.trust, ...former]) } : vector
  const { lists } = await fetcher.run(chooseProof(fetcher, subject, { start, vector: guide }, { maxAuthors }))
  return fitting(
    Array.from(lists.values(), (list) => fetcher.statementOf(list)),
    ({ subjects }) => subjects.length,
    MAX_PROOF_RATINGS,
  )
}

function hubsOf({ settings }: EngineParts, { pretrust }: RequestProofOptions): Sparse {
  if (pretrust !== undefined) return toStartWeights(respellHubs(pretrust))
  if (settings.pretrust.size > 0) return settings.pretrust
  if (settings.private) {
    const reason = 'This peer is private, so no proof can start from its ratings'
    throw new TrustmeshError('INVALID_INPUT', `${reason}. Name hubs with pretrust.`)
  }
  return toPretrustWeights([settings.id])
}

function toResult({ settings }: EngineParts, content: ProofContent, hubs: Sparse): ProofResult {
  return {
    ...verifyContent(content, { pretrust: hubs, damping: settings.damping, mu: settings.mu }),
    hubs: Array.from(hubs, ([id, weight]) => ({ id, weight })),
    proof: encodeProof(content),
  }
}

export async function prove(engine: EngineParts, subject: string, options: ProveOptions): Promise<ProofResult> {
  const { signal, maxStatements = DEFAULT_PROOF_AUTHORS } = options
  const maxAuthors = checkCount(maxStatements, 'The number of statements', 1, MAX_PROOF_STATEMENTS)
  const topic = toTopic(options.topic)
  const start = hubsOf(engine, options)
  const { views, settings } = engine
  const scores = await (start === settings.pretrust
    ? views.current(topic, 'global', signal)
    : views.compose(topic, start, signal))
  const state = engine.driver.protocol.keyStates.all.get(subject)
  if (state) {
    const fate = state.movedTo ? `has moved to ${state.movedTo}` : 'is retired'
    throw new TrustmeshError('INVALID_INPUT', `${subject} ${fate}, so it has no score to prove`)
  }
  const vector = vectorOf(scores)
  const limits = { reached: [vector.trust], signal }
  const statements = await gatherStatements(engine, { topic, subject, maxAuthors }, { start, vector }, limits)
  return toResult(engine, { subject, topic, statements }, start)
}

export async function requestProof(
  engine: EngineParts,
  peer: string,
  options: RequestProofOptions,
): Promise<ProofResult> {
  if (!isPeerId(peer))
    throw new TrustmeshError('INVALID_INPUT', `Only a peer can be asked, and ${quote(peer)} is not one`)
  const topic = toTopic(options.topic)
  const hubs = hubsOf(engine, options)
  if (hubs.size > MAX_HUBS_PER_QUERY) {
    throw new TrustmeshError('LIMIT_EXCEEDED', `A request names at most ${MAX_HUBS_PER_QUERY} hubs, not ${hubs.size}`)
  }
  const proof = { topic, hubs: [...hubs.keys()], weights: encodeFloats(Float64Array.from(hubs.values())) }
  const reply = await engine.network.ask(peer, { proof })
  options.signal?.throwIfAborted()
  const names = new Map<string, string>()
  const statements = reply.statements.map((bytes) => {
    const record = asProofFault(() => decodeRecord(bytes, names))
    return record.kind === 'statement' ? record : refuseProof('it has a fragment in place of a statement')
  })
  return toResult(engine, { subject: peer, topic, statements }, hubs)
}
