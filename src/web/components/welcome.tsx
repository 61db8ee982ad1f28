import type { JSX } from 'preact'
import { ask, selfId } from '../data.js'
import { topic } from '../place.js'
import { Field, Form, toNumber } from './form.js'
import { Copyable } from './parts.js'

async function rate(field: (name: string) => string): Promise<string> {
  const body = { subject: field('subject').trim(), value: toNumber(field('value')), topic: topic.value }
  await ask('POST /v1/rating', { body })
  return 'Rated.'
}

export function Welcome(): JSX.Element {
  return (
    <div class="welcome">
      <h2>Your trust graph starts with one rating</h2>
      <p class="hint">You have rated no one in this topic, so there is nothing to rank yet.</p>
      <ol>
        <li>
          <h3>Rate someone you trust</h3>
          <p>Give a peer's id, or any other name. Above 0 is trust, and below 0 distrust.</p>
          <Form label="First rating" action="Rate" onSubmit={rate}>
            <Field name="subject" label="Subject" placeholder="Peer id or name" />
            <Field name="value" label="Rating" placeholder="5" stored={5} />
          </Form>
        </li>
        <li>
          <h3>Connect to a peer</h3>
          <p>Paste its invitation under Connections. The ratings of the peers that you trust then count too.</p>
        </li>
        <li>
          <h3>Give others your id, so that they can rate you</h3>
          <Copyable text={selfId.value ?? ''} what="your id" />
        </li>
      </ol>
      <p class="hint">
        To look around a generated network first, run <code>trustmesh testnet</code>.
      </p>
    </div>
  )
}

export function NoHubs(): JSX.Element {
  return (
    <div class="welcome">
      <h2>The global view needs hubs</h2>
      <p>
        Hubs are peers that a whole community trusts from the start. This daemon has none. Join a peer that has some, or
        restart it with their ids:
      </p>
      <Copyable text="trustmesh daemon --pretrust ID,ID" what="the command" />
    </div>
  )
}
