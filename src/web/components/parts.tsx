import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { printable } from '../../errors.js'
import { hubs, nameOf, pinOf, scoreOf, selfId } from '../data.js'
import { formatStanding, shortId } from '../format.js'
import { choose } from '../place.js'
import { sleep } from '../resource.js'

const ICONS = {
  close: 'M4 4l8 8M12 4l-8 8',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3',
  done: 'M3 8.5l3.5 3.5L13 4.5',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  minus: 'M3 8h10',
  next: 'M6 3.5 10.5 8 6 12.5',
  plus: 'M3 8h10M8 3v10',
  previous: 'M10 3.5 5.5 8 10 12.5',
  signOut: 'M6.5 2.5h-4v11h4M6.5 8H14M11 5l3 3-3 3',
  theme: 'M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.9 4.9 0 0 0 7 7z',
}

export function IconButton(props: {
  icon: keyof typeof ICONS
  label: string
  disabled?: boolean
  onClick(): void
}): JSX.Element {
  const { icon, label, ...rest } = props
  return (
    <button type="button" class="icon" aria-label={label} title={label} {...rest}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  )
}

export function Copyable({ text, what }: { text: string; what: string }): JSX.Element {
  const isCopied = useSignal(false)
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(text)
    isCopied.value = true
    await sleep(1500)
    isCopied.value = false
  }
  return (
    <div class="copyable">
      <code>{printable(text)}</code>
      {isSecureContext && <IconButton icon={isCopied.value ? 'done' : 'copy'} label={`Copy ${what}`} onClick={copy} />}
    </div>
  )
}

export function labelOf(id: string): string {
  const name = nameOf.value.get(id)
  return name !== undefined ? printable(name) : id === selfId.value ? 'You' : shortId(id)
}

/** A name is set apart from a subject's own text, so that no stranger can pass for a friend by choosing its name. */
export function Name({ id }: { id: string }): JSX.Element {
  const isNamed = nameOf.value.has(id) || id === selfId.value
  return (
    <bdi class={isNamed ? 'name' : 'id'} title={printable(id)}>
      {labelOf(id)}
    </bdi>
  )
}

export function Tags({ id }: { id: string }): JSX.Element {
  const pin = pinOf.value.get(id)
  const isNamedSelf = id === selfId.value && nameOf.value.has(id)
  const { movedTo, retired } = scoreOf.value.get(id) ?? {}
  const tags = [
    isNamedSelf && 'you',
    hubs.value.has(id) && 'hub',
    pin && (pin.cap ? 'capped' : 'pinned'),
    movedTo && 'moved',
    retired && 'retired',
  ]
  return (
    <>
      {tags.map(
        (tag) =>
          tag && (
            <span key={tag} class="tag">
              {tag}
            </span>
          ),
      )}
    </>
  )
}

export function SubjectLink({ id }: { id: string }): JSX.Element {
  return (
    <button type="button" class="link" onClick={() => choose(id)}>
      <Name id={id} />
    </button>
  )
}

export function Standing({ value }: { value: number }): JSX.Element {
  return (
    <span class={`standing ${value < 0 ? 'distrust' : 'trust'}`} style={{ '--strength': Math.abs(value) }}>
      {formatStanding(value)}
    </span>
  )
}

/** One choice among a few, as radio buttons, which the arrow keys move through. */
export function Choice<Value extends string>(props: {
  label: string
  values: readonly Value[]
  value: Value
  hints?: Record<Value, string>
  onChange(value: Value): void
}): JSX.Element {
  return (
    <div class="choice" role="radiogroup" aria-label={props.label}>
      {props.values.map((value) => (
        <label key={value} title={props.hints?.[value]}>
          <input
            type="radio"
            name={props.label}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
          />
          <span>{value}</span>
        </label>
      ))}
    </div>
  )
}
