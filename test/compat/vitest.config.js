import { defineConfig } from 'vitest/config'
import usual from '../../vitest.config.js'

export default defineConfig({
  resolve: usual.resolve,
  test: {
    ...usual.test,
    include: ['test/compat/*.compat.js'],
    globalSetup: ['test/compat/build-release.js'],
    testTimeout: 240_000,
    maxWorkers: 2,
  },
})
