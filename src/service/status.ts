import { compareSubjects, toTopic } from '../graph/subject.js'
import type { Topic } from '../protocol/topic.js'
import type { Engine } from './engine.js'
import { sharedKeyWarning } from './keys/notices.js'
import { movedKeyNotices, ownKeyWarnings } from './keys/reports.js'
import type { TopicOptions } from './options.js'
import type { Status, TopicStatus } from './results.js'
import { type CheckedView, clockWarnings, crowdNotices, topicStatus } from './topic-status.js'
import type { Standpoint } from './views/views.js'

/** The state of a running peer, in one topic or in all that it follows. */
export async function statusOf(engine: Engine, addresses: string[], options: TopicOptions): Promise<Status> {
  const { mode, damping, tolerance, pretrust } = engine.settings
  const names = options.topic === undefined ? [...engine.driver.protocol.topics.keys()] : [toTopic(options.topic)]
  const topics: TopicStatus[] = []
  for (const name of names.sort(compareSubjects)) {
    const check = async (view: Standpoint): Promise<CheckedView> => {
      const scores = await engine.views.current(name, view, options.signal)
      return { scores, converged: scores.errorBound <= tolerance && !engine.views.isBehind(name, scores) }
    }
    const [personal, global] = [await check('personal'), pretrust.size > 0 ? await check('global') : undefined]
    const topic = engine.driver.protocol.topics.get(name) as Topic
    topics.push(topicStatus(topic, engine.ratings.of(name).size, { personal, global }, engine.settings))
  }
  return {
    id: engine.settings.id,
    addresses,
    mode,
    private: engine.settings.private,
    damping,
    tolerance,
    hubs: Array.from(pretrust, ([id, weight]) => ({ id, weight })),
    connectedPeers: engine.network.linkCount,
    settled: engine.driver.protocol.settled,
    topics,
    traffic: engine.network.traffic,
    dropped: { ...engine.refusals.counts },
    refusals: engine.refusals.list(),
    warnings: [
      ...ownKeyWarnings(engine),
      ...clockWarnings(engine.driver.protocol.links.values()),
      ...engine.driver.protocol.sharedKeys.reporters.slice(-1).map(sharedKeyWarning),
    ],
    notices: [...engine.notices.list(), ...movedKeyNotices(engine, names), ...crowdNotices(engine.driver.protocol)],
  }
}
