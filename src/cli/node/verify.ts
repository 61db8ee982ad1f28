import type { Command } from 'commander'
import { TrustmeshError } from '../../errors.js'
import { resolveDataFolder } from '../../node/folder.js'
import type { Nickname } from '../../store/nicknames.js'
import { parseDamping, parseIdsOption, parseNonNegative } from '../options/index.js'
import { notice, printFields, printJson } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, formatTime, type NodeFlags, nodeCommand } from './shared.js'

type VerifyFlags = NodeFlags & { pretrust: Map<string, number>; subject?: string; damping?: number; mu?: number }

/** A running daemon has the store open, so it is asked first. */
async function findNicknames(flags: NodeFlags): Promise<Nickname[]> {
  const { readNicknames } = await import('../../node/nicknames.js')
  try {
    return (await ask(flags, 'GET /v1/names')).names
  } catch (error) {
    if (!(error instanceof TrustmeshError) || error.code !== 'NOT_RUNNING') throw error
    return readNicknames(resolveDataFolder(flags.dir))
  }
}

async function verify(file: string, flags: VerifyFlags): Promise<void> {
  const [{ readText }, { isPeerId }, { MAX_PROOF_BYTES }, { verifyProof }] = await Promise.all([
    import('../../formats/text.js'),
    import('../../records/identity.js'),
    import('../../records/proof.js'),
    import('../../records/proof-verify.js'),
  ])
  const text = await readText(file, MAX_PROOF_BYTES)
  // With peer ids alone, nothing but the file is read.
  const given = [...flags.pretrust.keys(), ...(flags.subject === undefined ? [] : [flags.subject])]
  const names = new Names(flags.names === false || given.every(isPeerId) ? [] : await findNicknames(flags))
  const pretrust = (await names.hubsOf(flags)) as Record<string, number>
  const { topic, damping, mu } = flags
  const subject = flags.subject === undefined ? undefined : names.subjectOf(flags.subject)
  const result = verifyProof(text, { pretrust, subject, topic, damping, mu })
  if (flags.json) printJson(result)
  else {
    const { expiresAt, ...fields } = result
    const expires = expiresAt === null ? undefined : formatTime(expiresAt)
    printFields({ ...fields, subject: names.long(result.subject), expires }, 'table')
  }
  if (result.atLeast === 0) notice('The proof is valid, but none of its ratings lead from these hubs to the subject.')
}

export function addVerifyCommand(program: Command): void {
  nodeCommand(program, {
    name: 'verify',
    summary: 'check a proof, with no daemon and no network',
    details:
      "It prints a lower bound on the subject's score from your hubs, and fails if the proof is invalid. " +
      'A proof cannot show distrust, nor ratings that were withdrawn since.',
    topic: 'refuse a proof in any other topic',
    names: true,
    examples: ['verify alice.proof --pretrust 12D3KooW...', 'verify - --pretrust hub --subject alice --json'],
  })
    .argument('<file>', 'what "trustmesh prove" printed; - for standard input')
    .requiredOption('--pretrust <ids>', 'the hubs that you trust: id or id=weight, separated by commas', parseIdsOption)
    .option('--subject <subject>', 'refuse a proof about any other subject')
    .option('--damping <c>', 'the chance of following a rating (default: 0.85)', parseDamping)
    .option('--mu <n>', 'above 0, use the two-stage model (default: 0)', parseNonNegative)
    .action(verify)
}
