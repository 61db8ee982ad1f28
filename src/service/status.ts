import type { RawGap } from '../protocol/solver/job.js'
import type { Scores } from '../protocol/solver/scores.js'
import type { Topic } from '../protocol/topic.js'
import type { Model, RecordKind } from '../records/record.js'
import type { Gap, TopicStatus, ViewStatus } from './results.js'
import type { ServiceSettings } from './settings.js'

function describeModel({ damping, mu }: Model): string {
  return mu > 0 ? `damping ${damping} with mu ${mu}` : `damping ${damping}`
}

function explain({ reason, peer }: RawGap, topic: Topic, settings: ServiceSettings): string {
  switch (reason) {
    case 'fetching':
      return `Still looking for ${peer} and its records.`
    case 'unreachable':
      return `No records of ${peer}: it cannot be reached, and no connected peer holds them. Connect to it, or to a peer that knows it.`
    case 'away':
      return `${peer} is away. Its last fragment still counts, but cannot follow changes among those whom it trusts.`
    case 'other-model':
      return `${peer} uses ${describeModel(topic.slots.fragment.get(peer)?.record ?? settings)} and this peer uses ${describeModel(settings)}, so its fragment is not mixed in.`
    case 'budget':
      return `${peer} is beyond the budget of ${settings.maxStatements} statements. Raise maxStatements to reach it.`
    case 'inherited':
      return `The fragment of ${peer} is itself incomplete: it is still settling, is cut short, or lacks peers further along.`
  }
}

function viewStatus(scores: Scores, topic: Topic, settings: ServiceSettings): ViewStatus {
  const converged = scores.errorBound <= settings.tolerance
  const gaps = scores.raw.gaps
    .map((gap): Gap => {
      const { reason, peer, rawError } = gap
      return { reason, peer, error: scores.boundOf(rawError), message: explain(gap, topic, settings) }
    })
    .filter(({ error }) => !converged && error > scores.errorBound / 1000)
  return { subjects: scores.total, errorBound: scores.errorBound, converged, gaps }
}

/** A fragment of another model leaves no gap where a statement stands in, but the operator should still hear of it. */
function otherModels(topic: Topic, settings: ServiceSettings, listed: readonly Gap[]): Gap[] {
  const isListed = (peer: string): boolean => listed.some((gap) => gap.peer === peer && gap.reason === 'other-model')
  return [...topic.slots.fragment.values()]
    .filter(({ author, availability }) => availability === 'unusable' && !isListed(author))
    .slice(0, 10)
    .map(({ author: peer }) => {
      const reason = 'other-model'
      return { reason, peer, error: 0, message: explain({ reason, peer, rawError: 0 }, topic, settings) }
    })
}

function countHeld(topic: Topic, kind: RecordKind): number {
  let count = 0
  for (const { record } of topic.slots[kind].values()) if (record) count++
  return count
}

const NO_RATINGS: Gap = {
  reason: 'no-ratings',
  error: 0,
  message: 'This peer trusts no one in this topic yet. Rate someone to fill the personal view.',
}
const NO_HUBS: Gap = { reason: 'no-hubs', error: 0, message: 'There are no hubs. Set pretrust to get a global view.' }

export function topicStatus(
  topic: Topic,
  ratings: number,
  views: { personal: Scores; global: Scores | undefined },
  settings: ServiceSettings,
): TopicStatus {
  const personal = viewStatus(views.personal, topic, settings)
  personal.gaps.push(...otherModels(topic, settings, personal.gaps))
  if (!topic.ratings.values.some((value) => value > 0)) personal.gaps.push({ ...NO_RATINGS })
  return {
    topic: topic.name,
    ratings,
    statements: countHeld(topic, 'statement'),
    fragments: countHeld(topic, 'fragment'),
    personal,
    global: views.global
      ? viewStatus(views.global, topic, settings)
      : { subjects: 0, errorBound: 0, converged: true, gaps: [{ ...NO_HUBS }] },
  }
}
