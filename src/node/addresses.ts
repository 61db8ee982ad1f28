import { quote, TrustmeshError } from '../errors.js'

const HOST_PORT = /^(?:\[([0-9a-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i

export function parseHostPort(text: string): { host: string; port: number } {
  const match = HOST_PORT.exec(text)
  if (!match || Number(match[3]) > 65_535) {
    throw new TrustmeshError(
      'INVALID_CONFIG',
      `The API address must be HOST:PORT, such as 127.0.0.1:4778, not ${quote(text)}`,
    )
  }
  return { host: match[1] ?? match[2], port: Number(match[3]) }
}

export function isLoopbackHost(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1)$/i.test(host)
}

/** Whether a multiaddr leads only to the machine that uses it. */
export function isLoopbackAddress(address: string): boolean {
  return isLoopbackHost(address.split('/')[2] ?? '')
}

/** Explains a failure to open a port. libp2p passes on only the system's message, so the cause is read from that. */
export function listenError(address: string, flag: string, systemText: string, cause: unknown): TrustmeshError {
  if (systemText.includes('EADDRINUSE')) {
    const message = `The address ${quote(address)} is in use. Choose another with ${flag}; port 0 picks a free one.`
    return new TrustmeshError('IN_USE', message, { cause })
  }
  const reason = systemText.includes('EACCES')
    ? 'this user may not open that port'
    : /EADDRNOTAVAIL|EAFNOSUPPORT|ENOTFOUND|EAI_AGAIN/.test(systemText)
      ? 'this machine has no such address'
      : quote(systemText)
  return new TrustmeshError('INVALID_CONFIG', `Cannot listen on ${quote(address)}: ${reason}`, { cause })
}
