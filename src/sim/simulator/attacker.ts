import type { ProtocolEvent, Step } from '../../protocol/events.js'
import { type HeldRecord, Publisher } from '../../protocol/publisher.js'
import type { ProtocolSettings } from '../../protocol/settings.js'
import type { Offer } from '../../protocol/wire/messages.js'
import type { RecordKey } from '../../records/record.js'
import type { Endpoint } from '../environment.js'
import type { VirtualNetwork } from '../virtual-network.js'
import { noTraffic } from './meter.js'

/** What a group of attackers tells each peer that asks. */
export interface Script {
  heldRecordOf(key: RecordKey, holder: string, asker: string): HeldRecord
  /** The last word on each offer. */
  alter?(offer: Offer): Offer
}

/** Speaks the holder's side of the protocol, and serves whatever its script says. It ranks nothing, so it is cheap. */
export class Attacker implements Endpoint {
  readonly running = true
  readonly traffic = noTraffic()
  private readonly step: Step = { now: 0, effects: [] }
  private readonly publisher: Publisher
  private asker = ''
  private isWaking = false

  constructor(
    private readonly network: VirtualNetwork,
    readonly id: string,
    settings: ProtocolSettings,
    private readonly script: Script,
  ) {
    const heldRecordOf = (key: RecordKey): HeldRecord => script.heldRecordOf(key, id, this.asker)
    this.publisher = new Publisher(this.step, { ...settings, id }, heldRecordOf, () => {})
  }

  handle(event: ProtocolEvent): void {
    const { network, publisher, step } = this
    step.now = network.events.now
    if (event.type === 'wake') publisher.wake()
    else if (event.type === 'subscriber:gone') publisher.removePeer(event.peer)
    else if (event.type === 'message') {
      const { peer, message } = event
      this.asker = peer
      if (message.type === 'subscribe') publisher.subscribe(peer, message)
      else if (message.type === 'ack') publisher.acknowledge(peer, message)
      else if (message.type === 'cancel') publisher.cancel(peer, message.id)
    }
    for (const effect of step.effects.splice(0)) {
      if (effect.type !== 'send' || effect.message.type !== 'offer') continue
      network.send(this, effect.peer, this.script.alter?.(effect.message) ?? effect.message)
    }
    if (this.isWaking || publisher.settled) return
    this.isWaking = true
    network.events.after(Math.ceil(publisher.wakeAt - step.now), () => {
      this.isWaking = false
      this.handle({ type: 'wake' })
    })
  }
}
