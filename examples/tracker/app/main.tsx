import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { AccessError } from 'stagekit/http';
import { StageProvider } from 'stagekit/react';
import { App } from './app.js';
import { ConnectedContext, connect } from './connect.js';
import { Failure, Loading } from './loading.js';
import { Notice } from './notice.js';
import { session, signOut } from './session.js';
import { SignIn } from './sign-in.js';

async function start(): Promise<ReactNode> {
  if (!session) return <SignIn />;
  try {
    const connected = await connect(session);
    return (
      <StageProvider stage={connected.stage}>
        <ConnectedContext value={connected}>
          <Loading>
            <App session={session} />
          </Loading>
          <Notice />
        </ConnectedContext>
      </StageProvider>
    );
  } catch (error) {
    if (error instanceof AccessError) signOut();
    return <Failure error={error as Error} onRetry={() => location.reload()} />;
  }
}

// Browsers offer service workers only over HTTPS and on localhost.
navigator.serviceWorker?.register('/service-worker.js').catch(console.warn);

const root = createRoot(document.body.appendChild(document.createElement('div')));
root.render(<StrictMode>{await start()}</StrictMode>);
