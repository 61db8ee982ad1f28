import { useSignal } from '@preact/signals'
import type { ComponentChildren, JSX } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { messageOf, quote } from '../../errors.js'
import { parseDecimal } from '../../util/decimal.js'

export function toNumber(text: string): number {
  const value = parseDecimal(text.trim().replace('−', '-'))
  if (value === undefined) throw new Error(text.trim() === '' ? 'Type a number.' : `${quote(text)} is not a number.`)
  return value
}

interface FormProps {
  label: string
  /** The word on its button. */
  action: string
  /** Resolves to the words that confirm it. */
  onSubmit(field: (name: string) => string): Promise<string>
  /** Given where there is something to remove. */
  onRemove?(): Promise<string>
  children: ComponentChildren
}

/** A line of fields, with what came of it underneath. What was typed stays after a refusal. */
export function Form({ label, action, onSubmit, onRemove, children }: FormProps): JSX.Element {
  const form = useRef<HTMLFormElement>(null)
  const outcome = useSignal<{ text: string; kind: 'busy' | 'done' | 'fault' } | undefined>(undefined)
  const attempt = async (work: () => Promise<string>): Promise<void> => {
    if (outcome.value?.kind === 'busy') return
    outcome.value = { text: 'Working…', kind: 'busy' }
    try {
      outcome.value = { text: await work(), kind: 'done' }
    } catch (error) {
      outcome.value = { text: messageOf(error), kind: 'fault' }
    }
  }
  const submit = (event: Event): void => {
    event.preventDefault()
    const fields = new FormData(form.current ?? undefined)
    void attempt(() => onSubmit((name) => String(fields.get(name) ?? '')))
  }
  const remove = (work: () => Promise<string>): void => {
    // The button is about to go, and would take the focus with it.
    form.current?.querySelector('input')?.focus()
    void attempt(work)
  }
  return (
    <form ref={form} aria-label={label} onSubmit={submit}>
      <div class="fields">
        {children}
        <button type="submit">{action}</button>
        {onRemove && (
          <button type="button" class="quiet" onClick={() => remove(onRemove)}>
            Remove
          </button>
        )}
      </div>
      <output class={outcome.value?.kind}>{outcome.value?.text}</output>
    </form>
  )
}

/** Shows the stored value whenever that changes, and otherwise leaves what is being typed alone. */
export function Field(props: {
  name: string
  label: string
  placeholder: string
  stored?: string | number
}): JSX.Element {
  const { name, label, placeholder, stored } = props
  const input = useRef<HTMLInputElement>(null)
  const shown = useRef<typeof stored>(undefined)
  useEffect(() => {
    if (input.current && shown.current !== stored) input.current.value = String(stored ?? '')
    shown.current = stored
  }, [stored])
  return (
    <input ref={input} name={name} aria-label={label} placeholder={placeholder} autocomplete="off" spellcheck={false} />
  )
}
