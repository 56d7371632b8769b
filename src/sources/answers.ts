import { unlessAborted } from '../core/errors.js';

interface Question {
  answer: Promise<unknown>;
  controller: AbortController;
  /** How many callers are still waiting. */
  waiting: number;
  isAnswered: boolean;
}

/** What a source has been asked about its columns. Callers share one query, and its answer is kept. A failure is not. */
export class Answers {
  readonly #questions = new Map<string, Question>();

  /** The query is stopped once every caller that waits for it has aborted. */
  async get<T>(key: string, ask: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const question = this.#questions.get(key) ?? this.#start(key, ask);
    question.waiting++;
    try {
      const answer = (await unlessAborted(question.answer, signal)) as T;
      question.isAnswered = true;
      return answer;
    } finally {
      question.waiting--;
      if (question.waiting === 0 && !question.isAnswered) {
        question.controller.abort();
        this.#questions.delete(key);
      }
    }
  }

  #start(key: string, ask: (signal: AbortSignal) => Promise<unknown>): Question {
    const controller = new AbortController();
    const question = { answer: ask(controller.signal), controller, waiting: 0, isAnswered: false };
    this.#questions.set(key, question);
    return question;
  }
}
