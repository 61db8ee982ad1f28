import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const FLAGS = ['--disable-gpu', '--disable-3d-apis', '--disable-quic', '--disable-background-networking']

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find((path) => existsSync(path))

/** A headless browser with no WebGL. */
export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: FLAGS })
}
