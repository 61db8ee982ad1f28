import { once } from 'node:events'
import { Readable } from 'node:stream'
import { encodeBackup } from '../../store/backup/format.js'
import { route } from '../route.js'

export const backupRoutes = {
  'GET /v1/backup': route({
    summary: "A backup of the stores. It leaves out the peer's key, which never travels over HTTP",
    replyType: 'application/octet-stream',
    async handle({ readStores }) {
      const bytes = Readable.from(encodeBackup(readStores()), { objectMode: false })
      // Damage shows before the first bytes. Once the reply has begun, a failure could only cut it short.
      await once(bytes, 'readable')
      return bytes
    },
  }),
}
