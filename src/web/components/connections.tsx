import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { printable } from '../../errors.js'
import { ask, peers, scoreOf, status } from '../data.js'
import { formatBound, formatCount } from '../format.js'
import { topic, view } from '../place.js'
import { Field, Form } from './form.js'
import { Invitations } from './invitation.js'
import { Copyable, labelOf, Standing, SubjectLink, Tags } from './parts.js'

const FIRST_PEERS = 12
const MAX_GAPS = 4

async function connect(field: (name: string) => string): Promise<string> {
  const { id } = await ask('POST /v1/peers', { body: { address: field('address').trim() } })
  void peers.refresh()
  return `Connected to ${labelOf(id)}.`
}

function Gaps(): JSX.Element | null {
  const current = status.data.value?.topics.find((entry) => entry.topic === topic.value)
  const gaps = current?.[view.value === 'global' ? 'global' : 'personal'].gaps.filter(({ peer }) => peer) ?? []
  if (gaps.length === 0) return null
  return (
    <section>
      <h3>Why the view is incomplete</h3>
      <ul class="gaps">
        {gaps.slice(0, MAX_GAPS).map(({ reason, peer = '', error, message }) => (
          <li key={reason + peer}>
            {printable(message.replaceAll(peer, () => labelOf(peer)))}
            {error > 0 && <span class="hint"> It adds {formatBound(error)} to the bound.</span>}
          </li>
        ))}
      </ul>
      {gaps.length > MAX_GAPS && <p class="hint">And {gaps.length - MAX_GAPS} more.</p>}
    </section>
  )
}

function PeerList(): JSX.Element {
  const showsAll = useSignal(false)
  const scoreAt = (id: string): number => scoreOf.value.get(id)?.score ?? 0
  const all = (peers.data.value?.peers ?? []).toSorted(
    (a, b) => Number(b.connected) - Number(a.connected) || scoreAt(b.id) - scoreAt(a.id),
  )
  if (all.length === 0) return <p class="hint">No peers yet. Ask one for an invitation.</p>
  const toggle = (): void => {
    showsAll.value = !showsAll.value
  }
  return (
    <>
      <ul class="lines">
        {all.slice(0, showsAll.value ? undefined : FIRST_PEERS).map(({ id, connected, addresses, lastSeen }) => (
          <li key={id} class={connected ? 'state settled' : 'state'} title={printable(addresses.join(' '))}>
            <SubjectLink id={id} />
            <Tags id={id} />
            {!connected && (
              <span class="hint">{lastSeen > 0 ? `seen ${new Date(lastSeen).toLocaleDateString()}` : 'away'}</span>
            )}
            <Standing value={scoreOf.value.get(id)?.standing ?? 0} />
          </li>
        ))}
      </ul>
      {all.length > FIRST_PEERS && (
        <button type="button" class="quiet" onClick={toggle}>
          {showsAll.value ? 'Show fewer' : `Show all ${formatCount(all.length)}`}
        </button>
      )}
    </>
  )
}

export function Connections(): JSX.Element {
  const node = status.data.value
  const refused = Object.entries(node?.dropped ?? {}).filter(([, count]) => count > 0)
  return (
    <aside class="card side scroll" aria-label="Connections">
      <section>
        <h2>Connections</h2>
        <Form label="Connect" action="Connect" onSubmit={connect}>
          <Field name="address" label="Address" placeholder="/ip4/…/tcp/4777/p2p/…" />
        </Form>
        <PeerList />
      </section>
      <Invitations />
      <Gaps />
      {node && (
        <section>
          <h3>Your address</h3>
          {node.addresses.map((address) => (
            <Copyable key={address} text={address} what="the address" />
          ))}
          {refused.length > 0 && (
            <p class="hint">Records refused: {refused.map(([reason, count]) => `${count} ${reason}`).join(', ')}</p>
          )}
          <p class="hint">
            trustmesh {node.version} · {node.mode} mode{node.private && ', private'} ·{' '}
            <a href="ui/licences.txt">Licences</a>
          </p>
        </section>
      )}
    </aside>
  )
}
