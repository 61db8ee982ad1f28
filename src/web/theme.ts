import { computed, signal } from '@preact/signals'
import { stored } from './stored.js'

const systemIsDark = matchMedia('(prefers-color-scheme: dark)')
const systemTheme = signal(systemIsDark.matches ? 'dark' : 'light')
systemIsDark.addEventListener('change', ({ matches }) => {
  systemTheme.value = matches ? 'dark' : 'light'
})
const chosenTheme = stored('trustmesh-theme')

export const theme = computed(() => chosenTheme.value ?? systemTheme.value)
theme.subscribe((name) => document.documentElement.setAttribute('data-theme', name))

/** Switching to the system's theme means following the system again. */
export function switchTheme(): void {
  const other = theme.value === 'dark' ? 'light' : 'dark'
  chosenTheme.value = other === systemTheme.value ? undefined : other
}
