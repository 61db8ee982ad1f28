// For `--import`: each SIGUSR2 puts the process's clock 20 days ahead, or right again, and then says so.
import { shiftDate } from './shifted-time.js'

let stepMs = -20 * 86_400_000
process.on('SIGUSR2', () => {
  stepMs = -stepMs
  shiftDate(stepMs)
  console.error(stepMs > 0 ? 'The clock is ahead' : 'The clock is right')
})
