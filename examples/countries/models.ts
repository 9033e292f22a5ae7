import { model, t } from 'stagekit';

export class Continent extends model(
  'Continent',
  {
    name: t.string({ minLength: 1 }).unique(),
    countries: t.inverse(() => Country, 'continent'),
  },
  { label: 'name' },
) {}

export class Language extends model(
  'Language',
  {
    name: t.string({ minLength: 1 }),
    nativeName: t.string(),
    rightToLeft: t.boolean().default(false),
    countries: t.inverse(() => Country, 'languages'),
  },
  { label: 'name' },
) {}

export class Country extends model(
  'Country',
  {
    name: t.string({ minLength: 1 }).unique(),
    nativeName: t.string(),
    capital: t
      .object({ name: t.string({ minLength: 1 }), population: t.int({ min: 0 }).optional() })
      .optional(),
    continent: t.ref(() => Continent),
    languages: t.refs(() => Language),
    currencies: t.array(t.string({ pattern: /^[A-Z]{3}$/ })),
    callingCodes: t.array(t.int({ min: 1 })),
  },
  { label: 'name' },
) {}
