import type { Command } from 'commander'
import { outputFormatOf } from '../options/index.js'
import { formatBound, notice, printFields } from '../output/index.js'
import { ALL_FORMATS, addViewOptions, ask, nodeCommand, type ViewFlags, viewOf } from './shared.js'

export function addScoreCommand(program: Command): void {
  const command = nodeCommand(program, {
    name: 'score',
    summary: "show one subject's score and standing",
    details: 'An unknown subject gets zeros.',
    formats: ALL_FORMATS,
    examples: ['score 12D3KooW...', 'score alice --view global --json'],
  })
  addViewOptions(command)
    .argument('<subject>', 'a peer id, or any text that has been rated')
    .action(async (subject: string, flags: ViewFlags) => {
      const { scores, errorBound, converged } = await ask(flags, 'POST /v1/scores', {
        body: { ...viewOf(flags), subjects: [subject] },
      })
      const [entry] = scores
      const format = outputFormatOf(flags)
      printFields(
        { ...entry, errorBound: format === 'table' ? formatBound(errorBound) : errorBound, converged },
        format,
      )
      if (format !== 'table') return
      if (entry.score === 0 && entry.distrust === 0)
        notice('No one who is trusted in this view has rated that subject.')
      if (!converged) notice('The view is incomplete. "trustmesh status" says why.')
    })
}
