/** Long work that yields wherever it may be paused. */
export type Steps<T> = Generator<void, T>;

const SLICE_MS = 4;

export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets input be handled every few milliseconds. */
export async function inSlices<T>(steps: Steps<T>): Promise<T> {
  for (let since = performance.now(); ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - since < SLICE_MS) continue;
    await nextTurn();
    since = performance.now();
  }
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** `flatMap`, one step an item. */
export function* flatMapInSteps<T, R>(items: Iterable<T>, work: (item: T) => readonly R[]): Steps<R[]> {
  const results: (readonly R[])[] = [];
  for (const item of items) {
    results.push(work(item));
    yield;
  }
  return results.flat();
}
