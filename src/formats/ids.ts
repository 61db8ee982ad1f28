import { quote, TrustmeshError } from '../errors.js'
import { toSubject } from '../graph/subject.js'
import { parseDecimal } from '../util/decimal.js'

/**
 * Parses `IDS`: a comma-separated list, each `id` or `id=weight`. A weight that is left out is 1.
 * The weight follows the last `=`, so `a=b=1` names `a=b`. Padding, as in `YQ==`, is part of the id, and `\,` is a comma in one.
 * Weights come back as typed: `toPretrustWeights` checks and scales them.
 */
export function parseIds(text: string): Map<string, number> {
  const weights = new Map<string, number>()
  for (const part of text.split(/(?<!\\),/)) {
    const item = part.trim().replaceAll('\\,', ',')
    if (item === '') continue
    const split = item.endsWith('=') ? -1 : item.lastIndexOf('=')
    const id = toSubject(split < 0 ? item : item.slice(0, split).trimEnd())
    const weightText = split < 0 ? '1' : item.slice(split + 1).trimStart()
    const weight = parseDecimal(weightText)
    if (weight === undefined) {
      throw new TrustmeshError(
        'INVALID_INPUT',
        `The weight of ${quote(id)} is not a finite number: ${quote(weightText)}. ` +
          `If the "=" is part of the id, write ${quote(`${item}=1`)}`,
      )
    }
    if ((weights.get(id) ?? weight) !== weight) {
      throw new TrustmeshError('INVALID_INPUT', `${quote(id)} is listed twice, with different weights`)
    }
    weights.set(id, weight)
  }
  if (weights.size === 0) throw new TrustmeshError('INVALID_INPUT', 'The list of ids is empty')
  return weights
}
