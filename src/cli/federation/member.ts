// What the ordinary commands do differently on a member of a federation.
import { quote, TrustmeshError } from '../../errors.js'
import type { FederationStatus, MemberStatus } from '../../federation/status.js'
import { toTopic } from '../../graph/subject.js'
import { ask, type NodeFlags, plural } from '../node/shared.js'
import { formatBound, notice, printJson, printLine, warn } from '../output/index.js'

/** Refuses a `--topic` other than the one that the federation ranks. */
export async function checkTopic(flags: NodeFlags): Promise<void> {
  if (flags.topic === undefined) return
  const { topic } = await ask(flags, 'GET /v1/federation')
  if (toTopic(flags.topic) === topic) return
  throw new TrustmeshError('INVALID_INPUT', `The federation ranks the topic ${quote(topic)}, not ${quote(flags.topic)}`)
}

/** A value of 0 removes the rating. */
export async function rateAs(
  author: string,
  subject: string,
  value: number,
  flags: NodeFlags & { add?: boolean },
): Promise<void> {
  await checkTopic(flags)
  const rating = await ask(flags, 'POST /v1/federation/rating', { body: { author, subject, value, add: flags.add } })
  if (flags.json) printJson(rating)
  else if (rating.value === 0) printLine(`${rating.subject} now has no rating by ${rating.author}`)
  else printLine(`Rated ${rating.subject} as ${rating.author}: ${rating.value}`)
}

/** Names the members that did not answer. With no list, the scores were not the federation's, and it says so. */
export function noteScores(stale: string[] | undefined): void {
  if (!stale) notice("This is the daemon's personal view. For the federation's scores, add: --view global")
  else if (stale.length > 0)
    warn(`The scores are stale: ${stale.join(', ')} did not answer. "trustmesh status" says why.`)
}

function describeMember({ state, subjects, differences, problem, lastHeard }: MemberStatus): string {
  const heard = lastHeard === undefined ? '' : `, last heard ${new Date(lastHeard).toISOString()}`
  const text = {
    self: `this member, ${plural(subjects, 'subject')}`,
    present: `present, ${plural(subjects, 'subject')}`,
    away: `away${heard}, so its part is stale`,
    differs: `not mixed in, since its settings differ: ${differences.join('; ')}`,
  }[state]
  return problem ? `${text} (${problem})` : text
}

export function printFederation(status: FederationStatus): void {
  const { converged, settled, errorBound, misplaced, refused } = status
  const state = converged ? 'converged' : settled ? 'incomplete' : 'solving'
  printLine('')
  printLine(`Federation on topic ${status.topic}: ${status.algorithm}, ${plural(status.ratings, 'rating')} held here`)
  printLine(`  global view: ${plural(status.subjects, 'subject')}, error at most ${formatBound(errorBound)}, ${state}`)
  printLine(`  ${plural(status.rounds, 'round')} sent${refused > 0 ? `, ${plural(refused, 'frame')} refused` : ''}`)
  for (const member of status.members) printLine(`  ${member.name}: ${describeMember(member)}`)
  if (misplaced === 0) return
  printLine(`  Left out: ${plural(misplaced, 'rating')} by authors who now belong to another member.`)
  printLine('  Hand them over with: trustmesh federation export --for MEMBER')
}
