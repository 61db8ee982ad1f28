import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  // package.json leads these to dist, whose classes are not those of the source under test.
  resolve: {
    alias: [{ find: /^#platform\/(.*)/, replacement: fileURLToPath(new URL('src/$1.node.ts', import.meta.url)) }],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['src/polyfill.ts'],
    // Tests wait for conditions, so these only end a test that is already failing.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
    maxWorkers: '100%',
  },
})
