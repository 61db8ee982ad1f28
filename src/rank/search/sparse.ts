import { compareSubjects } from '../../graph/subject.js'

/** A number for some subjects, and 0 for the rest. */
export type Sparse = ReadonlyMap<string, number>

export function addTo(vector: Map<string, number>, id: string, amount: number): void {
  vector.set(id, (vector.get(id) ?? 0) + amount)
}

export function addScaled(vector: Map<string, number>, other: Sparse, scale: number): void {
  if (scale !== 0) for (const [id, value] of other) addTo(vector, id, scale * value)
}

export function sumOf<T>(items: Iterable<T>, amountOf: (item: T) => number): number {
  let sum = 0
  for (const item of items) sum += amountOf(item)
  return sum
}

export function sizeOf(vector: Sparse): number {
  return sumOf(vector.values(), Math.abs)
}

/** At most `count` of `ids`, heaviest first and ties by id. */
export function heaviest(ids: Iterable<string>, weightOf: (id: string) => number, count: number): string[] {
  return Array.from(ids, (id) => ({ id, weight: weightOf(id) }))
    .sort((a, b) => b.weight - a.weight || compareSubjects(a.id, b.id))
    .slice(0, Math.max(count, 0))
    .map(({ id }) => id)
}
