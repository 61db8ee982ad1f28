import type { Rating } from '../../graph/rating.js'
import type { KeyStates } from '../../protocol/keys/states.js'
import type { RatingChange } from '../ratings/own-ratings.js'

/**
 * Setting the rating of a peer also removes those of its earlier ids, which would otherwise add to it. A new complaint
 * leaves the old ones, so that the earlier ids stay banned.
 */
export function withFormerIds(
  states: KeyStates,
  ratings: ReadonlyMap<string, Rating>,
  changes: readonly RatingChange[],
): readonly RatingChange[] {
  if (states.all.size === 0) return changes
  const given = new Set(changes.map(({ subject }) => subject))
  const removals = changes.flatMap(({ subject, value }) =>
    states.formerIdsOf(subject).filter((id) => {
      const former = ratings.get(id)?.value
      return former !== undefined && !given.has(id) && (former > 0 || value >= 0)
    }),
  )
  return [...changes, ...removals.map((subject) => ({ subject, value: 0 }))]
}
