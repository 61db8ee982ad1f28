import { quote, TrustmeshError } from '../../errors.js'
import type { ViewName, ViewOptions } from '../options.js'

const LOCAL_OPTIONS = ['radius', 'boundary', 'boundaryTopic', 'pinRadius'] as const

/** The view that options ask for. It refuses those that the view would ignore. */
export function viewNameOf(options: ViewOptions): ViewName {
  const local = LOCAL_OPTIONS.find((name) => options[name] !== undefined)
  const { pretrust, view = local ? 'local' : pretrust === undefined ? 'personal' : 'global' } = options
  if (view !== 'personal' && view !== 'global' && view !== 'local') {
    throw new TrustmeshError('INVALID_INPUT', `The view must be personal, global or local, not ${quote(view)}`)
  }
  if (view === 'personal' && pretrust !== undefined) {
    throw new TrustmeshError('INVALID_INPUT', 'Pre-trust weights the global view, not the personal one')
  }
  if (view !== 'local' && local) {
    throw new TrustmeshError('INVALID_INPUT', `The option ${local} is for the local view, not the ${view} one`)
  }
  return view
}
