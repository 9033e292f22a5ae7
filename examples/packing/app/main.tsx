import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Stage, undoStack } from 'stagekit';
import { http } from 'stagekit/http';
import { StageProvider } from 'stagekit/react';
import * as models from '../models.js';
import { autosave } from './autosave.js';
import { PackingList } from './packing-list.js';
import { Toolbar } from './toolbar.js';

const backRepo = http(location.origin);
const stage = await Stage.open(models, { backRepo, live: true });
autosave(stage);

createRoot(document.body.appendChild(document.createElement('main'))).render(
  <StrictMode>
    <StageProvider stage={stage}>
      <Toolbar history={undoStack(stage)} backRepo={backRepo} />
      <PackingList />
    </StageProvider>
  </StrictMode>,
);
