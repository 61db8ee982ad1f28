/** A path, `-` for standard input, or the bytes themselves. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array>

export const INPUT_FORMATS = [
  'table',
  'json',
  'adjacency',
  'matrix',
  'graphml',
  'gexf',
  'gml',
  'dot',
  'pajek',
  'lgl',
  'metis',
] as const
export const DATE_ORDERS = ['dmy', 'mdy'] as const
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'excel'] as const

export type TimeUnit = (typeof TIME_UNITS)[number]

/** A column's name in the header, its position from 1, or `none` to leave it out. */
export type ColumnChoice = string

/** How to read a file. Whatever is left out is found from the file. */
export interface ReadOptions {
  inputFormat?: (typeof INPUT_FORMATS)[number]
  /** One character. A space stands for any run of spaces and tabs. */
  delimiter?: string
  /** Whether the first row names the columns. */
  header?: boolean
  /** Lines to pass over at the top. */
  skipLines?: number
  /** A WHATWG encoding label, such as `windows-1252`. */
  encoding?: string
  decimal?: '.' | ','
  dateOrder?: (typeof DATE_ORDERS)[number]
  /** What a time counts when it is a bare number. */
  timeUnit?: TimeUnit
  fromColumn?: ColumnChoice
  toColumn?: ColumnChoice
  valueColumn?: ColumnChoice
  timeColumn?: ColumnChoice
  /** Each row also stands for the same rating in the other direction. It overrules what the file says. */
  undirected?: boolean
  /** Keeps the numbers by which a graph file's edges refer to its nodes, in place of the nodes' names. */
  keepIds?: boolean
  /** Subtracted from each rating's value, such as 3 for one to five stars. */
  neutral?: number
  /** Hears of what was read in a way that the user may not expect. */
  onNotice?: (message: string) => void
  /** `totalBytes` is unknown for a pipe. The last call has `done` set, also after an error. */
  onProgress?: (progress: ReadProgress) => void
}

export interface ReadProgress {
  readBytes: number
  totalBytes: number | undefined
  done: boolean
}
