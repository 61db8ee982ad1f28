// What the user is looking at. It is kept in the address, so that a reload comes back to it.
import { batch, signal } from '@preact/signals'
import type { ViewName } from '../service/options.js'

export const VIEWS: Record<ViewName, string> = {
  personal: 'From your own ratings outwards',
  global: "From the hubs' ratings outwards",
  local: 'Your neighbourhood, with your pins',
}

/** On a testnet, the peer whose standpoint is shown. */
export const peer = signal<string | undefined>(undefined)
/** Nothing until the user has chosen one, or the node has said which it follows. */
export const topic = signal<string | undefined>(undefined)
export const view = signal<ViewName>('personal')
export const subject = signal<string | undefined>(undefined)

export function writePlace(): void {
  const place = {
    peer: peer.value,
    topic: topic.value === 'default' ? undefined : topic.value,
    view: view.value === 'personal' ? undefined : view.value,
    subject: subject.value,
  }
  const text = String(
    new URLSearchParams(Object.entries(place).flatMap(([key, value]) => (value ? [[key, value]] : []))),
  )
  history.replaceState(null, '', text ? `#${text}` : location.pathname)
}

/** Writing the place back takes anything else, such as a ticket, out of the address and the history. */
export function readPlace(): void {
  const given = new URLSearchParams(location.hash.slice(1))
  const viewName = given.get('view') ?? ''
  batch(() => {
    peer.value = /^[a-z\d]+$/i.exec(given.get('peer') ?? '')?.[0]
    topic.value = given.get('topic')?.normalize() || undefined
    view.value = Object.hasOwn(VIEWS, viewName) ? (viewName as ViewName) : 'personal'
    subject.value = given.get('subject')?.normalize() || undefined
  })
  writePlace()
}

export function choose(id: string | undefined): void {
  subject.value = id?.normalize()
}
