import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** A folder that is removed when the test ends, after whatever the test opens later has been closed. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trustmesh-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}
