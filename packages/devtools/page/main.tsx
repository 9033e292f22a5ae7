import { createRoot } from 'react-dom/client';
import type { Setup } from '../src/shared/protocol.js';
import { startOn } from './session/place.js';
import { guardNavigation } from './session/unsaved.js';
import { restoreEdits } from './shell/carried-edits.js';
import { guardUnload } from './shell/held-work.js';
import { Root } from './shell/root.js';
import { applyTheme } from './shell/theme.js';

const setup: Setup = JSON.parse(document.getElementById('setup')?.textContent ?? '');
applyTheme();
startOn(setup.firstBranch);
guardNavigation();
await restoreEdits(setup);
guardUnload();
createRoot(document.getElementById('root') as HTMLElement).render(<Root setup={setup} />);
