import { unref } from '#platform/util/runtime'

const MIB = 1024 * 1024

/** What the streams of all strangers may keep, and those of all peers that this node relies on, before `heldFactor`. */
export const BUDGETS = {
  strangers: { baseBytes: 16 * MIB, heldFactor: 1 },
  reliedOn: { baseBytes: 128 * MIB, heldFactor: 4 },
} as const

type Group = keyof typeof BUDGETS

/** Past this part of a budget, peers that have more than their share are given nothing more to keep. */
const CROWDED = 0.75
/** Sizes are added up again after this much may have been added, and now and then for buffers that fill unseen. */
const AUDIT_BYTES = MIB
const AUDIT_GAP_MS = 1000

/** A stream that keeps memory on a peer's behalf. */
export interface MemoryUser {
  readonly peer: string
  readonly sizeBytes: number
  /** Lets go of what only saves traffic. */
  slim(): void
}

export interface BudgetOwner {
  users(): Iterable<MemoryUser>
  isReliedOn(peer: string): boolean
  /** The size of this node's records. Serving or fetching them takes memory in proportion. */
  heldBytes(): number
  evict(peer: string): void
}

/** Bounds the memory of all streams together. The heaviest peers give way, so a crowd cannot push out modest ones. */
export class MemoryBudget {
  private readonly greedy = new Set<string>()
  private unauditedBytes = 0
  private timer: NodeJS.Timeout | undefined

  constructor(private readonly owner: BudgetOwner) {}

  hasRoomFor(peer: string): boolean {
    return !this.greedy.has(peer)
  }

  /** Some stream may have grown by this much. */
  note(bytes: number): void {
    this.unauditedBytes += bytes
    if (this.unauditedBytes >= AUDIT_BYTES) this.audit()
    this.timer ??= unref(
      setTimeout(() => {
        this.timer = undefined
        this.audit()
        if (this.greedy.size > 0) this.note(0)
      }, AUDIT_GAP_MS),
    )
  }

  stop(): void {
    clearTimeout(this.timer)
  }

  private audit(): void {
    this.unauditedBytes = 0
    this.greedy.clear()
    const groups: Record<Group, MemoryUser[]> = { strangers: [], reliedOn: [] }
    for (const user of this.owner.users()) {
      groups[this.owner.isReliedOn(user.peer) ? 'reliedOn' : 'strangers'].push(user)
    }
    const heldBytes = this.owner.heldBytes()
    for (const group of ['strangers', 'reliedOn'] as const) {
      const { baseBytes, heldFactor } = BUDGETS[group]
      this.fit(groups[group], baseBytes + heldFactor * heldBytes)
    }
  }

  private fit(users: MemoryUser[], budgetBytes: number): void {
    const crowdedBytes = CROWDED * budgetBytes
    let total = users.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0)
    if (total <= crowdedBytes) return
    const sizes = new Map<string, number>()
    for (const user of users) {
      if (total > crowdedBytes) {
        total -= user.sizeBytes
        user.slim()
        total += user.sizeBytes
      }
      sizes.set(user.peer, (sizes.get(user.peer) ?? 0) + user.sizeBytes)
    }
    for (const [peer, bytes] of [...sizes].sort((a, b) => b[1] - a[1])) {
      if (total > budgetBytes) {
        total -= bytes
        this.owner.evict(peer)
      } else if (total > crowdedBytes && bytes > crowdedBytes / sizes.size) this.greedy.add(peer)
    }
  }
}
