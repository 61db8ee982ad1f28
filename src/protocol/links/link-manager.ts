// Chooses the links that a peer opens.
//
// It keeps a few links to peers of good standing and to strangers, and more only to authors that it cannot hear of
// otherwise. One further link rotates, so that the network stays mixed and heals after a partition. Links that others
// open count for nothing here, so a crowd that dials in displaces none of these.
import type { Context } from '../context.js'
import { NEVER } from '../events.js'

/** Every peer opens this many, and so has about twice as many. One that no peer dials opens the rest after a while. */
export const OWN_LINKS = 4
export const TOTAL_LINKS = 8
/** The peers that are remembered as possible links, and how many of those strangers may name. Both are guesses. */
export const MAX_CANDIDATES = 512
const MAX_CANDIDATES_OF_STRANGERS = 64
/** A peer that is never reached is tried this many times. One that has been a link is tried for good. */
const MAX_FAILURES = 3
/** The gap between dials of candidates, after a burst. */
const DIAL_GAP_MS = { alone: 1000, linked: 10_000 }
const DIAL_BURST = 16
/** The rotating link stays for this many turns while it carries a live fragment. */
const ROTATIONS_TO_KEEP = 6

/** A `needed` link leads to an author that no other link brings. */
type Role = 'regular' | 'needed' | 'rotating'

interface OwnLink {
  role: Role
  /** When it came up, or `NEVER` while it is being dialled. */
  since: number
}

interface Candidate {
  readonly via: string | undefined
  failures: number
  nextAt: number
  wasLinked: boolean
}

/** What the manager needs to know of a peer's trust. */
export interface Standings {
  /** Whether trust reaches a peer, and this peer has not rated it negatively. */
  isTrusted(peer: string): boolean
  isBanned(peer: string): boolean
  /** Whether a live fragment passes over the link to this peer. */
  isFollowed(peer: string): boolean
  /** An author, drawn by mass. */
  drawAuthor(): string | undefined
}

export class LinkManager {
  readonly own = new Map<string, OwnLink>()
  private readonly candidates = new Map<string, Candidate>()
  private readonly startedAt: number
  private rotateAt: number
  private lookAt = -NEVER
  private dialAt = -NEVER

  constructor(
    private readonly context: Context,
    private readonly standings: Standings,
  ) {
    this.startedAt = context.now
    this.rotateAt = context.now + context.timing.rotationMs
  }

  get settled(): boolean {
    for (const { since } of this.own.values()) if (since === NEVER) return false
    return true
  }

  /** Whether more candidates would be of use. */
  get isShort(): boolean {
    return this.own.size < this.target
  }

  /** @param via The link that named it. */
  add(peer: string, via?: string): void {
    const { candidates } = this
    if (peer === this.context.settings.id || candidates.has(peer)) return
    const isVouched =
      via === undefined || this.own.has(via) || this.standings.isTrusted(via) || this.standings.isTrusted(peer)
    if (!isVouched && candidates.size >= MAX_CANDIDATES_OF_STRANGERS) return
    candidates.set(peer, { via, failures: 0, nextAt: -NEVER, wasLinked: via === undefined })
    if (candidates.size > MAX_CANDIDATES) candidates.delete(candidates.keys().next().value as string)
    this.lookAt = -NEVER
  }

  /** Dials an author, or a holder of its records. Returns false where no link is free for that just now. */
  check(peer: string, isSearch: boolean): boolean {
    if (this.own.has(peer) || this.context.links.has(peer)) return true
    const hasRoom = this.countKept() < this.maxKept
    if (!hasRoom && !this.release('needed') && !this.release('rotating') && this.has('rotating')) return false
    this.dial(peer, this.countKept() < this.maxKept ? 'needed' : 'rotating', isSearch)
    return true
  }

  linkUp(peer: string): void {
    const link = this.own.get(peer)
    if (link) link.since = this.context.now
    if (link) this.add(peer)
    else this.add(peer, peer)
    const candidate = this.candidates.get(peer)
    if (candidate) Object.assign(candidate, { failures: 0, wasLinked: true })
    this.lookAt = -NEVER
  }

  /** A link has ended, or a dial has failed. */
  lost(peer: string, waitsLong = false): void {
    const { now, timing } = this.context
    const link = this.own.get(peer)
    const candidate = this.candidates.get(peer)
    this.own.delete(peer)
    this.lookAt = -NEVER
    if (link?.role === 'rotating' && link.since === NEVER)
      this.rotateAt = Math.min(this.rotateAt, now + timing.maxRedialMs)
    if (candidate === undefined) return
    const firstMs = waitsLong ? timing.maxRedialMs : timing.firstRedialMs
    candidate.nextAt = now + Math.min(timing.maxRedialMs, firstMs * 4 ** candidate.failures++)
    if (candidate.failures > MAX_FAILURES && !candidate.wasLinked) this.candidates.delete(peer)
  }

  /** Ends the pauses that failed dials have earned. */
  retry(): void {
    for (const candidate of this.candidates.values()) Object.assign(candidate, { failures: 0, nextAt: -NEVER })
    this.lookAt = this.dialAt = -NEVER
  }

  flush(): void {
    const { context } = this
    if (context.isDue(this.rotateAt)) this.rotate()
    if (!context.isDue(this.lookAt)) return
    this.lookAt = context.now + context.timing.pingMs
    if (this.own.size > context.settings.maxLinks && this.has('rotating') && !this.release('rotating')) {
      this.lookAt = context.now + context.timing.visitMs
    }
    while (this.countKept() < this.target) {
      const wantsTrusted = this.countKept() - this.countTrusted() >= 1
      const peer = this.dialAt > context.now ? undefined : this.pick(wantsTrusted)
      if (peer === undefined) {
        if (this.dialAt > context.now) this.lookAt = Math.min(this.lookAt, this.dialAt)
        break
      }
      const gapMs = DIAL_GAP_MS[context.links.size === 0 ? 'alone' : 'linked']
      this.dialAt = Math.max(this.dialAt, context.now - DIAL_BURST * gapMs) + gapMs
      this.dial(peer, 'regular', false)
    }
    context.isDue(this.lookAt)
  }

  private get maxKept(): number {
    return Math.max(1, this.context.settings.maxLinks - 1)
  }

  private get target(): number {
    const { links, timing } = this.context
    let others = 0
    for (const peer of links.keys()) if (!this.own.has(peer)) others++
    const hasWaited = this.context.isOverdue(this.startedAt + timing.maxRedialMs)
    return Math.min(this.maxKept, Math.max(OWN_LINKS, hasWaited ? TOTAL_LINKS - others : 0))
  }

  private has(role: Role): boolean {
    return [...this.own.values()].some((link) => link.role === role)
  }

  private countKept(): number {
    return this.own.size - Number(this.has('rotating'))
  }

  private countTrusted(): number {
    return [...this.own].filter(([peer, { role }]) => role !== 'rotating' && this.standings.isTrusted(peer)).length
  }

  /** A candidate at random, of good standing if that is wished and there is one. */
  private pick(wantsTrusted: boolean): string | undefined {
    const { links, now, random } = this.context
    const [ready, banned]: string[][] = [[], []]
    for (const [peer, { nextAt }] of this.candidates) {
      if (links.has(peer) || this.own.has(peer)) continue
      if (nextAt > now) this.lookAt = Math.min(this.lookAt, nextAt)
      else (this.standings.isBanned(peer) ? banned : ready).push(peer)
    }
    // A distrusted link can only hide news, and a peer with no other way in would hear none.
    if (ready.length + links.size + this.own.size === 0) return banned[0]
    const trusted = wantsTrusted ? ready.filter((peer) => this.standings.isTrusted(peer)) : []
    // Peers that have failed take their turn only when no other is left.
    const untried = (trusted.length > 0 ? trusted : ready).filter((peer) => this.candidates.get(peer)?.failures === 0)
    const choice = untried.length > 0 ? untried : ready
    return choice[Math.floor(random() * choice.length)]
  }

  private dial(peer: string, role: Role, isSearch: boolean): void {
    this.own.set(peer, { role, since: NEVER })
    this.context.effects.push({ type: 'dial', peer, via: this.candidates.get(peer)?.via, isSearch })
  }

  /** Closes the oldest link of a role that has had its time, and that no fragment depends on. */
  private release(role: Role): boolean {
    const { now, timing } = this.context
    for (const [peer, link] of this.own) {
      if (link.role !== role || now < link.since + timing.visitMs) continue
      // Losing a live fragment moves every fragment that rests on it.
      const keptUntil = role === 'rotating' ? link.since + ROTATIONS_TO_KEEP * timing.rotationMs : NEVER
      if (now < keptUntil && this.standings.isFollowed(peer)) continue
      this.close(peer)
      return true
    }
    return false
  }

  private close(peer: string): void {
    this.own.delete(peer)
    this.context.effects.push({ type: 'release', peer })
  }

  private rotate(): void {
    const { context, standings } = this
    this.rotateAt = context.now + context.timing.rotationMs
    context.isDue(this.rotateAt)
    const [rotating, link] = [...this.own].find(([, { role }]) => role === 'rotating') ?? []
    const strangers = [...this.own].filter(([peer, { role }]) => role === 'regular' && !standings.isTrusted(peer))
    // A newcomer's first links were chosen before it knew whom to trust.
    if (link && link.since !== NEVER && standings.isTrusted(rotating as string) && strangers.length > 1) {
      link.role = 'regular'
      this.close(strangers[0][0])
    }
    const author = context.random() < 0.5 ? standings.drawAuthor() : undefined
    const peer = author === undefined || context.links.has(author) || this.own.has(author) ? this.pick(false) : author
    if (peer !== undefined && (this.release('rotating') || !this.has('rotating'))) this.dial(peer, 'rotating', false)
  }
}
