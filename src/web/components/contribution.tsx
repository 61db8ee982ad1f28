import type { JSX } from 'preact'
import { formatPercent } from '../format.js'

/** A list shows this many, and sums up the rest. */
export const MAX_CONTRIBUTIONS = 5

/** One line of an explanation, with a bar that is full at `whole`. */
export function Contribution({
  amounts,
  whole,
  children,
}: {
  amounts: { trust: number; distrust: number }
  whole: number
  children: JSX.Element
}): JSX.Element {
  return (
    <li>
      {children}
      <span class="meter">
        <i class={amounts.trust < 0 ? 'distrust' : 'trust'} style={{ '--share': Math.abs(amounts.trust) / whole }} />
        <i class="distrust" style={{ '--share': Math.abs(amounts.distrust) / whole }} />
      </span>
      <span class="amount">{formatPercent(amounts.trust - amounts.distrust)}</span>
    </li>
  )
}
