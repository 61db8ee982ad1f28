import { computed, effect, signal } from '@preact/signals'
import type { JSX } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { printable } from '../../errors.js'
import { MAX_ROWS, nameOf, pinOf, ratingOf, scores } from '../data.js'
import { formatCount, formatPercent, formatRating } from '../format.js'
import { choose, peer, subject, topic, view } from '../place.js'
import { FILTERS, findRows, type Order, type Row, toRows } from '../rows.js'
import { Choice, IconButton, Name, Standing, Tags } from './parts.js'

const PAGE_ROWS = 50

const search = signal('')
const filter = signal<keyof typeof FILTERS>('All')
const order = signal<Order>({ by: 'score', isAscending: false })
const wantedPage = signal(0)
const allRows = computed(() => toRows(scores.data.value?.scores ?? [], ratingOf.value, pinOf.value, nameOf.value))
const rows = computed(() => findRows(allRows.value, search.value, filter.value, order.value))
effect(() => {
  void [search.value, filter.value, order.value, peer.value, topic.value, view.value]
  wantedPage.value = 0
})

function Heading({ by, label }: { by: Order['by']; label: string }): JSX.Element {
  const isActive = order.value.by === by
  const direction = order.value.isAscending ? 'ascending' : 'descending'
  const sort = (): void => {
    order.value = { by, isAscending: isActive && !order.value.isAscending }
  }
  return (
    <th scope="col" class={`by-${by}`} aria-sort={isActive ? direction : undefined}>
      <button type="button" class="link" onClick={sort}>
        {label}
      </button>
    </th>
  )
}

function TableRow({ row, isTabStop }: { row: Row; isTabStop: boolean }): JSX.Element {
  const { id, place, score, standing, rating } = row
  return (
    <tr aria-current={id === subject.value} onClick={() => choose(id)}>
      <td class="place">{place}</td>
      <th scope="row">
        <button type="button" class="link" tabIndex={isTabStop ? 0 : -1}>
          <Name id={id} />
          <Tags id={id} />
        </button>
      </th>
      <td>{formatPercent(score)}</td>
      <td>
        <Standing value={standing} />
      </td>
      <td>{rating !== undefined && formatRating(rating)}</td>
    </tr>
  )
}

/** The rows are one stop for Tab, and the arrow keys move among them. */
function moveFocus(event: KeyboardEvent, body: HTMLElement | null): void {
  const buttons = [...(body?.querySelectorAll('button') ?? [])]
  const at = buttons.indexOf(event.target as HTMLButtonElement)
  const moves: Record<string, number> = {
    ArrowDown: at + 1,
    ...(at >= 0 && { ArrowUp: at - 1, Home: 0, End: buttons.length - 1 }),
  }
  if (!Object.hasOwn(moves, event.key)) return
  event.preventDefault()
  buttons[moves[event.key]]?.focus()
}

export function TableCard(): JSX.Element {
  const input = useRef<HTMLInputElement>(null)
  const body = useRef<HTMLTableSectionElement>(null)
  const found = rows.value
  const page = Math.max(0, Math.min(wantedPage.value, Math.ceil(found.length / PAGE_ROWS) - 1))
  const shown = found.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS)
  const tabStop = shown.find(({ id }) => id === subject.value) ?? shown[0]
  const typed = search.value.trim().normalize()
  const exact = allRows.value.find(({ name }) => name === typed) ?? allRows.value.find(({ id }) => id === typed)
  const total = scores.data.value?.total ?? 0

  useEffect(() => {
    const focusSearch = (event: KeyboardEvent): void => {
      if (
        event.key !== '/' ||
        event.ctrlKey ||
        event.metaKey ||
        (event.target instanceof HTMLInputElement && event.target.type !== 'radio')
      )
        return
      event.preventDefault()
      input.current?.select()
      input.current?.focus()
    }
    addEventListener('keydown', focusSearch)
    return () => removeEventListener('keydown', focusSearch)
  }, [])
  useEffect(() => void body.current?.closest('.scroll')?.scrollTo(0, 0), [page, typed, filter.value, order.value])

  const onSearchKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || typed === '') moveFocus(event, body.current)
    else choose((exact ?? found[0])?.id ?? typed)
  }
  const turnTo = (next: number): void => {
    wantedPage.value = next
  }
  return (
    <section class="card table" aria-label="Scores">
      <div class="bar">
        <input
          ref={input}
          type="search"
          aria-label="Search"
          aria-keyshortcuts="/"
          placeholder="Search, or type a new subject to rate"
          spellcheck={false}
          value={search.value}
          onInput={({ currentTarget }) => {
            search.value = currentTarget.value
          }}
          onKeyDown={onSearchKey}
        />
        <Choice
          label="Show"
          values={Object.keys(FILTERS) as (keyof typeof FILTERS)[]}
          value={filter.value}
          onChange={(name) => {
            filter.value = name
          }}
        />
      </div>
      <div class="scroll">
        <table aria-busy={scores.data.value === undefined && scores.fault.value === undefined}>
          <thead>
            <tr>
              <th scope="col" class="place">
                #
              </th>
              <th scope="col">Subject</th>
              <Heading by="score" label="Score" />
              <Heading by="standing" label="Standing" />
              <Heading by="rating" label="Rating" />
            </tr>
          </thead>
          <tbody ref={body} onKeyDown={(event) => moveFocus(event, body.current)}>
            {shown.map((row) => (
              <TableRow key={row.id} row={row} isTabStop={row === tabStop} />
            ))}
          </tbody>
        </table>
        {typed !== '' && !exact && (
          <button type="button" class="quiet look-up" onClick={() => choose(typed)}>
            Look up or rate <bdi class="id">{printable(typed)}</bdi>
          </button>
        )}
      </div>
      <div class="bar foot">
        <span class="hint" role="status">
          {found.length === 0
            ? 'No subjects'
            : `${formatCount(page * PAGE_ROWS + 1)}–${formatCount(page * PAGE_ROWS + shown.length)} of ${formatCount(found.length)}`}
          {total > MAX_ROWS && `, among the best ${formatCount(MAX_ROWS)}`}
        </span>
        <IconButton icon="previous" label="Previous page" disabled={page === 0} onClick={() => turnTo(page - 1)} />
        <IconButton
          icon="next"
          label="Next page"
          disabled={(page + 1) * PAGE_ROWS >= found.length}
          onClick={() => turnTo(page + 1)}
        />
      </div>
    </section>
  )
}
