// Unpacks the browser into the temporary folder, with the libraries and the font that a bare
// system lacks.
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import chromium from '@sparticuz/chromium';

// The package unpacks its libraries only where it takes itself to be on Lambda.
process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs20.x';
await chromium.executablePath();
writeFileSync(
  join(tmpdir(), 'fonts.conf'),
  `<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir prefix="relative">fonts</dir>
</fontconfig>`,
);
