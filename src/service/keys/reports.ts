// How results and `status` show moves and retirements.
import { type KeyStates, MAX_MOVES_FOLLOWED } from '../../protocol/keys/states.js'
import type { EngineParts } from '../engine-parts.js'
import type { KeyChange } from '../results.js'

const MAX_NOTICES = 16
const CAUSES = {
  'own word': 'by its own word',
  'two moves': 'since it has signed two moves, as when it is stolen',
  circle: 'since its moves go in a circle',
}

/** Adds to a result what has become of its subject's key. */
export function withKeyChange<Entry extends object>(states: KeyStates, id: string, entry: Entry): Entry & KeyChange {
  if (states.all.size === 0) return entry
  const { movedTo, retiredBy } = states.all.get(id) ?? {}
  if (retiredBy) return { ...entry, retired: true }
  if (movedTo) return { ...entry, movedTo: states.currentOf(id) ?? movedTo }
  const movedFrom = states.formerIdsOf(id)
  return movedFrom.length > 0 ? { ...entry, movedFrom } : entry
}

/** What has become of a key, as the end of a sentence. */
function fateOf(states: KeyStates, id: string): string {
  const current = states.currentOf(id)
  if (current) return `has moved to ${current}`
  let [last, state] = [id, states.all.get(id)]
  for (let moves = 0; state?.movedTo && moves < MAX_MOVES_FOLLOWED; moves++)
    [last, state] = [state.movedTo, states.all.get(state.movedTo)]
  if (!state?.retiredBy) return `has moved more than ${MAX_MOVES_FOLLOWED} times, which is as far as trust follows`
  return `${last === id ? '' : `has moved to ${last}, which `}is retired ${CAUSES[state.retiredBy]}`
}

/** What to do about this peer's own keys. */
export function ownKeyWarnings({ driver, settings }: EngineParts): string[] {
  const { id, oldKeys } = settings
  const states = driver.protocol.keyStates
  const own = states.all.get(id)
  if (own?.movedTo) {
    return [
      `This peer's key has moved to ${own.movedTo}, so its ratings are no longer published. If you moved it, stop the daemon and copy the new files key and old-keys here. If you did not, it is stolen: stop the daemon and run "trustmesh retire".`,
    ]
  }
  if (own) {
    return [
      `This peer's key ${fateOf(states, id)}, and has no say. Stop the daemon, run "trustmesh rotate" for a new id, and ask your raters to rate it.`,
    ]
  }
  return oldKeys
    .filter(({ signer, movedTo, isRetired }) => movedTo && !isRetired && states.all.get(signer.id)?.retiredBy)
    .map(
      ({ signer }) =>
        `Your earlier key ${signer.id} ${fateOf(states, signer.id)}, so trust in it no longer counts for you. Ask its raters to rate ${id}.`,
    )
}

/** What to do about the hubs and the rated peers that have moved or are retired. What needs doing comes first. */
export function movedKeyNotices({ driver, settings, ratings }: EngineParts, topics: readonly string[]): string[] {
  const states = driver.protocol.keyStates
  const [urgent, others]: string[][] = [[], []]
  for (const id of states.all.keys()) {
    if (id === settings.id) continue
    const values = topics.flatMap((topic) => ratings.of(topic).get(id)?.value ?? [])
    const holds = states.currentOf(id) !== undefined
    const add = (isUrgent: boolean, who: string, advice: string): unknown =>
      (isUrgent ? urgent : others).push(`${who} ${fateOf(states, id)}. ${advice}`)
    if (settings.pretrust.has(id)) {
      const follow =
        'It is followed. Put the new id in pretrust and bootstrap, so that a later theft of the old key does no harm.'
      add(true, `The hub ${id}`, holds ? follow : 'It counts for nothing. Put another id in pretrust.')
    }
    if (values.some((value) => value > 0)) {
      const follow =
        'Your rating counts for the new id, and is put on it after 30 days. If its owner did not move it, they should retire the old key.'
      const afresh = 'Your trust in it counts for nothing. Ask its owner for a new id, rate that, and unrate this one.'
      add(!holds, `${id}, which you trust,`, holds ? follow : afresh)
    } else if (values.length > 0)
      add(false, `${id}, which you distrust,`, 'Your complaint stays, and follows its moves. There is nothing to do.')
  }
  const notices = [...urgent, ...others]
  const rest = notices.splice(MAX_NOTICES).length
  return rest > 0 ? [...notices, `${rest} more that you rate have moved or are retired.`] : notices
}
