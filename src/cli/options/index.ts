export { addOutputOptions, type OutputFlags, outputFormatOf } from './output.js'
export { addReadOptions, type ReadFlags, readOptionsOf, sideFileOptionsOf } from './reading.js'
export {
  numberParser,
  parseCount,
  parseDamping,
  parseDuration,
  parseFraction,
  parseIdsOption,
  parseNonNegative,
  parseNumber,
  parsePositive,
  parsePositiveCount,
} from './values.js'
