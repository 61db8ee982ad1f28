import { type Signal, signal } from '@preact/signals'

function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage)
  } catch {
    // The browser forbids storage, so the value lasts as long as the page.
    return undefined
  }
}

/** A text that outlives a reload, and that all of this origin's tabs share. */
export function stored(key: string): Signal<string | undefined> {
  const read = (): string | undefined => withStorage((storage) => storage.getItem(key)) ?? undefined
  const text = signal(read())
  text.subscribe((value) =>
    withStorage((storage) => (value === undefined ? storage.removeItem(key) : storage.setItem(key, value))),
  )
  addEventListener('storage', () => {
    text.value = read()
  })
  return text
}
