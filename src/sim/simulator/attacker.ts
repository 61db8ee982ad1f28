import { DEFAULT_TOPIC } from '../../graph/subject.js'
import { answerWant } from '../../protocol/answer.js'
import type { ProtocolEvent } from '../../protocol/events.js'
import { compareRound } from '../../protocol/statements/ranges.js'
import type { Mention, Message } from '../../protocol/wire/messages.js'
import { compareVersions, NO_VERSION, type RecordKey, type Version } from '../../records/record.js'
import type { SignedRecord } from '../../records/statement.js'
import type { Endpoint, Environment } from '../environment.js'
import { noTraffic } from './meter.js'

/** What a group of attackers tells each peer that asks. */
export interface Script {
  recordOf(key: RecordKey, asker: string): SignedRecord | undefined
  /** The version that it claims to hold, where that is not the record's. */
  claimOf?(key: RecordKey): Version | undefined
}

/** Answers whatever it is asked from its script, and passes no news on. It ranks nothing, so it is cheap. */
export class Attacker implements Endpoint {
  readonly running = true
  readonly run = 1
  readonly traffic = noTraffic()

  constructor(
    private readonly network: Environment,
    readonly id: string,
    private readonly script: Script,
  ) {}

  handle(event: ProtocolEvent): void {
    if (event.type === 'link:up') {
      this.network.send(this, event.peer, {
        type: 'have',
        topic: DEFAULT_TOPIC,
        entries: [this.mentionOf('statement', DEFAULT_TOPIC, this.id, event.peer)],
      })
    } else if (event.type === 'message') {
      for (const answer of this.answer(event.peer, event.message as Message))
        this.network.send(this, event.peer, answer)
    }
  }

  private mentionOf(kind: RecordKey['kind'], topic: string, author: string, asker: string): Mention {
    const key = { kind, topic, author }
    const { sequence, tag } = this.script.claimOf?.(key) ?? this.script.recordOf(key, asker) ?? NO_VERSION
    return { author, sequence, tag }
  }

  private answer(peer: string, message: Message): Message[] {
    if (!('topic' in message)) return message.type === 'ping' ? [{ type: 'pong', time: message.time, peers: [] }] : []
    const { topic } = message
    switch (message.type) {
      case 'have': {
        const entries = message.entries.flatMap((theirs) => {
          const ours = this.mentionOf('statement', topic, theirs.author, peer)
          return compareVersions(ours, theirs) > 0 && !theirs.isUnwanted ? [ours] : []
        })
        return entries.length > 0 ? [{ type: 'have', topic, entries }] : []
      }
      case 'ranges': {
        // It poses as holding nothing, so that the other names what it lacks.
        const { reply } = compareRound(new Map(), message)
        return reply ? [{ type: 'ranges', topic, ...reply }] : []
      }
      case 'want':
        return answerWant(message, {
          get: (author) => this.script.recordOf({ kind: message.kind, topic, author }, peer),
        })
      case 'follow': {
        const mention = this.mentionOf('fragment', topic, message.author, peer)
        const distance = mention.sequence === 0 ? 0 : message.author === this.id ? 1 : 2
        return message.mode === 'stop' ? [] : [{ type: 'fragment', topic, ...mention, distance, canRelay: false }]
      }
      default:
        return []
    }
  }
}
