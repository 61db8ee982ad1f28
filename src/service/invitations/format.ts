// The text of an invitation, as protocols/invitation specifies it.
import { base64url } from 'multiformats/bases/base64'
import { concat } from '#platform/util/bytes'
import { messageOf, printable, quote, TrustmeshError } from '../../errors.js'
import { toPretrustWeights } from '../../graph/rating.js'
import { MAX_ADDRESSES, peerOf, toMultiaddr } from '../../net/addresses.js'
import { idOf, isSignedBy, KEY_BYTES, keyBytesOf, type Signer } from '../../records/identity.js'
import { respellHubs } from '../../records/peer-spelling.js'
import { MAX_ENDS } from '../../records/record.js'
import { invitationBytesToSign } from '../../records/signed-bytes.js'

/** What an invitation says. */
export interface InvitationContent {
  readonly id: string
  /** Each ends in the id. */
  readonly addresses: readonly string[]
  readonly hubs: ReadonlyMap<string, number>
}

const PREFIX = 'trustmesh1:'
const SIGNATURE_BYTES = 64
/** It has room for `MAX_ENDS` hubs that are peers, and still fits in one argument of a command on Linux. */
const MAX_CHARACTERS = 120_000
/** A host name in a multiaddr may hold any character, and messages show addresses as they are. */
const VISIBLE_ASCII = /^[!-~]{1,512}$/

function refuse(reason: string, cause?: unknown): never {
  throw new TrustmeshError('INVALID_INPUT', reason, { cause })
}

/** Signs an invitation to the signer. */
export function encodeInvitation(signer: Signer, { addresses, hubs }: Omit<InvitationContent, 'id'>): string {
  const short = addresses.map((address) => address.replace(new RegExp(`/p2p/${signer.id}$`), ''))
  const body = new TextEncoder().encode(JSON.stringify({ addresses: short, hubs: [...hubs] }))
  const signed = concat([keyBytesOf(signer.id), body])
  const text = PREFIX + base64url.baseEncode(concat([signed, signer.sign(invitationBytesToSign(signed))]))
  if (text.length <= MAX_CHARACTERS) return text
  throw new TrustmeshError('LIMIT_EXCEEDED', `The names of this peer's ${hubs.size} hubs do not fit in an invitation`)
}

/** The key and the body, or undefined unless that key has signed them. */
function verified(encoded: string): Uint8Array | undefined {
  try {
    const bytes = base64url.baseDecode(encoded)
    const [signed, signature] = [bytes.subarray(0, -SIGNATURE_BYTES), bytes.subarray(-SIGNATURE_BYTES)]
    const isWhole = signed.length > KEY_BYTES && base64url.baseEncode(bytes) === encoded
    return isWhole && isSignedBy(idOf(signed), invitationBytesToSign(signed), signature) ? signed : undefined
  } catch {
    return undefined
  }
}

function toAddress(short: unknown, id: string): string {
  if (typeof short !== 'string' || !VISIBLE_ASCII.test(short)) throw new Error(`${quote(short)} is not an address`)
  if (peerOf(toMultiaddr(short)) !== undefined) throw new Error(`${quote(short)} ends in a peer id`)
  return toMultiaddr(`${short}/p2p/${id}`).toString()
}

function readBody(id: string, body: Uint8Array): InvitationContent {
  const { addresses, hubs } = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body))
  if (!Array.isArray(addresses) || addresses.length > MAX_ADDRESSES)
    throw new Error(`it must list at most ${MAX_ADDRESSES} addresses`)
  if (!Array.isArray(hubs) || hubs.length > MAX_ENDS) throw new Error(`it must list at most ${MAX_ENDS} hubs`)
  return {
    id,
    addresses: addresses.map((short) => toAddress(short, id)),
    hubs: toPretrustWeights(respellHubs(new Map(hubs))),
  }
}

/** Checks an invitation that a user gave. White space is ignored, since mail may have wrapped the line. */
export function decodeInvitation(given: string): InvitationContent {
  const text = typeof given === 'string' ? given.replace(/\s/g, '') : ''
  if (!text.startsWith(PREFIX)) {
    if (/^trustmesh\d+:/.test(text))
      refuse('This invitation has a format that this release cannot read. Upgrade trustmesh.')
    refuse(`${quote(given)} is not an invitation, which begins with "${PREFIX}"`)
  }
  if (text.length > MAX_CHARACTERS) refuse(`An invitation has at most ${MAX_CHARACTERS} characters, not ${text.length}`)
  const signed =
    verified(text.slice(PREFIX.length)) ??
    refuse('This invitation has been cut or altered. Ask for the whole line again.')
  try {
    return readBody(idOf(signed), signed.subarray(KEY_BYTES))
  } catch (cause) {
    return refuse(`This invitation is signed, but cannot be used: ${printable(messageOf(cause))}`, cause)
  }
}
