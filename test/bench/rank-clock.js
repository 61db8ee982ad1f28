// On a busy machine the wall clock mostly measures other programs. `--cpu` counts this process's time on all threads.
export const countsCpu = process.argv.includes('--cpu')

if (countsCpu) {
  performance.now = () => {
    const { user, system } = process.cpuUsage()
    return (user + system) / 1000
  }
}
