import { quote, TrustmeshError } from '../../errors.js'
import { NO_RATINGS } from '../../protocol/author.js'
import { BUDGETS, type ProtocolSettings } from '../../protocol/settings.js'
import type { Change } from '../../protocol/solver/job.js'
import { Solver } from '../../protocol/solver/solver.js'
import {
  type FragmentContent,
  keyText,
  MAX_SUBJECTS,
  type RecordKey,
  type StatementContent,
} from '../../records/record.js'
import { signFragment, signStatement } from '../../records/sign.js'
import type { SignedRecord } from '../../records/statement.js'
import { FAKE_PREFIX, type Population } from '../population.js'
import { Attacker, type Script } from './attacker.js'
import type { Simulation, Weights } from './simulation.js'

/** The attackers, by name. Honest peers have rated only the members. */
export interface AttackerGroup {
  readonly members: readonly string[]
  readonly fakes: readonly string[]
}

/** A fragment's three columns, by name. */
export interface Claim {
  readonly trust: Weights
  readonly distrust?: Weights
  readonly ends?: Weights
}

/** What a group publishes: ratings with the fragments that follow from them, or made-up fragments and no ratings. */
export type AttackPlan =
  | { readonly ratings: Population }
  | {
      readonly claimOf: (author: string, version: number) => Claim
      /** With more than one, each peer is told one of them, all under one sequence number. */
      readonly versions?: number
    }

export function toAttackerGroup(population: Population, members: readonly string[], fakeCount: number): AttackerGroup {
  for (const name of members) {
    if (population.has(name)) continue
    throw new TrustmeshError('INVALID_INPUT', `The liar ${quote(name)} is not among the ${population.size} peers`)
  }
  if (new Set(members).size === population.size) {
    throw new TrustmeshError('INVALID_INPUT', 'Every peer is a liar, so there is no one to deceive')
  }
  const fakes: string[] = []
  for (let number = 1; fakes.length < fakeCount; number++) {
    if (!population.has(FAKE_PREFIX + number)) fakes.push(FAKE_PREFIX + number)
  }
  return { members, fakes }
}

export function namesOf({ members, fakes }: AttackerGroup): Set<string> {
  return new Set([...members, ...fakes])
}

/** Signs an attack plan's records when they are first asked for. Every attacker serves all of them. */
export class Collusion implements Script {
  readonly ids: ReadonlySet<string>
  private readonly settings: ProtocolSettings
  private readonly signed = new Map<string, SignedRecord>()
  private statements: Change[] | undefined

  constructor(
    protected readonly simulation: Simulation,
    private readonly group: AttackerGroup,
    private readonly attackPlan: AttackPlan,
  ) {
    this.ids = new Set([...namesOf(group)].map(simulation.idOf))
    this.settings = simulation.peers[0].settings
  }

  /** Puts the attackers on the network. */
  enter(): Attacker[] {
    const { network } = this.simulation
    const attackers = [...this.ids].map((id) => new Attacker(network, id, this))
    for (const attacker of attackers) network.attach(attacker)
    return attackers.slice(0, this.group.members.length)
  }

  recordOf(key: RecordKey, asker: string): SignedRecord | undefined {
    if (!this.ids.has(key.author)) return undefined
    const versions = key.kind === 'fragment' && 'claimOf' in this.attackPlan ? (this.attackPlan.versions ?? 1) : 1
    const version = asker.charCodeAt(asker.length - 1) % versions
    const record = this.signed.get(version + keyText(key)) ?? this.sign(key, version)
    this.signed.set(version + keyText(key), record)
    return record
  }

  private sign({ kind, topic, author }: RecordKey, version: number): SignedRecord {
    const { attackPlan } = this
    const { network, nameOf } = this.simulation
    const { damping, mu, timing } = this.settings
    const signedAt = Math.floor(network.events.now)
    const header = { sequence: 1, signedAt, expiresAt: signedAt + timing.expiryMs, damping, mu }
    const signer = network.keyring.signerOf(nameOf(author))
    if (kind === 'statement')
      return signStatement(
        signer,
        topic,
        { ...header, lifetimeSeconds: timing.expiryMs / 1000 },
        this.statementOf(author),
      )
    const content =
      'claimOf' in attackPlan ? this.toContent(attackPlan.claimOf(nameOf(author), version)) : this.solve(author, topic)
    return signFragment(signer, topic, header, content)
  }

  private statementOf(author: string): StatementContent {
    // A statement would let peers do the arithmetic themselves, so a liar poses as a private peer.
    if ('claimOf' in this.attackPlan) return { ...NO_RATINGS, withheld: true }
    const ratings = this.simulation.byId(this.attackPlan.ratings.get(this.simulation.nameOf(author)) ?? new Map())
    ratings.delete(author)
    return { subjects: [...ratings.keys()], values: Float64Array.from(ratings.values()), withheld: false }
  }

  /** The true fragment, by the daemon's solver. The group rates no one else positively, so its own ratings suffice. */
  private solve(id: string, topic: string): FragmentContent {
    this.statements ??= Array.from(this.ids, (author) => ({
      kind: 'statement',
      author,
      availability: 'live',
      content: this.statementOf(author),
    }))
    const settings = { ...this.settings, id, hubs: [], ...BUDGETS.full, maxEntries: MAX_SUBJECTS } as const
    const solver = new Solver(settings, this.simulation.network.indexFor(settings))
    const { draft } = solver.solve({
      topic,
      reset: true,
      large: false,
      changes: this.statements,
      extraRoots: [],
      draft: true,
      maxBytes: Number.POSITIVE_INFINITY,
    })
    return draft?.content as FragmentContent
  }

  private toContent({ trust, distrust = new Map(), ends = new Map() }: Claim): FragmentContent {
    const names = [...new Set([...trust.keys(), ...distrust.keys(), ...ends.keys()])]
    const columnOf = (values: Weights): FragmentContent['ends'] => {
      const positions = Uint32Array.from(names.keys()).filter((position) => values.has(names[position]))
      return { positions, values: Float64Array.from(positions, (position) => values.get(names[position]) ?? 0) }
    }
    return {
      subjects: names.map(this.simulation.idOf),
      trust: Float64Array.from(names, (name) => trust.get(name) ?? 0),
      distrust: columnOf(distrust),
      ends: columnOf(ends),
      unresolved: 0,
      error: 0,
    }
  }
}
