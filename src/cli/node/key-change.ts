import type { KeyChange } from '../../service/results.js'
import type { Names } from './nicknames.js'

/** What has become of a subject's key, in a sentence, if anything has. */
export function describeKeyChange({ movedTo, retired, movedFrom }: KeyChange, names: Names): string | undefined {
  if (movedTo) return `It has moved to ${names.long(movedTo)}, and keeps only its complaints.`
  if (retired) return 'It is retired: it has no trust and no say, and keeps its complaints.'
  return movedFrom && `It has moved from ${movedFrom.join(', ')}, and those ratings count for it.`
}
