const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const pending = new Set<() => void>();

/**
 * Runs `action` when the process exits or is interrupted, unless the returned function is called first.
 * While an action is pending, an interrupt is served from the event loop, so long work has to yield to it.
 */
export function cleanUpAtExit(action: () => void): () => void {
  if (pending.size === 0) listen('on');
  pending.add(action);
  return () => {
    if (pending.delete(action) && pending.size === 0) listen('off');
  };
}

function listen(method: 'on' | 'off'): void {
  process[method]('exit', cleanUp);
  for (const signal of SIGNALS) process[method](signal, interrupt);
}

function cleanUp(): void {
  // Newest first: a simulator must be dead before its folder goes.
  for (const action of [...pending].reverse()) {
    try {
      action();
    } catch {
      // The process is ending, and the other actions still have to run.
    }
  }
  pending.clear();
  listen('off');
}

function interrupt(signal: NodeJS.Signals): void {
  // A program that uses the library and handles the signal itself decides whether to exit.
  if (process.listenerCount(signal) > 1) return;
  cleanUp();
  process.kill(process.pid, signal);
}
