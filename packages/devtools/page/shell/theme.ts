import { Store } from '../session/store.js';

type Theme = 'light' | 'dark';

const KEY = 'stagekit-theme';
const system = matchMedia('(prefers-color-scheme: dark)');

export const theme = new Store<Theme>('light');

/** Shows the theme that was chosen, or else the system's. */
export function applyTheme(): void {
  const isDark = (localStorage.getItem(KEY) ?? (system.matches && 'dark')) === 'dark';
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  theme.set(isDark ? 'dark' : 'light');
  system.onchange = applyTheme;
}

export function toggleTheme(): void {
  localStorage.setItem(KEY, theme.value === 'dark' ? 'light' : 'dark');
  applyTheme();
}
