// Writes a TypeScript program that uses all that a build declares: it passes every argument and option, reads every
// field, and switches exhaustively over every union of strings. Each line is one use, so an error names what broke.
import { SymbolFlags, TypeFlags } from 'typescript/sync'
import { readDeclarations } from '../support/declarations.js'

const PRIMITIVE =
  TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.Null | TypeFlags.Undefined
/** Generic types of the standard library, and how to name what they hold. */
const CONTAINERS = {
  Promise: (type) => `Awaited<${type}>`,
  Array: (type) => `Item<${type}>`,
  ReadonlyArray: (type) => `Item<${type}>`,
  Iterable: (type) => `Item<${type}>`,
  CustomEvent: (type) => `${type}['detail']`,
}
const membersOf = (type) => (type.isUnionType() ? type.getTypes() : [type])
const isOwn = (symbol) => symbol?.declarations.some(({ path }) => !path.includes('node_modules')) ?? false

class ProgramWriter {
  lines = ['type Item<List> = List extends Iterable<infer Each> ? Each : never']

  constructor(checker) {
    this.checker = checker
  }

  /** A use in which the program gives a value (`isInput`) or takes one. `plain` is the type as the program spells it. */
  assign(name, plain, isInput) {
    this.lines.push(
      isInput ? `void ((value: ${plain}): ${name} => value)` : `void ((value: ${name}): ${plain} => value)`,
    )
  }

  /** Uses the type that the expression `name` stands for. `parents` ends the descent into a recursive type. */
  use(name, type, isInput, parents = []) {
    if (parents.includes(type.id)) return
    const members = membersOf(type)
    const primitives = members.filter(({ flags }) => flags & PRIMITIVE)
    const objects = members.filter((member) => !primitives.includes(member))
    const texts = primitives.map((member) => this.checker.typeToString(member))
    if (!isInput && objects.length === 0 && primitives.some((member) => member.isStringLiteralType())) {
      const cases = texts.map((text) => `case ${text}:`).join(' ')
      this.lines.push(
        `void ((value: ${name}) => { switch (value) { ${cases} return; default: value satisfies never } })`,
      )
    } else if (texts.length > 0 && (isInput || objects.length === 0)) this.assign(name, texts.join(' | '), isInput)
    if (objects.length === 1) {
      // Where the program only gives values, the type may gain more forms.
      const object = texts.length > 0 ? `Exclude<${name}, ${texts.join(' | ')}>` : name
      this.useObject(object, objects[0], isInput, [...parents, type.id])
    } else if (isInput) for (const object of objects) this.useStandard(name, object, true)
  }

  /** Uses a type such as `ReadonlyMap<string, number>`, which a program can spell with no import. */
  useStandard(name, type, isInput) {
    const text = this.checker.typeToString(type)
    const rest = text.replace(
      /\b(Readonly(Map|Set)?|Map|Set|Record|Iterable|\w+Array|ArrayBuffer\w*|AbortSignal)\b/g,
      '',
    )
    if (!/[A-Z]|\.\.\./.test(rest)) this.assign(name, text, isInput)
  }

  useObject(name, type, isInput, parents) {
    const { checker } = this
    const container = CONTAINERS[type.getSymbol()?.name]
    if (container && type.isTypeReference()) {
      this.assign(name, `${type.getSymbol().name}<any>`, isInput)
      return this.use(container(name), checker.getTypeArguments(type)[0], isInput, parents)
    }
    const [signature] = type.getCallSignatures()
    if (signature) return this.useFunction(`Parameters<${name}>`, `ReturnType<${name}>`, signature, isInput, parents)
    const all = type.getProperties().filter((symbol) => /^\w[\w:-]*$/.test(symbol.name) && !isPrivate(symbol))
    if (!all.some(isOwn) && !isOwn(type.getSymbol())) return this.useStandard(name, type, isInput)
    if (isInput) {
      const required = all.filter(({ flags }) => !(flags & SymbolFlags.Optional))
      // A program gets an object with methods, such as the service, from the library, which may give it more.
      if (required.some(({ flags }) => flags & SymbolFlags.Method)) return
      const keys = required.map((symbol) => `'${symbol.name}'`).join(' | ') || 'never'
      this.assign(name, `Pick<${name}, ${keys}>`, true)
    }
    for (const symbol of all) {
      const member = `${name}['${symbol.name}']`
      if (isOwn(symbol) || symbol.declarations.length === 0)
        this.use(member, checker.getTypeOfSymbol(symbol), isInput, parents)
      else this.lines.push(`void ((value: ${member}) => value)`)
    }
  }

  useFunction(parameters, result, signature, isCallback, parents) {
    const types = signature.getParameters().map((symbol) => this.checker.getTypeOfSymbol(symbol))
    if (signature.hasRestParameter) return
    if (!isCallback) {
      const required = signature
        .getParameters()
        .filter(({ valueDeclaration }) => !valueDeclaration.resolve().questionToken)
      this.assign(parameters, `[${required.map((_, index) => `${parameters}[${index}]`).join(', ')}]`, true)
    }
    for (const [index, type] of types.entries()) this.use(`${parameters}[${index}]`, type, !isCallback, parents)
    this.use(result, signature.getReturnType(), isCallback, parents)
  }
}

function isPrivate({ valueDeclaration }) {
  return /^\s*(private|protected) /.test(valueDeclaration?.resolve()?.getText() ?? '')
}

export function writeProgram({ folder, manifest }) {
  const { checker, entryPoints } = readDeclarations(folder, manifest)
  const writer = new ProgramWriter(checker)
  for (const [index, { specifier, exports }] of entryPoints.entries()) {
    writer.lines.push(`import * as entry${index} from '${specifier}'`)
    for (const { name, symbol } of exports) {
      const path = `entry${index}.${name}`
      writer.lines.push(symbol.flags & SymbolFlags.Value ? `void ${path}` : `void ((value: ${path}) => value)`)
      if (symbol.flags & SymbolFlags.Class) {
        const [signature] = checker.getTypeOfSymbol(symbol).getConstructSignatures()
        writer.useFunction(`ConstructorParameters<typeof ${path}>`, path, signature, false, [])
      } else if (symbol.flags & SymbolFlags.Value)
        writer.use(`(typeof ${path})`, checker.getTypeOfSymbol(symbol), false)
      // A program gives options, so their fields may come to accept more. Any other type it may also read.
      else writer.use(path, checker.getDeclaredTypeOfSymbol(symbol), /(Options|Init|Components)$/.test(name))
    }
  }
  return [...new Set(writer.lines)]
}
