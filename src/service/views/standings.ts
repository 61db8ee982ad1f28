import { isPeerId } from '@libp2p/interface'
import { quote, TrustmeshError } from '../../errors.js'
import { DEFAULT_TOPIC, toTopic } from '../../graph/subject.js'
import { usualSpelling } from '../../records/peer-spelling.js'
import type { StandingOptions, Subject } from '../options.js'
import { checkOptions } from '../options.js'
import type { Views } from './views.js'

/** Past this, a caller is making up topics, and has been told often enough. */
const MAX_REPORTED_FAULTS = 1024

/** Checks the options of `standing`, and fills in the defaults. */
export function toStandingOptions(options: StandingOptions, hasHubs: boolean): Required<StandingOptions> {
  const { view = 'personal' } = options
  if (view !== 'personal' && view !== 'global') {
    throw new TrustmeshError('INVALID_INPUT', `The view of a standing must be personal or global, not ${quote(view)}`)
  }
  if (view === 'global' && !hasHubs) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      'The global view needs hubs, and there are none. Name them with pretrust (--pretrust).',
    )
  }
  return { topic: toTopic(options.topic), view }
}

/** Reads the last solved views. It is called from inside libp2p, where an exception would do harm far from its cause. */
export class Standings {
  private readonly reported = new Set<string>()

  constructor(
    private readonly views: Views,
    private readonly onError: (error: Error) => void,
  ) {}

  of(subject: Subject, options: StandingOptions | undefined): number {
    const scores = this.findOrFollow(options)
    if (scores === undefined) return 0
    if (typeof subject !== 'string') return isPeerId(subject) ? scores.standingOf(subject.toString()) : 0
    const id = usualSpelling(subject)
    const standing = scores.standingOf(id)
    if (standing !== 0) return standing
    const normal = id.normalize('NFC')
    return normal === id ? 0 : scores.standingOf(normal)
  }

  private findOrFollow(options: StandingOptions | undefined): ReturnType<Views['last']> {
    try {
      if (options) checkOptions(options)
      const last = this.views.last(options?.topic ?? DEFAULT_TOPIC, options?.view ?? 'personal')
      if (last) return last
      const { topic, view } = toStandingOptions(options ?? {}, this.views.standpoints.includes('global'))
      this.views.follow(topic)
      return this.views.last(topic, view)
    } catch (error) {
      this.reportOnce(error as Error)
      return undefined
    }
  }

  private reportOnce(error: Error): void {
    if (this.reported.has(error.message) || this.reported.size === MAX_REPORTED_FAULTS) return
    this.reported.add(error.message)
    this.onError(error)
  }
}
