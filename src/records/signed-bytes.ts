import { allocate, concat, utf8Length, writeUtf8 } from '#platform/util/bytes'
import { createSha256, sha256 } from '#platform/util/crypto'
import type { RecordKey, RecordKind } from './record.js'

type SignedKey = Omit<RecordKey, 'kind'> & { readonly kind: RecordKind | 'entries' }
type KeyRole = 'move' | 'consent' | 'retirement'

// Everything that trustmesh signs is built here. Each use of the key has its own domain, so that a signature
// made for one cannot pass for another, or for one of libp2p's.
const DOMAINS: Record<SignedKey['kind'] | 'invitation' | KeyRole, string> = {
  statement: 'trustmesh/statement/1',
  fragment: 'trustmesh/fragment/1',
  entries: 'trustmesh/entries/1',
  invitation: 'trustmesh/invitation/1',
  move: 'trustmesh/move/1',
  consent: 'trustmesh/move-consent/1',
  retirement: 'trustmesh/retirement/1',
}

/** Each text as its length in two little-endian bytes, then its UTF-8. */
function packTexts(texts: readonly string[]): Uint8Array {
  const packed = allocate(texts.reduce((size, text) => size + 2 + utf8Length(text), 0))
  let end = 0
  for (const text of texts) {
    const size = writeUtf8(packed, text, end + 2)
    packed[end] = size
    packed[end + 1] = size >>> 8
    end += 2 + size
  }
  return packed
}

// A fragment's values change far more often than its subjects, which are most of its bytes.
const subjectDigests = new WeakMap<readonly string[], Uint8Array>()
const MIN_SUBJECTS_TO_CACHE = 32
/** A list that repeats one long name is short on the wire, and would be 64 MiB if packed whole. */
const SUBJECTS_PER_PIECE = 1024

function digestSubjects(subjects: readonly string[], isFragment: boolean): Uint8Array {
  if (subjects.length < (isFragment ? MIN_SUBJECTS_TO_CACHE : SUBJECTS_PER_PIECE)) return sha256(packTexts(subjects))
  const known = subjectDigests.get(subjects)
  if (known) return known
  const hash = createSha256()
  for (let first = 0; first < subjects.length; first += SUBJECTS_PER_PIECE) {
    hash.update(packTexts(subjects.slice(first, first + SUBJECTS_PER_PIECE)))
  }
  const digest = hash.digest()
  subjectDigests.set(subjects, digest)
  return digest
}

export function recordBytesToSign(key: SignedKey, subjects: readonly string[], body: Uint8Array): Uint8Array {
  return concat([
    packTexts([DOMAINS[key.kind], key.author, key.topic]),
    digestSubjects(subjects, key.kind === 'fragment'),
    sha256(body),
  ])
}

/** @param content An invitation's key and body. */
export function invitationBytesToSign(content: Uint8Array): Uint8Array {
  return concat([packTexts([DOMAINS.invitation]), content])
}

/** @param ids The old key's id, and for a move its successor's. */
export function keyBytesToSign(role: KeyRole, ...ids: string[]): Uint8Array {
  return packTexts([DOMAINS[role], ...ids])
}
