// The data is from countries-list (https://github.com/annexare/Countries), under the MIT licence.
import { continents, countries, languages } from 'countries-list';
import type { Stage } from 'stagekit';
import type * as models from './models.js';
import { Continent, Country, Language } from './models.js';

/** Stages the world's continents, languages and countries, each with its code as its id. */
export function seed(stage: Stage<typeof models>): void {
  stage.batch(() => {
    for (const [id, name] of Object.entries(continents)) stage.add(new Continent({ id, name }));

    for (const [id, { name, native, rtl }] of Object.entries(languages)) {
      stage.add(new Language({ id, name, nativeName: native, rightToLeft: Boolean(rtl) }));
    }

    for (const [id, country] of Object.entries(countries)) {
      stage.add(
        new Country({
          id,
          name: country.name,
          nativeName: country.native,
          capital: country.capital ? { name: country.capital } : null,
          continent: Continent.ref(country.continent),
          languages: country.languages.map((code) => Language.ref(code)),
          currencies: country.currency,
          callingCodes: country.phone,
        }),
      );
    }
  });
}
