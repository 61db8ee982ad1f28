import type { JSX } from 'preact'
import type { Output } from '../api.js'
import { formatCount, formatPercent } from '../format.js'
import { Contribution, MAX_CONTRIBUTIONS } from './contribution.js'
import { SubjectLink } from './parts.js'

type Found = NonNullable<Output<'GET /v1/explanation'>['evidence']>
type Side = 'trust' | 'distrust'

/** The lines add up to the evidence on one side. Both sides' bars have one scale. */
function Parts({ title, side, of }: { title: string; side: Side; of: Found }): JSX.Element | null {
  const parts = side === 'trust' ? of.vouchers : of.complainers
  const whole = Math.max(Math.abs(of.trust), of.distrust)
  const rest = parts.slice(MAX_CONTRIBUTIONS)
  const others = [
    { label: 'Given at the start', amount: side === 'trust' ? of.start : 0 },
    { label: `${formatCount(rest.length)} more`, amount: rest.reduce((sum, { amount }) => sum + amount, 0) },
    { label: 'Not traced', amount: Math.abs(of.unattributed[side]) > whole / 100 ? of.unattributed[side] : 0 },
  ].filter(({ amount }) => amount !== 0)
  if (parts.length + others.length === 0) return null
  const amountsOf = (amount: number): Record<Side, number> => ({ trust: 0, distrust: 0, [side]: amount })
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <ul class="lines contributions">
        {parts.slice(0, MAX_CONTRIBUTIONS).map(({ id, amount, indirect }) => (
          <Contribution key={id} amounts={amountsOf(amount)} whole={whole}>
            <span>
              {indirect && <span class="hint">via </span>}
              <SubjectLink id={id} />
            </span>
          </Contribution>
        ))}
        {others.map(({ label, amount }) => (
          <Contribution key={label} amounts={amountsOf(amount)} whole={whole}>
            <span class="hint">{label}</span>
          </Contribution>
        ))}
      </ul>
    </section>
  )
}

function LostSay({ peers }: { peers: Found['lostSay'] }): JSX.Element | null {
  if (peers.length === 0) return null
  return (
    <section aria-label="Who has lost their say">
      <h3>Who has lost their say</h3>
      <ul class="lines lost-say">
        {peers.slice(0, MAX_CONTRIBUTIONS).map(({ id, say, banned, complainers }) => (
          <li key={id}>
            <span class="reason">
              <SubjectLink id={id} />
              <span class="hint">
                {banned ? 'banned by' : complainers.length > 0 ? 'after complaints by' : 'after complaints'}
              </span>
              {complainers.map((by) => (
                <SubjectLink key={by} id={by} />
              ))}
            </span>
            <span class="amount">keeps {formatPercent(say)}</span>
          </li>
        ))}
        {peers.length > MAX_CONTRIBUTIONS && <li class="hint">{formatCount(peers.length - MAX_CONTRIBUTIONS)} more</li>}
      </ul>
    </section>
  )
}

/** What a subject's standing rests on. */
export function Evidence({ of }: { of: Found }): JSX.Element {
  return (
    <>
      {of.banned && (
        <section>
          <p class="hint">The standpoint's own negative rating is final, so no other rating counts for its standing.</p>
        </section>
      )}
      <Parts title="Who vouches" side="trust" of={of} />
      <Parts title="Who complains" side="distrust" of={of} />
      {!of.banned && <LostSay peers={of.lostSay} />}
    </>
  )
}
