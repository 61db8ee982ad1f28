import type { OwnContent } from '../../records/sign.js'
import type { Context } from '../context.js'
import type { Topic } from '../topic.js'
import type { Standings } from './link-manager.js'

const bans = new WeakMap<OwnContent, Set<string>>()

function bansIn(ratings: OwnContent): Set<string> {
  const banned = bans.get(ratings) ?? new Set(ratings.subjects.filter((_, i) => ratings.values[i] < 0))
  bans.set(ratings, banned)
  return banned
}

/** Judges peers for the link manager, by this peer's own ratings and the mass that reaches them in any topic. */
export function standingsIn(topics: ReadonlyMap<string, Topic>, context: Context): Standings {
  const inAny = (holds: (topic: Topic) => boolean): boolean => [...topics.values()].some(holds)
  const isBanned = (peer: string): boolean => inAny(({ ratings }) => bansIn(ratings).has(peer))
  return {
    isBanned,
    isTrusted: (peer) => inAny(({ replica }) => replica.heaviest.has(peer)) && !isBanned(peer),
    isFollowed: (peer) => inAny(({ fragments }) => fragments.isCarriedBy(peer)),
    drawAuthor(): string | undefined {
      const { replica } = [...topics.values()][Math.floor(context.random() * topics.size)] ?? {}
      const authors = [...(replica?.heaviest ?? [])].filter(([author]) => replica.get(author) && !isBanned(author))
      let left = context.random() * authors.reduce((sum, [, mass]) => sum + mass, 0)
      return authors.find(([, mass]) => {
        left -= mass
        return left <= 0
      })?.[0]
    },
  }
}
