import { type Database, storeError, write } from './database.js'
import { checkNotLost, markMade } from './integrity/damage.js'
import { openDatabase } from './open.node.js'

/** The prefix of each key, so that no matrix id can collide with the key of the format version. */
const PREFIX = 'matrix/'

/** The matrices stored through the go-eigentrust routes, as bytes by id, in a database that is made on first use. */
export class MatrixStore {
  private readonly path: string
  private database: Promise<Database> | undefined

  constructor(path: string) {
    this.path = path
  }

  get(id: string): Promise<Uint8Array | undefined> {
    return this.use((database) => database.get<string, Uint8Array>(PREFIX + id, { valueEncoding: 'view' }))
  }

  has(id: string): Promise<boolean> {
    return this.use((database) => database.has(PREFIX + id))
  }

  put(id: string, matrix: Uint8Array): Promise<void> {
    return this.use((database) => write(database, [{ type: 'put', key: PREFIX + id, value: matrix }], true))
  }

  delete(id: string): Promise<void> {
    return this.use((database) => write(database, [{ type: 'del', key: PREFIX + id }], true))
  }

  async close(): Promise<void> {
    const database = await this.database?.catch(() => undefined)
    await database?.close()
  }

  private async open(): Promise<Database> {
    await checkNotLost(this.path)
    const database = await openDatabase(this.path)
    await markMade(this.path)
    return database
  }

  private async use<Result>(action: (database: Database) => Promise<Result>): Promise<Result> {
    this.database ??= this.open().catch((error) => {
      this.database = undefined
      throw error
    })
    return action(await this.database).catch((error) => {
      throw storeError('read the stored matrices', error)
    })
  }
}
