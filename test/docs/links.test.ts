import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

const root = new URL('../../', import.meta.url)
const pagesIn = (folder) =>
  readdirSync(new URL(folder, root), { recursive: true })
    .filter((path) => path.endsWith('.md'))
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
const pages = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...pagesIn('docs'), ...pagesIn('protocols')]
const proseOf = (url) => readFileSync(url, 'utf8').replace(/^```.*?^```/gms, '')

function anchorsOf(url) {
  const headings = proseOf(url).match(/(?<=^#+ ).*/gm) ?? []
  return headings.map(
    (heading) =>
      `#${heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  )
}

function linksOf(page) {
  const url = new URL(page, root)
  return Array.from(proseOf(url).matchAll(/\]\(([^):]+)\)/g), ([, target]) => new URL(target, url))
}

test.each(pages)('each link in %s leads somewhere', (page) => {
  const broken = linksOf(page).filter((url) => !existsSync(url) || (url.hash && !anchorsOf(url).includes(url.hash)))
  expect(broken.map(String)).toEqual([])
})

test('each page is linked from another', () => {
  const linked = new Set(pages.flatMap(linksOf).map(({ pathname }) => pathname))
  expect(pages.filter((page) => !linked.has(new URL(page, root).pathname))).toEqual(['README.md'])
})
