import { messageOf, PixelfoldError } from '../../core/errors.js';
import { same } from '../../params/same.js';
import { capitalize, type Field } from './field.js';

/** What a user has done to a field that its value does not show. It lasts from one update to the next. */
export class Edit {
  field: Field;
  /** Why the last input was refused. */
  error?: string;
  /** Whether an action is still running. */
  busy = false;
  /** Whether the user has folded a group away, or opened it. */
  collapsed?: boolean;
  /** Text that is typed but not applied, by input. */
  readonly drafts = new Map<string, string>();
  readonly refresh: () => void;

  constructor(field: Field, refresh: () => void) {
    this.field = field;
    this.refresh = refresh;
  }

  /** A new value from elsewhere replaces refused text, but not text that is still being typed. */
  follow(field: Field): void {
    if (this.error !== undefined && !same(field.value, this.field.value)) this.#forget();
    this.field = field;
  }

  commit(value: unknown): void {
    try {
      const result = this.field.set(value);
      this.#forget();
      if (result instanceof Promise) void this.#await(result);
    } catch (error) {
      this.#fail(error);
    }
    this.refresh();
  }

  refuse(reason: string): void {
    this.error = reason;
    this.refresh();
  }

  revert(): void {
    this.#forget();
    this.refresh();
  }

  #forget(): void {
    this.error = undefined;
    this.drafts.clear();
  }

  async #await(running: Promise<unknown>): Promise<void> {
    this.busy = true;
    await running.catch((error: unknown) => this.#fail(error));
    this.busy = false;
    this.refresh();
  }

  /** The message is shown beside its field, so the part that names the option is cut. */
  #fail(error: unknown): void {
    const message = messageOf(error);
    const sentence = message.slice(message.indexOf(': ') + 2);
    const { path, type } = this.field;
    const isRefusal = error instanceof PixelfoldError && type !== 'action' && sentence.startsWith(path);
    this.error = isRefusal ? capitalize(sentence.slice(path.length).replace(/^(\[\d+\])*[ .]/, '')) : message;
    // A fault in a watcher or an action is also the programmer's to see.
    if (!isRefusal) reportError(error);
  }
}
