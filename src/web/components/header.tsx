import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { printable } from '../../errors.js'
import type { ViewName } from '../../service/options.js'
import { selfId, standpoints, status } from '../data.js'
import { link } from '../live.js'
import { peer, topic, VIEWS, view } from '../place.js'
import { signOut } from '../session.js'
import { switchTheme, theme } from '../theme.js'
import { Choice, IconButton } from './parts.js'

function StandpointPicker(): JSX.Element | null {
  const all = standpoints.data.value?.standpoints ?? []
  if (all.length === 0) return null
  const pick = (id: string): void => {
    peer.value = id
  }
  return (
    <label class="picker">
      <span>Standpoint</span>
      <select value={peer.value ?? selfId.value} onChange={(event) => pick(event.currentTarget.value)}>
        {all.map(({ id, name }) => (
          <option key={id} value={id}>
            {printable(name)}
          </option>
        ))}
      </select>
    </label>
  )
}

function TopicPicker(): JSX.Element {
  const isTyping = useSignal(false)
  const input = useRef<HTMLInputElement>(null)
  useLayoutEffect(() => input.current?.focus(), [isTyping.value])
  const current = topic.value ?? 'default'
  const topics = [...new Set([...(status.data.value?.topics.map((entry) => entry.topic) ?? []), current])]
  const pick = (name: string): void => {
    if (name !== '') topic.value = name.normalize()
    isTyping.value = name === '' && !isTyping.value
  }
  return (
    <div class="picker">
      <label for="topic">Topic</label>
      <select id="topic" value={isTyping.value ? '' : current} onChange={(event) => pick(event.currentTarget.value)}>
        {topics.map((name) => (
          <option key={name} value={name}>
            {printable(name)}
          </option>
        ))}
        <option value="">Another…</option>
      </select>
      {isTyping.value && (
        <input
          ref={input}
          aria-label="Another topic"
          placeholder="Its name, then Enter"
          onKeyDown={({ key, currentTarget }) => {
            if (key !== 'Enter' && key !== 'Escape') return
            document.getElementById('topic')?.focus()
            pick(key === 'Enter' ? currentTarget.value.trim() : '')
          }}
        />
      )}
    </div>
  )
}

export function Header(): JSX.Element {
  const state = link.value === 'lost' ? 'Offline' : status.data.value?.settled ? 'Settled' : 'Syncing'
  const show = (name: ViewName): void => {
    view.value = name
  }
  return (
    <header>
      <h1>
        <img src="ui/icon.svg" alt="" width="26" height="26" />
        trustmesh
      </h1>
      <div class="place">
        <StandpointPicker />
        <TopicPicker />
        <Choice
          label="View"
          values={Object.keys(VIEWS) as ViewName[]}
          hints={VIEWS}
          value={view.value}
          onChange={show}
        />
      </div>
      <div class="tools">
        <span class={`state ${state.toLowerCase()}`}>{state}</span>
        <IconButton icon="theme" label={theme.value === 'dark' ? 'Light mode' : 'Dark mode'} onClick={switchTheme} />
        <IconButton icon="signOut" label="Sign out" onClick={signOut} />
      </div>
    </header>
  )
}
