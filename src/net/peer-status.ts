/** A connected or remembered peer. */
export interface PeerStatus {
  id: string
  addresses: string[]
  connected: boolean
  /** When it was last connected, in milliseconds since 1970. */
  lastSeen: number
}
