import type { ExchangeEvent, Step } from '../../exchange/records/events.js'
import type { Offer } from '../../exchange/records/messages.js'
import { Publisher, type Stock } from '../../exchange/records/publisher.js'
import type { ExchangeSettings } from '../../exchange/records/settings.js'
import type { RecordKey } from '../../records/record.js'
import type { Endpoint, VirtualNetwork } from '../virtual-network.js'
import { noTraffic } from './meter.js'

/** What a group of attackers tells each peer that asks. */
export interface Script {
  stockOf(key: RecordKey, holder: string, asker: string): Stock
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
    settings: ExchangeSettings,
    private readonly script: Script,
  ) {
    const stockOf = (key: RecordKey): Stock => script.stockOf(key, id, this.asker)
    this.publisher = new Publisher(this.step, { ...settings, id }, stockOf, () => {})
  }

  handle(event: ExchangeEvent): void {
    const { network, publisher, step } = this
    step.now = network.agenda.now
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
    network.agenda.after(Math.ceil(publisher.wakeAt - step.now), () => {
      this.isWaking = false
      this.handle({ type: 'wake' })
    })
  }
}
