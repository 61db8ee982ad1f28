import type { StreamMessage } from './streams/peer-stream.js'
/** What a peer has sent and received on the records protocol since it started. Pings count only as bytes. */
export interface Traffic {
  messagesSent: number
  messagesReceived: number
  bytesSent: number
  bytesReceived: number
  recordsSent: number
  recordsReceived: number
}

export function noTraffic(): Traffic {
  return { messagesSent: 0, messagesReceived: 0, bytesSent: 0, bytesReceived: 0, recordsSent: 0, recordsReceived: 0 }
}

export function countMessage(traffic: Traffic, way: 'Sent' | 'Received', message: StreamMessage): void {
  if (message.type === 'ping' || message.type === 'pong') return
  traffic[`messages${way}`]++
  if (message.type === 'records') traffic[`records${way}`] += message.records.length
  else if (message.type === 'offer' && message.record) traffic[`records${way}`]++
}
