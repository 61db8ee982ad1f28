import type { Command } from 'commander'
import type { KeyChange } from '../../service/results.js'
import { outputFormatOf } from '../options/index.js'
import { formatBound, notice, printFields, printLine } from '../output/index.js'
import { noteAge } from './age.js'
import { describeKeyChange } from './key-change.js'
import { noteMembership } from './membership.js'
import { Names } from './nicknames.js'
import { ALL_FORMATS, addViewOptions, ask, isLocal, nodeCommand, type ViewFlags } from './shared.js'

export function addScoreCommand(program: Command): void {
  const command = nodeCommand(program, {
    name: 'score',
    summary: "show one subject's score and standing",
    details: 'An unknown subject gets zeros.',
    formats: ALL_FORMATS,
    names: true,
    examples: ['score 12D3KooW...', 'score alice --view global --json', 'score alice --ask'],
  })
  addViewOptions(command)
    .argument('<subject>', 'a peer id, a nickname, or any text that has been rated')
    .option('--ask', 'ask the hubs for the global score, which shows them the subject')
    .action(async (subject: string, flags: ViewFlags & { ask?: boolean }) => {
      const names = await Names.load(flags)
      const { scores, errorBound, converged, stale, syncedAt, askedHubs } = await ask(flags, 'POST /v1/scores', {
        body: { ...(await names.viewOf(flags)), subjects: [names.subjectOf(subject)], ask: flags.ask },
      })
      const [entry] = scores
      const format = outputFormatOf(flags)
      await noteMembership(stale, flags)
      if (format === 'json') return printFields({ ...entry, errorBound, converged, stale, syncedAt, askedHubs }, format)
      const { id, score, distrust, standing } = entry
      const values = { score, distrust, standing }
      if (format !== 'table') return printFields({ id, ...values, errorBound, converged }, format)
      printFields({ id, name: names.nameOf(id), ...values, errorBound: formatBound(errorBound), converged }, format)
      const change = describeKeyChange(entry as KeyChange, names)
      if (change) printLine(change)
      noteAge(syncedAt)
      if (isLocal(flags)) return
      if (entry.score === 0 && entry.distrust === 0 && !change)
        notice('No one who is trusted in this view has rated that subject.')
      if (!converged) notice('The view is incomplete. "trustmesh status" says why.')
    })
}
