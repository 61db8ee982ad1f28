import { join } from 'node:path'
import { API, SymbolFlags } from 'typescript/sync'
import { onTestFinished } from 'vitest'

/** What the compiler knows of each entry point of a built package. It can be asked until the test ends. */
export function readDeclarations(folder, manifest) {
  const api = new API({ cwd: folder })
  onTestFinished(() => api.close())
  const config = join(folder, 'tsconfig.json')
  const entries = Object.entries(manifest.exports).filter(([, { types }]) => types)
  const files = entries.map(([, { types }]) => join(folder, types))
  const { strict, target, lib, module, types } = api.parseConfigFile(config).options
  const { checker } = api.createProgram(files, { strict, target, lib, module, types }).getProject()
  const entryPoints = entries.map(([path], index) => ({
    specifier: manifest.name + path.slice(1),
    exports: checker.getExportsOfModule(checker.getSymbolOfSourceFile(files[index])).map((symbol) => ({
      name: symbol.name,
      symbol: symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    })),
  }))
  return { checker, entryPoints }
}
