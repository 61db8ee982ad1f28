import type { JSX } from 'preact'
import type { Output } from '../api.js'
import { explanation } from '../data.js'
import { formatCount, formatPercent } from '../format.js'
import { Contribution, MAX_CONTRIBUTIONS } from './contribution.js'
import { Evidence } from './evidence.js'
import { SubjectLink } from './parts.js'

type Why = Output<'GET /v1/explanation'>
type Amounts = Why['raters']['unattributed']

const sizeOf = ({ trust, distrust }: Amounts): number => Math.abs(trust) + Math.abs(distrust)

/** The lines add up to the score less the distrust. */
function Breakdown({ title, of }: { title: string; of: Why['raters'] }): JSX.Element | null {
  const { contributions, unattributed } = of
  if (contributions.length === 0) return null
  const rest = contributions.slice(MAX_CONTRIBUTIONS)
  const sum = (kind: keyof Amounts): number => rest.reduce((total, part) => total + part[kind], 0)
  const others = { trust: sum('trust'), distrust: sum('distrust') }
  const whole = Math.max(...[contributions[0], others, unattributed].map(sizeOf))
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <ul class="lines contributions">
        {contributions.slice(0, MAX_CONTRIBUTIONS).map((part) => (
          <Contribution key={part.id} amounts={part} whole={whole}>
            <SubjectLink id={part.id} />
          </Contribution>
        ))}
        {rest.length > 0 && (
          <Contribution amounts={others} whole={whole}>
            <span class="hint">{formatCount(rest.length)} more</span>
          </Contribution>
        )}
        {sizeOf(unattributed) > whole / 100 && (
          <Contribution amounts={unattributed} whole={whole}>
            <span class="hint">Not traced</span>
          </Contribution>
        )}
      </ul>
    </section>
  )
}

function Paths({ paths }: Pick<Why, 'paths'>): JSX.Element | null {
  const all = [...paths.trust, ...paths.distrust.map(({ ids, amount }) => ({ ids, amount: -amount }))]
  if (all.length === 0) return null
  return (
    <section aria-label="Strongest paths">
      <h3>Strongest paths</h3>
      <ul class="lines paths">
        {all
          .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount))
          .map(({ ids, amount }) => (
            <li key={JSON.stringify([ids, amount < 0])} class={amount < 0 ? 'ends-badly' : undefined}>
              <span class="steps">
                {ids.map((id) => (
                  <SubjectLink key={id} id={id} />
                ))}
              </span>
              <span class="amount">{formatPercent(amount)}</span>
            </li>
          ))}
      </ul>
    </section>
  )
}

export function Explanation(): JSX.Element {
  const [why, fault] = [explanation.data.value, explanation.fault.value]
  if (why === undefined) {
    return (
      <section>
        <p class={fault ? 'fault' : 'hint'}>{fault ?? 'Tracing the ratings behind this score…'}</p>
      </section>
    )
  }
  const note = why.pin
    ? `You have ${why.pin.cap ? 'capped' : 'fixed'} its value at ${why.pin.value} in this view.`
    : why.score === 0 && why.distrust === 0 && 'No rating that counts in this view reaches it.'
  return (
    <>
      {note && (
        <section>
          <p class="hint">{note}</p>
        </section>
      )}
      {why.evidence && <Evidence of={why.evidence} />}
      <Paths paths={why.paths} />
      <Breakdown title="Who rated it" of={why.raters} />
      <Breakdown title={why.view === 'global' ? 'Through which hubs' : 'Through whom you trust'} of={why.through} />
    </>
  )
}
