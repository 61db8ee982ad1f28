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
      // The stores are checked before the reply begins, since after that an error could only cut it short.
      await once(bytes, 'readable')
      return bytes
    },
  }),
}
