import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { AccessError } from 'stagekit/http';
import { StageProvider } from 'stagekit/react';
import { App } from './app.js';
import { connect } from './connect.js';
import { Failure, Loading } from './loading.js';
import { Notice, notify } from './notice.js';
import { session, signOut } from './session.js';
import { SignIn } from './sign-in.js';

async function start(): Promise<ReactNode> {
  if (!session) return <SignIn />;
  try {
    const { stage, ...rest } = await connect(session, notify);
    return (
      <StageProvider stage={stage}>
        <Loading>
          <App userId={session.userId} {...rest} />
        </Loading>
        <Notice />
      </StageProvider>
    );
  } catch (error) {
    if (error instanceof AccessError) signOut();
    return <Failure error={error as Error} onRetry={() => location.reload()} />;
  }
}

const root = createRoot(document.body.appendChild(document.createElement('div')));
root.render(<StrictMode>{await start()}</StrictMode>);
