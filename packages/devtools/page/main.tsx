import { createRoot } from 'react-dom/client';
import type { Setup } from '../src/shared/protocol.js';
import { startOn } from './session/place.js';
import { guardNavigation } from './session/unsaved.js';
import { Root } from './shell/root.js';
import { applyTheme } from './shell/theme.js';

const setup: Setup = JSON.parse(document.getElementById('setup')?.textContent ?? '');
applyTheme();
startOn(setup.firstBranch);
guardNavigation();
createRoot(document.getElementById('root') as HTMLElement).render(<Root setup={setup} />);
