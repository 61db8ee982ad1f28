import { webSockets } from '@libp2p/websockets'
import { WebSocket } from 'ws'

/** As on the web, an error that no one listens for ends no process. */
class QuietWebSocket extends WebSocket {
  constructor(...parameters: ConstructorParameters<typeof WebSocket>) {
    super(...parameters)
    this.on('error', () => {})
  }
}

/** libp2p dials with the global `WebSocket`, which Node 20 lacks. It is supplied only once a dial needs it. */
export const webSocketsOnAnyNode: ReturnType<typeof webSockets> = (components) => {
  const transport = webSockets()(components)
  const dial = transport.dial.bind(transport)
  transport.dial = (address, options) => {
    globalThis.WebSocket ??= QuietWebSocket as never
    return dial(address, options)
  }
  return transport
}
