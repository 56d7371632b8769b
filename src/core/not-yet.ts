// Planning is synchronous, but what a data source knows of its columns takes a query, and rare code a download. So code that meets such a
// question is left by an exception, and run again once there is an answer.
import { unlessAborted } from './errors.js';

/** For this long a failure is the answer, so that all who waited get it. After that the question is asked again. */
const FAILURE_MS = 2000;

export class NotYet extends Error {
  /** Resolves once there is an answer or a failure. The work stops if all who wait have aborted. */
  readonly wait: (signal?: AbortSignal) => Promise<void>;

  constructor(wait: NotYet['wait']) {
    super('There is no answer yet.');
    this.wait = wait;
  }
}

export async function whenKnown<T>(work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof NotYet)) throw error;
      await error.wait(signal);
    }
  }
}

interface Question {
  outcome?: { value: unknown } | { error: unknown; at: number };
  asking?: { done: Promise<void>; controller: AbortController; waiters: number };
}

export class Answers {
  readonly #questions = new Map<string, Question>();

  /** The answer, or else it throws NotYet. */
  get<T>(key: string, ask: (signal: AbortSignal) => Promise<T>): T {
    const question = this.#questions.get(key) ?? {};
    const { outcome } = question;
    if (outcome && 'value' in outcome) return outcome.value as T;
    if (outcome && performance.now() - outcome.at < FAILURE_MS) throw outcome.error;
    this.#questions.set(key, question);
    throw new NotYet(async (signal) => {
      if (question.outcome !== outcome) return;
      const asking = (question.asking ??= start(question, ask));
      asking.waiters++;
      await unlessAborted(asking.done, signal).finally(() => {
        if (--asking.waiters > 0) return;
        asking.controller.abort();
        question.asking = undefined;
      });
    });
  }
}

function start(
  question: Question,
  ask: (signal: AbortSignal) => Promise<unknown>,
): NonNullable<Question['asking']> {
  const controller = new AbortController();
  const done = ask(controller.signal).then(
    (value) => void (question.outcome = { value }),
    (error) => void (controller.signal.aborted || (question.outcome = { error, at: performance.now() })),
  );
  return { done, controller, waiters: 0 };
}
