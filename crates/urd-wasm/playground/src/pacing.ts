// Keeps slow work from piling up behind a fast typist.

/** Calls that come while `work` runs make it run once more afterwards, however many they are. */
export function oneAtATime(work: () => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  const run = (): void => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    // Not at once: the editor takes no change while it makes one.
    void Promise.resolve()
      .then(work)
      .finally(() => {
        isRunning = false;
        if (isWanted) run();
      });
  };
  return run;
}

/** Gives a function that has `work` run once no call to it has come for `delay` milliseconds. */
export function afterPause(delay: number, work: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, delay);
  };
}
