import type { Scores } from '../../protocol/solver/scores.js'
import type { Model } from '../../records/record.js'
import { CentralSolution } from '../comparison.js'
import type { Population } from '../population.js'
import type { Weights } from './simulation.js'

/** A central solution to hold many views against. */
export class Reference {
  private readonly central: CentralSolution
  private readonly solved = new WeakMap<Weights, Weights>()
  /** Each negative rating, as a share of all its author's. */
  private readonly complaints: { author: string; id: string; share: number }[]

  constructor(
    readonly ratings: Population,
    readonly model: Model,
  ) {
    this.central = new CentralSolution(ratings, model)
    this.complaints = [...ratings].flatMap(([author, given]) => {
      const against = [...given].filter(([id, value]) => value < 0 && id !== author)
      const total = against.reduce((sum, [, value]) => sum + value, 0)
      return against.map(([id, value]) => ({ author, id, share: value / total }))
    })
  }

  /** Peers share the hubs' weights, so that view is solved once. */
  scoresFrom(start: Weights): Weights {
    const scores = this.solved.get(start) ?? this.central.scoresFrom(start)
    this.solved.set(start, scores)
    return scores
  }

  distrustFrom(start: Weights): Weights {
    const distrust = new Map<string, number>()
    const scores = this.scoresFrom(start)
    for (const { author, id, share } of this.complaints) {
      const score = scores.get(author)
      if (score !== undefined) distrust.set(id, (distrust.get(id) ?? 0) + score * share)
    }
    return distrust
  }

  /** The sum of the raw vector, found by summing both sides of its equation. */
  massFrom(start: Weights): number {
    const { damping, mu } = this.model
    let passedOn = 0
    for (const [author, score] of this.scoresFrom(start)) {
      let trustees = 0
      for (const [id, value] of this.ratings.get(author) ?? []) if (value > 0 && id !== author) trustees++
      if (trustees > 0) passedOn += (score * damping * trustees) / (trustees + mu)
    }
    return (1 - damping) / (1 - passedOn)
  }
}

/** The L1 distance between one column of a view and exact values. */
export function distanceOf(view: Scores, exact: Weights, column: 'trust' | 'distrust' = 'trust'): number {
  const gaps = view.raw[column].map((value) => value / view.mass)
  let distance = 0
  for (const [id, value] of exact) {
    const subject = view.index.find(id) ?? gaps.length
    if (subject < gaps.length) gaps[subject] -= value
    else distance += value
  }
  for (let subject = 0; subject < gaps.length; subject++) distance += Math.abs(gaps[subject])
  return distance
}
