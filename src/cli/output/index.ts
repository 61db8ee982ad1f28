export { type ProgressBar, progressBar } from './progress.js'
export { formatBound, printResult } from './result.js'
export { type Column, formatNumber, type OutputFormat, printFields, printRows } from './rows.js'
export { notice, printJson, printLine, printText, warn } from './streams.js'
