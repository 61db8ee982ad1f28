import { expect, test } from 'vitest'
import { collectGarbage } from '../../src/util/garbage.js'

test('what nothing refers to is collected', async () => {
  const kept = {}
  const references = [new WeakRef(kept), new WeakRef({})]
  // A new WeakRef holds its target until the task ends.
  await new Promise(setImmediate)
  await collectGarbage()
  expect(references.map((reference) => reference.deref())).toEqual([kept, undefined])
})
