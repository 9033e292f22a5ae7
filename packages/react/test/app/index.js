export * from '@stagekit/core';
export * from '@stagekit/react';
export { http } from '@stagekit/server/http';
export { default as React } from 'react';
export { createRoot, hydrateRoot } from 'react-dom/client';
export * from './components.jsx';
export * as models from './models.js';
