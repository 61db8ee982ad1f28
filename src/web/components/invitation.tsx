import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { encode } from 'uqr'
import { messageOf } from '../../errors.js'
import type { Output } from '../api.js'
import { ask, peers, selfId, status } from '../data.js'
import { topic } from '../place.js'
import { Field, Form, toNumber } from './form.js'
import { Copyable, labelOf } from './parts.js'

/** What the largest QR code holds, at the lowest level of error correction. */
const MAX_QR_BYTES = 2953
/** The white margin that the standard asks for, in modules. */
const QUIET_ZONE = 4

/** It is black on white in either theme, since many readers cannot read the reverse. */
function QrCode({ text }: { text: string }): JSX.Element {
  if (text.length > MAX_QR_BYTES) return <p class="hint">This invitation is too long for a QR code.</p>
  const { data, size } = encode(text, { ecc: 'L', border: QUIET_ZONE })
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
  return (
    <svg
      role="img"
      aria-label="The invitation as a QR code"
      viewBox={`0 0 ${size} ${size}`}
      shape-rendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  )
}

async function join(field: (name: string) => string): Promise<string> {
  const trust = field('trust').trim() === '' ? undefined : toNumber(field('trust'))
  const body = { invitation: field('invitation'), trust, topic: topic.value }
  const { peer, hubs, tookHubs, hubsDiffer, rating } = await ask('POST /v1/join', { body })
  void peers.refresh()
  void status.refresh()
  const sentences = [
    `Joined ${labelOf(peer.id)}.`,
    tookHubs && `Took its hubs: ${hubs.map(({ id }) => labelOf(id)).join(', ')}.`,
    hubsDiffer && 'It names other hubs, and yours stay.',
    rating && `Rated it ${rating.value}.`,
  ]
  return sentences.filter(Boolean).join(' ')
}

function Invite(): JSX.Element {
  const made = useSignal<Output<'GET /v1/invitation'> | undefined>(undefined)
  const fault = useSignal('')
  const toggle = async (): Promise<void> => {
    fault.value = ''
    try {
      made.value = made.value ? undefined : await ask('GET /v1/invitation')
    } catch (error) {
      fault.value = messageOf(error)
    }
  }
  return (
    <>
      <button type="button" aria-expanded={made.value !== undefined} onClick={toggle}>
        {made.value ? 'Hide the invitation' : 'Invite someone'}
      </button>
      {fault.value && <output class="fault">{fault.value}</output>}
      {made.value && (
        <>
          {made.value.warnings.map((warning) => (
            <output key={warning} class="fault">
              {warning}
            </output>
          ))}
          <QrCode text={made.value.invitation} />
          <Copyable text={made.value.invitation} what="the invitation" />
        </>
      )}
    </>
  )
}

/** Takes up another peer's invitation, and shows this peer's. */
export function Invitations(): JSX.Element {
  return (
    <section class="invitations">
      <h3>Invitations</h3>
      <Form label="Join" action="Join" onSubmit={join}>
        <Field name="invitation" label="Invitation" placeholder="trustmesh1:…" />
        <Field name="trust" label="Trust, if any" placeholder="Trust" />
      </Form>
      {/* On a testnet, another standpoint has another invitation. */}
      <Invite key={selfId.value} />
    </section>
  )
}
