import { type Model, type RecordKey, type SignedRecord, sameModel } from '../records/record.js'
import { MAX_DISTANCE } from './settings.js'
import type { Availability } from './solver/job.js'

/** A peer that we can send requests to. */
export interface Link {
  readonly peer: string
  readonly sources: Map<number, Source>
  /** It was opened for a visit. What comes over it is taken, but vouches for nothing, or each visit would cause a ripple. */
  passing: boolean
}

/** One subscription of ours, and the last that we heard on it. */
export interface Source {
  readonly id: number
  readonly slot: WantListEntry
  readonly link: Link
  readonly have: number
  readonly send: boolean
  /** 0 until the first offer. */
  version: number
  acknowledged: number
  offeredAt: number
  sequence: number
  distance: number
  /** It has kept us waiting, or did not deliver what it offered. Its next good offer clears this. */
  failed: boolean
  /** It is full, and will say no more. */
  referred: boolean
}

/** A record that this peer wants. */
export interface WantListEntry extends RecordKey {
  readonly via: string | undefined
  record: SignedRecord | undefined
  sources: Source[]
  /** The highest sequence number that the author has announced over gossip. */
  announced: number
  availability: Availability
  /** What we tell our own subscribers. */
  distance: number
}

export function heldSequence(slot: WantListEntry): number {
  return slot.record?.sequence ?? 0
}

/** An author that has just started says that it is there before it has a fragment to offer. */
export function isComing(source: Source): boolean {
  return source.distance === 1 && source.sequence === 0
}

export function isAwaited(source: Source): boolean {
  return !source.failed && (source.version === 0 || isComing(source))
}

/** This peer's distance from the author, or 0 where no source that follows the author vouches for the held record. */
export function distanceOf(slot: WantListEntry): number {
  let nearest = 0
  for (const { distance, sequence, failed, link } of slot.sources) {
    // An announcement shows up a holder that keeps news back.
    const isCurrent = distance === 1 || slot.announced <= heldSequence(slot)
    const vouches =
      !failed && !link.passing && isCurrent && distance > 0 && sequence > 0 && sequence <= heldSequence(slot)
    if (vouches && (nearest === 0 || distance < nearest)) nearest = distance
  }
  return nearest === 0 ? 0 : nearest + 1
}

export function distanceToOffer(slot: WantListEntry): number {
  return slot.distance > MAX_DISTANCE ? 0 : slot.distance
}

/** Ratings mean the same under any model. A fragment's arithmetic does not. */
export function isUsable(record: SignedRecord, model: Model): boolean {
  return record.kind === 'statement' ? !record.withheld : sameModel(record, model)
}
