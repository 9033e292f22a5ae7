import { model, t } from 'stagekit';

/** The models of a build. The second adds a field. */
export function modelsOf(build: number) {
  const Entry = model('Entry', {
    owner: t.string().default('ann'),
    isBanned: t.boolean().default(false),
    ...(build > 1 && { colour: t.string().default('grey') }),
  });
  const Tally = model('Tally', { count: t.int().merge('sum'), label: t.string().default('') });
  return { Entry, Tally };
}
