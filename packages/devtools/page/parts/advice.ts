// The library's messages advise a programmer. On the page, the same advice names a control.

/** The controls of an upload, by the option that each one sets. */
export const SETTING_NAMES = {
  encoding: 'Encoding',
  decimal: 'Decimal sign',
  delimiter: 'Delimiter',
  dateOrder: 'Date order',
  model: 'Into model',
  key: 'Match by',
  sheet: 'Sheet',
  headerRow: 'Header row',
  ignore: 'Leave out',
} as const;

export type SettingName = keyof typeof SETTING_NAMES;

const OPTION = new RegExp(
  `(?:\\b(Give|give|pass|as in|with) )?\\{ (${Object.keys(SETTING_NAMES).join('|')}): ` +
    `\\[?(?:'(.*?)'|"(.*?)"|(\\d+))\\]? \\}`,
  'g',
);
const VERBS: Readonly<Record<string, string>> = {
  Give: 'Set ',
  'as in': 'by setting ',
  with: 'by setting ',
};

const CALLS: readonly (readonly [advice: RegExp, onThePage: string])[] = [
  [/(?:Pass|Give) onConflict: .*$/, 'Choose what to keep in each, and press Resolve.'],
  [/Call checkout\(\)\.|Pull first\./, 'Reload the page.'],
  [/Load the version that matches them\./, 'Press Reload, which keeps your staged edits.'],
  [/, or give the field \{ onDelete: '\w+' \}/, ''],
  [/^expected a Date, got .*/, 'expected a date such as 2026-12-21, or 2026-12-21 14:30'],
  [/: expected a Date, got /, ': expected a date such as 2026-12-21 14:30, got '],
];

/** A message of the library, with its advice in the words of the page. */
export function withControls(message: string): string {
  const named = message.replace(
    OPTION,
    (_, verb = '', name: SettingName, single?: string, double?: string, digits?: string) =>
      `${VERBS[verb] ?? 'set '}${SETTING_NAMES[name]} to ${digits ?? `“${single ?? double}”`}`,
  );
  return CALLS.reduce((text, [advice, onThePage]) => text.replace(advice, onThePage), named);
}
