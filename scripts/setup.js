import { setUp } from './lib/install.js';

try {
  setUp();
} catch (error) {
  // The message ends with the installer's output, which a stack would push out of sight.
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
