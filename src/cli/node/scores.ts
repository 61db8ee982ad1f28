import type { Command } from 'commander'
import { outputFormatOf, parseCount } from '../options/index.js'
import { notice, printResult } from '../output/index.js'
import { noteAge } from './age.js'
import { noteMembership } from './membership.js'
import { Names } from './nicknames.js'
import { ALL_FORMATS, addViewOptions, ask, isLocal, nodeCommand, type ViewFlags } from './shared.js'

/** Says why a view is empty or incomplete. `status` knows the configured views only. */
async function explainGap(flags: ViewFlags, names: Names): Promise<void> {
  if (flags.pretrust) return
  if (isLocal(flags))
    notice("The local view's bound magnifies its boundary's, and counts each statement that was not to be had.")
  const { topics } = await ask(flags, 'GET /v1/status', { query: { topic: flags.topic ?? 'default' } })
  const [largest, ...others] = topics[0]?.[flags.view === 'global' ? 'global' : 'personal'].gaps ?? []
  if (largest) notice(names.inSentence(largest.message))
  if (others.length > 0) notice('"trustmesh status" lists the other causes.')
}

export function addScoresCommand(program: Command): void {
  const command = nodeCommand(program, {
    name: 'scores',
    summary: 'rank all known subjects, best first',
    details: "The score is a subject's share of all trust. The standing, from -1 to 1, also counts distrust.",
    formats: ALL_FORMATS,
    names: true,
    examples: [
      'scores --top 20',
      'scores --view global --json',
      'scores --view local --radius 3',
      'scores --pretrust 12D3KooWA...=3,12D3KooWB...',
    ],
  })
  addViewOptions(command)
    .option('--top <count>', 'show only so many', parseCount)
    .option('--offset <count>', 'skip so many of the best first', parseCount)
    .action(async (flags: ViewFlags & { top?: number; offset?: number }) => {
      const names = await Names.load(flags)
      const result = await ask(flags, 'POST /v1/scores', {
        body: { ...(await names.viewOf(flags)), top: flags.top, offset: flags.offset },
      })
      const format = outputFormatOf(flags)
      printResult(
        result,
        format,
        names.column(result.scores, ({ id }) => id, format),
      )
      await noteMembership(result.stale, flags)
      if (result.stale) return
      if (format === 'table') noteAge(result.syncedAt)
      if (format === 'table' && (!result.converged || (result.total ?? 0) <= 1)) await explainGap(flags, names)
    })
}
