/** What a peer has sent and received on the records protocol since it started. */
export interface Traffic {
  messagesSent: number
  messagesReceived: number
  bytesSent: number
  bytesReceived: number
  recordsSent: number
  recordsReceived: number
}
