import { quote, TrustmeshError } from '../../errors.js'
import { toPretrustWeights } from '../../graph/rating.js'
import { toTopic } from '../../graph/subject.js'
import { chooseProof, DEFAULT_PROOF_AUTHORS, type Standpoint } from '../../rank/insight/index.js'
import { checkCount, toStartWeights } from '../../rank/insight/options.js'
import type { Sparse } from '../../rank/insight/sparse.js'
import { encodeFloats } from '../../records/arrays.js'
import { isPeerId } from '../../records/identity.js'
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
import type { Statement } from '../../records/record.js'
import type { Runtime } from '../runtime.js'
import { Gatherer, type GatherOptions } from './gatherer.js'
import type { ProofResult, ProveOptions, RequestProofOptions } from './types.js'
import { vectorOf } from './vectors.js'

/** The limit in the .proto. */
const MAX_HUBS_PER_QUERY = 256

/** Keeps the earlier ones, which weigh more, where not all fit. */
export function fitting<Item>(items: readonly Item[], sizeOf: (item: Item) => number, room: number): Item[] {
  let left = room
  return items.filter((item) => {
    if (sizeOf(item) > left) return false
    left -= sizeOf(item)
    return true
  })
}

/** The statements that show most of a subject's score, weightiest first. A private peer's own is never among them. */
export async function gatherStatements(
  runtime: Runtime,
  { topic, subject, maxAuthors }: { topic: string; subject: string; maxAuthors?: number },
  standpoint: Standpoint,
  options: GatherOptions,
): Promise<Statement[]> {
  const gatherer = new Gatherer(runtime, topic, { ...options, signedOnly: true })
  const { lists } = await gatherer.run(chooseProof(gatherer, subject, standpoint, { maxAuthors }))
  return fitting([...lists.values()] as Statement[], ({ subjects }) => subjects.length, MAX_PROOF_RATINGS)
}

function hubsOf({ settings }: Runtime, { pretrust }: RequestProofOptions): Sparse {
  if (pretrust !== undefined) return toStartWeights(pretrust)
  if (settings.pretrust.size > 0) return settings.pretrust
  if (settings.private) {
    const reason = 'This peer is private, so no proof can start from its ratings'
    throw new TrustmeshError('INVALID_INPUT', `${reason}. Name hubs with pretrust.`)
  }
  return toPretrustWeights([settings.id])
}

function toResult({ settings }: Runtime, content: ProofContent, hubs: Sparse): ProofResult {
  return {
    ...verifyContent(content, { pretrust: hubs, damping: settings.damping, mu: settings.mu }),
    hubs: Array.from(hubs, ([id, weight]) => ({ id, weight })),
    proof: encodeProof(content),
  }
}

export async function prove(runtime: Runtime, subject: string, options: ProveOptions): Promise<ProofResult> {
  const { signal, maxStatements = DEFAULT_PROOF_AUTHORS } = options
  const maxAuthors = checkCount(maxStatements, 'The number of statements', 1, MAX_PROOF_STATEMENTS)
  const topic = toTopic(options.topic)
  const start = hubsOf(runtime, options)
  const { views, settings } = runtime
  const scores = await (start === settings.pretrust
    ? views.current(topic, 'global', signal)
    : views.compose(topic, start, signal))
  const vector = vectorOf(scores)
  const limits = { reached: [vector.trust], signal }
  const statements = await gatherStatements(runtime, { topic, subject, maxAuthors }, { start, vector }, limits)
  return toResult(runtime, { subject, topic, statements }, start)
}

export async function requestProof(runtime: Runtime, peer: string, options: RequestProofOptions): Promise<ProofResult> {
  if (!isPeerId(peer))
    throw new TrustmeshError('INVALID_INPUT', `Only a peer can be asked, and ${quote(peer)} is not one`)
  const topic = toTopic(options.topic)
  const hubs = hubsOf(runtime, options)
  if (hubs.size > MAX_HUBS_PER_QUERY) {
    throw new TrustmeshError('LIMIT_EXCEEDED', `A request names at most ${MAX_HUBS_PER_QUERY} hubs, not ${hubs.size}`)
  }
  const proof = { topic, hubs: [...hubs.keys()], weights: encodeFloats(Float64Array.from(hubs.values())) }
  const reply = await runtime.peering.queries.ask(peer, { proof })
  options.signal?.throwIfAborted()
  const names = new Map<string, string>()
  const statements = reply.statements.map((bytes) => {
    const record = asProofFault(() => decodeRecord(bytes, names))
    return record.kind === 'statement' ? record : refuseProof('it has a fragment in place of a statement')
  })
  return toResult(runtime, { subject: peer, topic, statements }, hubs)
}
