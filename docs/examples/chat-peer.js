// One member of a chat over gossipsub. It judges the messages that it sees, and hears of the rest from those it trusts.
import { noise } from '@chainsafe/libp2p-noise'
import { gossipsub, TopicValidatorResult } from '@libp2p/gossipsub'
import { identify } from '@libp2p/identify'
import { tcp } from '@libp2p/tcp'
import { yamux } from '@libp2p/yamux'
import { createLibp2p } from 'libp2p'
import { appSpecificScore, connectionGater, reputation, tagPeers } from 'trustmesh'

export const MIN_STANDING = -0.5
/** One piece of spam undoes this many good messages. */
const SPAM_WEIGHT = 5

const isSpam = (text) => /free money/i.test(text)

export async function startChatPeer(path, onMessage) {
  const trust = reputation({ path })
  tagPeers(trust)
  const libp2p = await createLibp2p({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    transports: [tcp()],
    connectionEncrypters: [noise()],
    streamMuxers: [yamux()],
    // libp2p takes only 5 new connections a second from one host, and here all peers share one.
    connectionManager: { inboundConnectionThreshold: 100 },
    connectionGater: connectionGater(trust, { minStanding: MIN_STANDING }),
    services: {
      identify: identify(),
      pubsub: gossipsub({ scoreParams: { appSpecificScore: appSpecificScore(trust) } }),
      reputation: trust,
    },
  })
  const { pubsub, reputation: service } = libp2p.services

  // The gater and gossipsub's score judge the neighbour who passes a message on. This judges its author.
  function judge(_neighbour, { from, data }) {
    if (service.standing(from) < MIN_STANDING) return TopicValidatorResult.Ignore
    if (isSpam(new TextDecoder().decode(data))) {
      service.recordExchange(from, 'bad', { weight: SPAM_WEIGHT })
      return TopicValidatorResult.Reject
    }
    service.recordExchange(from, 'good')
    return TopicValidatorResult.Accept
  }

  pubsub.addEventListener('message', ({ detail: { topic, from, data } }) => {
    onMessage({ room: topic, from: from.toString(), text: new TextDecoder().decode(data) })
  })

  return {
    libp2p,
    reputation: service,
    join(room) {
      pubsub.topicValidators.set(room, judge)
      pubsub.subscribe(room)
    },
    /** How many neighbours this peer swaps the room's messages with. */
    neighboursIn: (room) => pubsub.getMeshPeers(room).length,
    say: (room, text) => pubsub.publish(room, new TextEncoder().encode(text)),
  }
}
