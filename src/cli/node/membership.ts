// How the ordinary commands find out that their daemon is a member of a federation. Only then is its code loaded.
import { TrustmeshError } from '../../errors.js'
import { toTopic } from '../../graph/subject.js'
import { ask, type NodeFlags, type ViewFlags } from './shared.js'

/** Whether the daemon is a member of a federation, and the flags name no other topic than that federation's. */
export async function isMember(flags: NodeFlags): Promise<boolean> {
  try {
    const { topic } = await ask(flags, 'GET /v1/federation')
    return flags.topic === undefined || toTopic(flags.topic) === topic
  } catch (error) {
    if (error instanceof TrustmeshError && error.code === 'NOT_FOUND') return false
    throw error
  }
}

/** On a member, says whose scores these are and how fresh. `stale` is given only with a federation's scores. */
export async function noteMembership(stale: string[] | undefined, flags: ViewFlags): Promise<void> {
  const isDefaultView = !flags.json && !flags.view && !flags.pretrust
  if (stale || (isDefaultView && (await isMember(flags)))) (await import('../federation/member.js')).noteScores(stale)
}
