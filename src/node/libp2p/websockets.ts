// libp2p's WebSocket transport, mended on both platforms. It uses private members, so its version is pinned.
import type { Connection, MultiaddrConnection, Transport, Upgrader } from '@libp2p/interface'
import { webSockets } from '@libp2p/websockets'

/** The most that this peer puts in one WebSocket message. */
export const MAX_SENT_BYTES = 256 * 1024

interface WebSocketConnection extends MultiaddrConnection {
  websocket: { close(): void; terminate?(): void }
  maxMessageSize?: number
  sendReset(): void
}

/** libp2p would leave the socket open after a failed handshake, and after an abort, for which it gives a forbidden close code. */
async function upgrade<Result>(given: MultiaddrConnection, run: () => Promise<Result>): Promise<Result> {
  const connection = given as WebSocketConnection
  const { websocket } = connection
  connection.maxMessageSize = MAX_SENT_BYTES
  connection.sendReset = () => (websocket.terminate ? websocket.terminate() : websocket.close())
  try {
    return await run()
  } catch (error) {
    connection.abort(error as Error)
    throw error
  }
}

function mended(upgrader: Upgrader): Upgrader {
  const methods: Pick<Upgrader, 'upgradeInbound' | 'upgradeOutbound'> = {
    upgradeInbound: (connection, options) => upgrade(connection, () => upgrader.upgradeInbound(connection, options)),
    upgradeOutbound: (connection, options) => upgrade(connection, () => upgrader.upgradeOutbound(connection, options)),
  }
  return Object.assign(Object.create(upgrader), methods)
}

/** A WebSocket fails with an event. Node's holds the error, and a browser's tells nothing. */
function rethrow(failure: Error | { error?: Error }): never {
  if (failure instanceof Error) throw failure
  throw failure.error ?? new Error('no WebSocket could be opened there')
}

export const webSocketTransport: ReturnType<typeof webSockets> = (components) => {
  const transport: Transport = webSockets()(components)
  const [dial, createListener] = [transport.dial.bind(transport), transport.createListener.bind(transport)]
  transport.dial = (address, options): Promise<Connection> =>
    dial(address, { ...options, upgrader: mended(options.upgrader) }).catch(rethrow)
  transport.createListener = (options) => createListener({ ...options, upgrader: mended(options.upgrader) })
  return transport
}
