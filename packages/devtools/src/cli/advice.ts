// The library's messages advise what a program would write. These give the flag or the command.

const OPTION =
  /\{ (encoding|delimiter|sheet|model|key|headerRow|dateOrder|decimal|ignore): \[?(?:'(.*?)'|"(.*?)"|(\d+))\]? \}/g;
const REF = /\{ refs: \{ '(.*?)': (?:'(.*?)'|null) \} \}/g;

const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/Raise limits\.(\w+)(?:, from 'stagekit\/backup',)? if/g, 'Raise it with --max $1=<number> if'],
  [
    /Give migrations to Stage\.open\(.*\)\./g,
    'Migrations go in a list that the models module exports as "migrations".',
  ],
  [
    /Merge or delete them with the models that are stored, and then migrate\./g,
    'Run `stagekit branch merge` or `stagekit branch delete` for each, and then migrate.',
  ],
  [/Give onConflict: .* a function\./g, 'Choose a side with --keep branch or --keep main.'],
  [/Use restore, not import\./g, 'Use `stagekit restore`.'],
  [/or give (sqlite|postgres)\(\) a longer timeout/g, 'and run the command again'],
  [/,? and (open it )?without readOnly/g, ''],
  [
    /A stage's next commit\(\) or pull\(\) finds out\. Look .*? again\./g,
    'Look in `stagekit log` before you run the command again.',
  ],
  [/(?<=, )open the stage, and then create/g, 'run `stagekit migrate`, and then create'],
  [/Open the stage again, which migrates it\./g, 'Run `stagekit migrate`.'],
  [/open the stage again/g, 'run the command again'],
  [/ Share one pool among the back repos/g, ' Close some, and try again'],
  [
    /(\S+\.(?:json|xlsx|zip|csv)) is not a SQLite database\. Check the path/g,
    '$1 is not a database. Read it with `stagekit restore` or `stagekit import`',
  ],
];

/** Text as one argument of a shell. */
export function argument(text: string): string {
  return /^[\w.,=/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A message of the library, for someone at a command line. */
export function withFlags(message: string): string {
  return PHRASES.reduce((text, [phrase, advice]) => text.replace(phrase, advice), message)
    .replace(
      /^In (?:importFile|inferModels|restore|codeFile), (\w+) is/,
      (_, name) => `${flagOf(name)} is`,
    )
    .replace(REF, (_, column: string, table = '') => `--ref ${argument(`${column}=${table}`)}`)
    .replace(OPTION, (_, name: string, single?: string, double?: string, digits?: string) => {
      const value = single ?? double ?? digits ?? '';
      return `${flagOf(name)} ${name === 'decimal' ? `'${value}'` : argument(value)}`;
    })
    .replace(
      /\b[Tt]he option "?(encoding|delimiter|sheet|model|key|headerRow|dateOrder|decimal|ignore)\b"?(?: of \w+(?:\(\))?)?/g,
      (_, name: string) => flagOf(name),
    );
}
