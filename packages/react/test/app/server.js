export { Stage } from '@stagekit/core';
export { StageProvider } from '@stagekit/react';
export { default as React } from 'react';
export { renderToString } from 'react-dom/server';
export * from './components.jsx';
export * as models from './models.js';
