import { compareVersions } from '../../records/record.js'
import type { Context } from '../context.js'
import type { FragmentOffer } from '../wire/messages.js'

/** For one link, in all topics together. Both are guesses. */
export const MAX_FOLLOWS_PER_LINK = 4096
export const MAX_RELAYS_PER_LINK = 256

interface Follower {
  isRelayed: boolean
  last: FragmentOffer | undefined
}

/** The links that follow fragments at this peer, in one topic, and what each was last offered. */
export class Followers {
  private readonly byAuthor = new Map<string, Map<string, Follower>>()

  constructor(private readonly context: Context) {}

  get authors(): Iterable<string> {
    return this.byAuthor.keys()
  }

  /** Whether a link follows this author, or the given link does. */
  has(author: string, peer?: string): boolean {
    const followers = this.byAuthor.get(author)
    return followers !== undefined && (peer === undefined || followers.has(peer))
  }

  /** Whether a link has asked this peer to follow the author for it. */
  isRelayed(author: string): boolean {
    return [...(this.byAuthor.get(author)?.values() ?? [])].some(({ isRelayed }) => isRelayed)
  }

  /** Whether a link was last offered any fragment as live. */
  isServed(peer: string): boolean {
    for (const followers of this.byAuthor.values()) if (followers.get(peer)?.last?.distance) return true
    return false
  }

  /** Returns whether the link's quota had room. */
  add(author: string, peer: string, asksToRelay: boolean): boolean {
    const link = this.context.links.get(peer)
    const followers = this.byAuthor.get(author) ?? new Map<string, Follower>()
    const known = followers.get(peer)
    if (link === undefined || (!known && link.follows >= MAX_FOLLOWS_PER_LINK)) return false
    const isRelayed = known?.isRelayed || (asksToRelay && link.relays < MAX_RELAYS_PER_LINK)
    link.follows += Number(known === undefined)
    link.relays += Number(isRelayed) - Number(known?.isRelayed ?? false)
    this.byAuthor.set(author, followers.set(peer, { isRelayed, last: undefined }))
    return true
  }

  /** Returns whether the link was following. */
  remove(author: string, peer: string): boolean {
    const followers = this.byAuthor.get(author)
    const [follower, link] = [followers?.get(peer), this.context.links.get(peer)]
    if (followers === undefined || follower === undefined) return false
    if (link) {
      link.follows--
      link.relays -= Number(follower.isRelayed)
    }
    followers.delete(peer)
    if (followers.size === 0) this.byAuthor.delete(author)
    return true
  }

  /** Sends an offer to those of its author's followers that have not had the same one. */
  offer(offer: FragmentOffer): void {
    for (const [peer, follower] of this.byAuthor.get(offer.author) ?? []) {
      const { last } = follower
      const isSame =
        last?.distance === offer.distance && last.canRelay === offer.canRelay && compareVersions(last, offer) === 0
      follower.last = offer
      if (!isSame) this.context.send(peer, offer)
    }
  }
}
