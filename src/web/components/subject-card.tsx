import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { ask, explanation, nicknameOf, pinOf, ratingOf, scoreOf, scores, selfId } from '../data.js'
import { formatPercent, formatStanding } from '../format.js'
import { choose, peer, topic } from '../place.js'
import { Explanation } from './explanation.js'
import { Field, Form, toNumber } from './form.js'
import { Copyable, IconButton, Name, SubjectLink, Tags } from './parts.js'

function Opinion({ id: subject }: { id: string }): JSX.Element {
  const about = { subject, topic: topic.value }
  const [rating, pin, nickname] = [ratingOf.value.get(subject), pinOf.value.get(subject), nicknameOf.value.get(subject)]
  const removed = (): string => 'Removed.'
  return (
    <section class="opinion">
      <h3>Your say</h3>
      {subject !== selfId.value && (
        <Form
          label="Rating"
          action="Rate"
          onSubmit={async (field) => {
            const value = toNumber(field('value'))
            await ask('POST /v1/rating', { body: { ...about, value } })
            return value === 0 ? removed() : 'Rated.'
          }}
          onRemove={rating === undefined ? undefined : () => ask('DELETE /v1/rating', { query: about }).then(removed)}
        >
          <Field name="value" label="Rating" placeholder="5 trusts, -5 distrusts" stored={rating} />
        </Form>
      )}
      <Form
        label="Pin"
        action="Pin"
        onSubmit={async (field) => {
          await ask('POST /v1/pin', { body: { ...about, value: toNumber(field('value')), cap: field('cap') !== '' } })
          return 'Pinned. It counts in the local view, and stays on this machine.'
        }}
        onRemove={pin && (() => ask('DELETE /v1/pin', { query: about }).then(removed))}
      >
        <Field name="value" label="Pinned value" placeholder="-1 to 1" stored={pin?.value} />
        <label class="check" title="Make the value only an upper limit">
          <input key={String(pin?.cap)} type="checkbox" name="cap" defaultChecked={pin?.cap} /> Cap
        </label>
      </Form>
      <Form
        label="Nickname"
        action="Name"
        onSubmit={async (field) => {
          await ask('POST /v1/name', { body: { subject, name: field('name').trim() } })
          return 'Named. Only you see this name.'
        }}
        onRemove={
          nickname === undefined ? undefined : () => ask('DELETE /v1/name', { query: { subject } }).then(removed)
        }
      >
        <Field name="name" label="Nickname" placeholder="A private nickname" stored={nickname} />
      </Form>
    </section>
  )
}

function KeyChange(): JSX.Element | null {
  const { movedTo, retired, movedFrom } = explanation.data.value ?? {}
  if (retired) return <p class="hint">This key is retired. It has no trust and no say, and keeps its complaints.</p>
  const other = movedTo ?? movedFrom?.[0]
  if (other === undefined) return null
  return (
    <p class="hint">
      Moved {movedTo ? 'to' : 'from'} <SubjectLink id={other} />.{' '}
      {movedTo ? 'This id keeps only its complaints.' : 'Ratings of that id count for this one.'}
    </p>
  )
}

export function SubjectCard({ id }: { id: string }): JSX.Element {
  const card = useRef<HTMLElement>(null)
  // The focus comes here, which also brings the card into sight on a narrow screen, and goes back afterwards.
  useLayoutEffect(() => {
    const [opener, element] = [document.activeElement, card.current]
    const closeOnEscape = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape') choose(undefined)
    }
    element?.focus()
    addEventListener('keydown', closeOnEscape)
    return () => {
      removeEventListener('keydown', closeOnEscape)
      if (opener instanceof HTMLElement && element?.contains(document.activeElement)) opener.focus()
    }
  }, [])
  const unknown = scores.data.value && { score: 0, distrust: 0, standing: 0 }
  const figures = scoreOf.value.get(id) ?? explanation.data.value ?? unknown
  return (
    <aside ref={card} class="card side subject scroll" aria-label="Subject" tabIndex={-1}>
      <section>
        <div class="title">
          <h2>
            <Name id={id} />
          </h2>
          <Tags id={id} />
          <IconButton icon="close" label="Close" onClick={() => choose(undefined)} />
        </div>
        <Copyable text={id} what="the subject" />
        <KeyChange />
        {figures && (
          <dl class="figures">
            <div>
              <dt>Standing</dt>
              <dd class={figures.standing < 0 ? 'distrust' : 'trust'}>{formatStanding(figures.standing)}</dd>
            </div>
            <div>
              <dt>Score</dt>
              <dd>{formatPercent(figures.score)}</dd>
            </div>
            <div>
              <dt>Distrust</dt>
              <dd>{formatPercent(figures.distrust)}</dd>
            </div>
          </dl>
        )}
      </section>
      <Opinion key={`${peer.value} ${topic.value}`} id={id} />
      <Explanation />
    </aside>
  )
}
