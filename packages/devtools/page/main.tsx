import { PlugIcon } from '@primer/octicons-react';
import { createRoot } from 'react-dom/client';
import { Button } from './parts/button.js';
import { Empty } from './parts/empty.js';
import { messageOf } from './parts/toasts.js';
import { openSession, SessionContext } from './session/session.js';
import { guardNavigation } from './session/unsaved.js';
import { App } from './shell/app.js';
import { applyTheme } from './shell/theme.js';

applyTheme();
guardNavigation();
const root = createRoot(document.getElementById('root') as HTMLElement);
try {
  const session = await openSession(
    JSON.parse(document.getElementById('setup')?.textContent ?? ''),
  );
  root.render(
    <SessionContext value={session}>
      <App />
    </SessionContext>,
  );
} catch (error) {
  root.render(
    <Empty icon={PlugIcon} title="The stage cannot be opened" text={messageOf(error)}>
      <Button onClick={() => location.reload()}>Try again</Button>
    </Empty>,
  );
}
