// Says in words why a view is incomplete.
import type { Link } from '../protocol/context.js'
import type { Protocol } from '../protocol/protocol.js'
import type { RawGap } from '../protocol/solver/job.js'
import type { Scores } from '../protocol/solver/scores.js'
import type { Topic } from '../protocol/topic.js'
import type { Model } from '../records/record.js'
import type { Gap, TopicStatus, ViewStatus } from './results.js'
import type { ServiceSettings } from './settings.js'

/** Clocks that differ by less do no harm. */
const WRONG_CLOCK_MS = 3600_000
const MAX_OTHER_MODELS = 10
const CROWD = 64

const NO_RATINGS: Gap = {
  reason: 'no-ratings',
  error: 0,
  message: 'This peer trusts no one in this topic yet. Rate someone to fill the personal view.',
}
const NO_HUBS: Gap = { reason: 'no-hubs', error: 0, message: 'There are no hubs. Set pretrust to get a global view.' }

/** What is said of many small gaps, after their number. */
const SUMS: Record<RawGap['reason'], string> = {
  fetching: 'are still being looked for.',
  unreachable: 'have no records at any connected peer.',
  away: 'are away, and only their last fragments are held.',
  'other-model': 'use another damping or mu.',
  budget: 'are beyond the budget. Raise maxStatements or maxHeldMib to reach them.',
  inherited: 'have fragments that are themselves incomplete.',
  outdated: 'have newer statements that are put off or refused.',
}

function describeModel({ damping, mu }: Model): string {
  return mu > 0 ? `damping ${damping} with mu ${mu}` : `damping ${damping}`
}

function describeSpan(ms: number): string {
  const hours = Math.round(ms / 3600_000)
  return hours < 48 ? `${hours} ${hours === 1 ? 'hour' : 'hours'}` : `${Math.round(hours / 24)} days`
}

function explain({ reason, peer, count }: RawGap, topic: Topic, settings: ServiceSettings): Omit<Gap, 'error'> {
  const known = reason === 'outdated' ? 'fetching' : reason
  if (peer === undefined)
    return { reason: known, count, message: `${count} more ${count === 1 ? 'peer' : 'peers'} ${SUMS[reason]}` }
  const gap = (message: string): Omit<Gap, 'error'> => ({ reason: known, peer, message })
  switch (topic.replica.obstacles.get(peer)) {
    case 'clock':
      return {
        reason: 'away',
        cause: 'clock',
        peer,
        message: `The newest statement of ${peer} is refused for its date. Its clock or this peer's is wrong.`,
      }
    case 'budget':
      return {
        reason: 'budget',
        cause: 'size',
        peer,
        message: `The statement of ${peer} does not fit. Raise maxHeldMib to hold it.`,
      }
    case 'deferred':
      return {
        reason: 'fetching',
        cause: 'deferred',
        peer,
        message: `${peer} changes its ratings faster than its share of trust pays for, so its newest wait their turn.`,
      }
  }
  switch (reason) {
    case 'fetching':
    case 'outdated':
      return gap(`Still looking for ${peer} and its records.`)
    case 'unreachable':
      return gap(
        `No records of ${peer}: it cannot be reached, and no connected peer holds them. Connect to it, or to a peer that knows it.`,
      )
    case 'away':
      return gap(
        `${peer} is away. Its last fragment still counts, but cannot follow changes among those whom it trusts.`,
      )
    case 'other-model':
      return gap(
        `${peer} uses ${describeModel(topic.fragments.get(peer) ?? settings)} and this peer uses ${describeModel(settings)}, so its fragment is not mixed in.`,
      )
    case 'budget':
      return gap(
        `${peer} is beyond the budget of ${settings.maxStatements} statements and ${settings.maxHeldMib} MiB. Raise maxStatements or maxHeldMib to reach it.`,
      )
    case 'inherited':
      return gap(
        `The fragment of ${peer} is itself incomplete: it is still settling, is cut short, or lacks peers further along.`,
      )
  }
}

/** A view, and whether it meets the tolerance with nothing newer known. */
export interface CheckedView {
  readonly scores: Scores
  readonly converged: boolean
}

function viewStatus({ scores, converged }: CheckedView, topic: Topic, settings: ServiceSettings): ViewStatus {
  const { errorBound } = scores
  const gaps = (errorBound <= settings.tolerance ? [] : scores.raw.gaps)
    .map((gap): Gap => ({ ...explain(gap, topic, settings), error: scores.boundOf(gap.rawError) }))
    .filter(({ error, peer }) => peer === undefined || error > errorBound / 1000)
    .sort((a, b) => b.error - a.error)
  if (!converged && errorBound <= settings.tolerance) {
    gaps.push({ reason: 'fetching', error: 0, message: 'Newer records are on their way, or are being solved.' })
  }
  return { subjects: scores.total, errorBound, converged, syncedAt: topic.syncedAt ?? null, gaps }
}

/** A fragment of another model leaves no gap where a statement stands in, but the operator should still hear of it. */
function otherModels(topic: Topic, settings: ServiceSettings, listed: readonly Gap[]): Gap[] {
  const isListed = (peer: string): boolean => listed.some((gap) => gap.peer === peer && gap.reason === 'other-model')
  return [...topic.fragments.entries.values()]
    .filter(({ author, told }) => told?.availability === 'unusable' && !isListed(author))
    .slice(0, MAX_OTHER_MODELS)
    .map(({ author: peer }) => ({
      ...explain({ reason: 'other-model', peer, count: 1, rawError: 0 }, topic, settings),
      error: 0,
    }))
}

export function topicStatus(
  topic: Topic,
  ratings: number,
  views: { personal: CheckedView; global?: CheckedView },
  settings: ServiceSettings,
): TopicStatus {
  const personal = viewStatus(views.personal, topic, settings)
  personal.gaps.push(...otherModels(topic, settings, personal.gaps))
  if (!topic.ratings.values.some((value) => value > 0)) personal.gaps.push({ ...NO_RATINGS })
  return {
    topic: topic.name,
    ratings,
    statements: topic.replica.count,
    fragments: [...topic.fragments.entries.values()].filter(({ record }) => record).length,
    personal,
    global: views.global
      ? viewStatus(views.global, topic, settings)
      : { subjects: 0, errorBound: 0, converged: true, syncedAt: null, gaps: [{ ...NO_HUBS }] },
  }
}

/** Names this peer's clock where most of its links disagree with it. */
export function clockWarnings(links: Iterable<Link>): string[] {
  const leads = [...links].flatMap(({ clockLeadMs }) => clockLeadMs ?? [])
  return [1, -1].flatMap((sign) => {
    const spans = leads.map((lead) => sign * lead).filter((span) => span >= WRONG_CLOCK_MS)
    if (2 * spans.length <= leads.length) return []
    const side = `${describeSpan(Math.min(...spans))} ${sign > 0 ? 'behind' : 'ahead of'}`
    return `This peer's clock is about ${side} that of ${spans.length} of its ${leads.length} links. Records are refused where clocks differ by over a day.`
  })
}

/** Says so where a crowd has dialled in. */
export function crowdNotices(protocol: Protocol): string[] {
  const count = [...protocol.links.keys()].filter((peer) => !protocol.reliesOn(peer)).length
  return count < CROWD ? [] : [`${count} strangers have dialled in. They displace no link that this peer chose.`]
}
