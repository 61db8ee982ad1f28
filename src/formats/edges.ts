import { GraphBuilder } from '../graph/builder.js'
import type { Graph } from '../graph/graph.js'
import type { Edge } from '../graph/rating.js'
import { toSubject } from '../graph/subject.js'
import { checkHeldRows } from './limits.js'
import type { ReadOptions, Source } from './options.js'
import { FROM, type Interner, type PlainRowSink, type Row, TO } from './row.js'
import { RatingScale } from './scale.js'
import { inFile, nameOf, noticeRepeats, scanPieces, scanRows } from './scan.js'
import { EDGES } from './schemas.js'

/** One row of a file. */
export interface FileEdge extends Edge {
  value: number
  line: number
}

/** Streams a file of ratings into a graph. Repeated pairs are added up, and times are not read. */
export async function readGraph(source: Source, options: ReadOptions = {}): Promise<Graph> {
  const builder = new GraphBuilder()
  let undirected = false
  const scale = new RatingScale(options)
  const addReverse = (from: number, to: number, value: number): void => {
    undirected = true
    if (from !== to) builder.add(to, from, value)
  }
  const add = (from: number, to: number, value: number, isMutual: boolean): void => {
    builder.add(from, to, value)
    if (isMutual) addReverse(from, to, value)
  }
  const onRow = (row: Row): void => {
    const from = row.intern(FROM, builder)
    if (row.has(TO)) add(from, row.intern(TO, builder), scale.ratingOf(row.value()), row.isMutual)
  }
  const plainSinkFor = (isMutual: boolean): PlainRowSink =>
    isMutual
      ? (from, to, value) => add(builder.internNumber(from), builder.internNumber(to), scale.ratingOf(value), true)
      : (from, to, value) => builder.add(builder.internNumber(from), builder.internNumber(to), scale.ratingOf(value))
  // A plain row does not say whether it had a value.
  await scanRows(source, EDGES, options, onRow, options.neutral ? undefined : plainSinkFor)
  scale.noticeStars(source)
  try {
    const graph = builder.build()
    if (!undirected) noticeRepeats(builder.repeats, source, options)
    else if (builder.repeats > 0)
      options.onNotice?.(`${nameOf(source)}: Pairs that are listed twice, in either direction, are added up.`)
    return graph
  } catch (error) {
    throw inFile(error, source)
  }
}

/** Keeps one string for each id, however many rows name it. */
class SharedIds implements Interner {
  private readonly ids: string[] = []
  private readonly indexes = new Map<string, number>()
  private readonly byNumber: number[] = []

  of(row: Row, role: typeof FROM | typeof TO): string {
    return this.ids[row.intern(role, this)]
  }

  intern(id: string): number {
    let index = this.indexes.get(id)
    if (index === undefined) {
      // The copy lets go of the piece of the file that the id may be a slice of.
      const subject = Buffer.from(toSubject(id)).toString()
      index = this.ids.push(subject) - 1
      checkHeldRows(index)
      this.indexes.set(subject, index)
    }
    return index
  }

  internNumber(number: number): number {
    this.byNumber[number] ??= this.intern(String(number))
    return this.byNumber[number]
  }
}

async function* edgeBatches(source: Source, options: ReadOptions, areHeld: boolean): AsyncGenerator<FileEdge[], void> {
  const ids = new SharedIds()
  const scale = new RatingScale(options)
  let batch: FileEdge[] = []
  let count = 0
  const onRow = (row: Row): void => {
    if (!row.has(TO)) return
    const edge: FileEdge = {
      from: ids.of(row, FROM),
      to: ids.of(row, TO),
      value: scale.ratingOf(row.value()),
      time: row.time(),
      line: row.line,
    }
    batch.push(edge)
    if (row.isMutual && edge.from !== edge.to) batch.push({ ...edge, from: edge.to, to: edge.from })
    if (areHeld) checkHeldRows(count + batch.length)
  }
  for await (const _ of scanPieces(source, EDGES, options, onRow)) {
    count += batch.length
    if (batch.length > 0) yield batch
    batch = []
  }
  scale.noticeStars(source)
}

/** A file's rows in order, a batch at a time. It holds one batch and the ids, and reads on only when asked. */
export function streamEdges(source: Source, options: ReadOptions = {}): AsyncGenerator<FileEdge[], void> {
  return edgeBatches(source, options, false)
}

/** All of a file's rows in order, with their times. Repeated pairs stay apart. */
export async function readEdges(source: Source, options: ReadOptions = {}): Promise<FileEdge[]> {
  const edges: FileEdge[] = []
  for await (const batch of edgeBatches(source, options, true)) for (const edge of batch) edges.push(edge)
  return edges
}
