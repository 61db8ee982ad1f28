// The WebSocket transport in Node, with the limits that libp2p's lacks.
import type { Server, Socket } from 'node:net'
import type { Listener } from '@libp2p/interface'
import { WebSocket, type WebSocketServer } from 'ws'
import { MAX_SENT_BYTES, webSocketTransport } from './websockets.js'

/** `ws` would gather 100 MiB for anyone, even before the handshake. */
export const MAX_MESSAGE_BYTES = 4 * MAX_SENT_BYTES
/** Sockets that have not yet become WebSockets. Beyond this many, the oldest is closed. */
export const MAX_OPENING_SOCKETS = 256
const OPENING_TIMEOUT_MS = 10_000

/** As on the web, an error that no one listens for ends no process. A malformed frame is such an error. */
class QuietWebSocket extends WebSocket {
  constructor(url: string, protocols?: string[], options?: object) {
    super(url, protocols, { ...options, maxPayload: MAX_MESSAGE_BYTES, handshakeTimeout: OPENING_TIMEOUT_MS })
    this.on('error', () => {})
  }
}

/** libp2p dials with the global `WebSocket`, which Node 20 lacks. It reads it at once, so the application never sees this one. */
function withOwnWebSocket<Result>(dial: () => Result): Result {
  const global = Object.getOwnPropertyDescriptor(globalThis, 'WebSocket')
  Object.defineProperty(globalThis, 'WebSocket', { value: QuietWebSocket, configurable: true })
  try {
    return dial()
  } finally {
    if (global) Object.defineProperty(globalThis, 'WebSocket', global)
    else Reflect.deleteProperty(globalThis, 'WebSocket')
  }
}

/** libp2p would keep a silent socket for ever, and wait for it when it stops. */
function limit(listener: Listener): Listener {
  const { server, wsServer } = listener as unknown as { server: Server; wsServer: WebSocketServer }
  Object.assign(wsServer.options, { WebSocket: QuietWebSocket, maxPayload: MAX_MESSAGE_BYTES })
  const opening = new Map<Socket, NodeJS.Timeout>()
  const forget = (socket: Socket): void => {
    clearTimeout(opening.get(socket))
    opening.delete(socket)
  }
  const drop = (socket: Socket): void => forget(socket.destroy())
  server.on('connection', (socket) => {
    opening.set(socket, setTimeout(drop, OPENING_TIMEOUT_MS, socket))
    socket.once('close', () => forget(socket))
    const [oldest] = opening.keys()
    if (opening.size > MAX_OPENING_SOCKETS) drop(oldest)
  })
  wsServer.on('headers', (_, request) => forget(request.socket))
  const close = listener.close.bind(listener)
  listener.close = () => {
    for (const socket of opening.keys()) drop(socket)
    return close()
  }
  return listener
}

export const nodeWebSockets: typeof webSocketTransport = (components) => {
  const transport = webSocketTransport(components)
  const { dial, createListener } = transport
  transport.dial = (address, options) => withOwnWebSocket(() => dial(address, options))
  transport.createListener = (options) => limit(createListener(options))
  return transport
}
