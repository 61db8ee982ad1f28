// The inner loops of the `auto` solver and its verification, in AssemblyScript. src/rank/solvers/kernel.ts is their only caller.
// `npm run build` compiles them to src/rank/solvers/generated/ whenever a file in this folder has changed.
export {
  chunkTargets,
  chunkValues,
  coreEnd,
  coreStart,
  countChunk,
  fillChunk,
  offsets,
  placeRows,
  reserveEntries,
  reserveRows,
  scales,
} from './layout'
export { bytesReserved, CHUNK, DEPTH } from './memory'
export { addInflowChunk, checked, reserveResidual, sizeWithout, source, subtractOwn, sumOf, sums } from './residual'
export { mostEntries, scaleChunk, unusual } from './scales'
export { keys, reserveKeys, sortKeys } from './sort'
export {
  begin,
  change,
  exchange,
  finish,
  mass,
  measure,
  mix,
  mixture,
  products,
  reserveVectors,
  sweep,
  unit,
} from './sweeps'
