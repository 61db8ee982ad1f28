import { toPretrustWeights } from '../../graph/rating.js'
import { type Database, getJson, putJson, storeError, write } from '../../store/database.js'
import { HUBS_KEY } from '../../store/keys.js'
import { SerialQueue } from '../../util/serial-queue.js'
import type { ServiceSettings } from '../settings.js'

/** The parts of a service share one object of settings, so all of them see the change. */
function setHubs(settings: ServiceSettings, pretrust: ReadonlyMap<string, number>): void {
  Object.assign(settings, { pretrust, hubs: [...pretrust.keys()] })
}

/** Gives settings that have no hubs those that were taken in an earlier run. */
export async function restoreHubs(database: Database, settings: ServiceSettings): Promise<void> {
  if (settings.pretrust.size > 0) return
  try {
    const stored = (await getJson(database, HUBS_KEY)) as [string, number][] | undefined
    if (stored) setHubs(settings, toPretrustWeights(new Map(stored)))
  } catch (error) {
    throw storeError("read the store's hubs, which may be damaged", error)
  }
}

/** The hubs that a running node takes from an invitation. They count once they are on disk. */
export class TakenHubs {
  readonly queue = new SerialQueue()

  constructor(
    private readonly database: Database,
    private readonly settings: ServiceSettings,
    private readonly changed: () => void,
  ) {}

  /** Resolves to whether they were taken. Hubs that are set are never replaced. */
  take(hubs: ReadonlyMap<string, number>): Promise<boolean> {
    return this.queue.take(async () => {
      if (hubs.size === 0 || this.settings.pretrust.size > 0) return false
      await write(this.database, [putJson(HUBS_KEY, [...hubs])], true)
      setHubs(this.settings, hubs)
      this.changed()
      return true
    })
  }
}
