// After a change to the settings: npm run build && node test/support/write-config-schema.js && npm run format
import { writeFileSync } from 'node:fs'
import { CONFIG_SCHEMA } from '../../dist/node/settings.js'

writeFileSync(new URL('../../config/schema.json', import.meta.url), `${JSON.stringify(CONFIG_SCHEMA, null, 2)}\n`)
