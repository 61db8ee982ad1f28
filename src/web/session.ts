import { signal } from '@preact/signals'
import { messageOf } from '../errors.js'
import { call, token } from './api.js'
import { readPlace } from './place.js'

export const isSigningIn = signal(false)
export const signInFault = signal<string | undefined>(undefined)

/** Follows the address bar, and spends any ticket. That is in the fragment, which browsers send to no server. */
export async function followLink(): Promise<void> {
  const ticket = new URLSearchParams(location.hash.slice(1)).get('ticket')
  isSigningIn.value = ticket !== null
  readPlace()
  if (ticket === null) return
  try {
    token.value = (await call('POST /ui/session', { body: { ticket } })).token
    signInFault.value = undefined
  } catch (error) {
    signInFault.value = messageOf(error)
  }
  isSigningIn.value = false
}

export async function signOut(): Promise<void> {
  // A daemon that cannot be told has stopped, and its sessions with it.
  await call('DELETE /ui/session').catch(() => {})
  signInFault.value = undefined
  token.value = undefined
}
