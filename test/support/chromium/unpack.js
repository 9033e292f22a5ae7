// Unpacks the browser into the temporary folder, with the libraries and the font that a bare
// system lacks.
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflate } from '@sparticuz/chromium';

for (const name of ['chromium.br', 'swiftshader.tar.br', 'al2023.tar.br', 'fonts.tar.br']) {
  await inflate(join('node_modules/@sparticuz/chromium/bin', name));
}
writeFileSync(
  join(tmpdir(), 'fonts.conf'),
  `<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir prefix="relative">fonts</dir>
</fontconfig>`,
);
