import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { autoCommit, Stage, undoStack } from 'stagekit';
import { http } from 'stagekit/http';
import { StageProvider } from 'stagekit/react';
import * as models from '../models.js';

import { PackingList } from './packing-list.js';
import { Toolbar } from './toolbar.js';

const backRepo = http(location.origin);
const stage = await Stage.open(models, { backRepo, live: true });
const saving = autoCommit(stage);
// This stage has no `local` copy, so what is not saved is lost with the page.
addEventListener('beforeunload', (event) => {
  if (saving.state !== 'saved') event.preventDefault();
});

createRoot(document.body.appendChild(document.createElement('main'))).render(
  <StrictMode>
    <StageProvider stage={stage}>
      <Toolbar history={undoStack(stage)} backRepo={backRepo} saving={saving} />
      <PackingList />
    </StageProvider>
  </StrictMode>,
);
