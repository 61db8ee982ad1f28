import { createHash, randomBytes } from 'node:crypto'
import { TrustmeshError } from '../errors.js'

/** How long a sign-in link is valid: long enough to paste it into another window. */
const TICKET_MS = 10 * 60_000
const SESSION_MS = 7 * 24 * 3600_000
/** The most tickets, and the most sessions, to keep. Past that, the oldest is dropped. */
const MAX_SECRETS = 256

/** Random texts that expire. Only their hashes are kept, so the time of a look-up tells nothing about them. */
class Secrets {
  private readonly expiries = new Map<string, number>()
  private readonly lifetimeMs: number

  constructor(lifetimeMs: number) {
    this.lifetimeMs = lifetimeMs
  }

  issue(): { secret: string; expiresAt: number } {
    const [secret, expiresAt] = [randomBytes(24).toString('base64url'), Date.now() + this.lifetimeMs]
    const [oldest] = this.expiries.keys()
    if (this.expiries.size >= MAX_SECRETS) this.expiries.delete(oldest)
    this.expiries.set(hashOf(secret), expiresAt)
    return { secret, expiresAt }
  }

  has(secret: string): boolean {
    return (this.expiries.get(hashOf(secret)) ?? 0) > Date.now()
  }

  /** Removes one, and returns whether it was still valid. */
  revoke(secret: string): boolean {
    return this.has(secret) && this.expiries.delete(hashOf(secret))
  }
}

function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('base64')
}

/**
 * Signs browsers in without showing them the API key: a link holds a ticket, which buys one session.
 * Both live in memory only, so whatever takes over the port of a stopped daemon gains nothing from them.
 */
export class Sessions {
  private readonly tickets = new Secrets(TICKET_MS)
  private readonly sessions = new Secrets(SESSION_MS)

  /** The ticket is in the fragment, which a browser sends to no server and so to no log. */
  createLink(origin: string): { url: string; expiresAt: number } {
    const { secret, expiresAt } = this.tickets.issue()
    return { url: `${origin}/#ticket=${secret}`, expiresAt }
  }

  open(ticket: string): { token: string; expiresAt: number } {
    if (!this.tickets.revoke(ticket)) {
      throw new TrustmeshError('UNAUTHORIZED', 'This sign-in link has been used already, or has expired.')
    }
    const { secret, expiresAt } = this.sessions.issue()
    return { token: secret, expiresAt }
  }

  has(token: string | undefined): boolean {
    return token !== undefined && this.sessions.has(token)
  }

  close(token: string | undefined): boolean {
    return token !== undefined && this.sessions.revoke(token)
  }
}
