import { model, Stage, t } from '@stagekit/core';

export class Hello extends model('Hello', { text: t.string({ minLength: 1 }) }) {}

export class Country extends model('Country', {
  name: t.string(),
  hello: t.ref(() => Hello).optional(),
  alternates: t.refs(() => Hello),
  founded: t.date().optional(),
  extra: t.json().optional(),
}) {}

export const emptyStage = () => Stage.open({ Country, Hello });

export async function france() {
  const stage = await emptyStage();
  stage.add(
    new Country({ id: 'fr', name: 'France', hello: new Hello({ id: 'h1', text: 'Bonjour' }) }),
  );
  return stage;
}

export const IMPORTS = "import { Country, Hello } from './models.js';\n";

/** A backup whose items start on line 3. */
export const moduleOf = (items) => `${IMPORTS}export default () => [\n${items}\n];\n`;

export const FRANCE = `${IMPORTS}
export default () => [
  new Country({ id: 'fr', name: 'France', hello: Hello.ref('h1') }),
  new Hello({ id: 'h1', text: 'Bonjour' }),
];
`;
