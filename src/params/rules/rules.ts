import type { OptionPath, Schema } from '../../core/options/schema.js';
import type { Description, JsonSchema } from '../types.js';

/** What makes one type of parameter. Null never gets here. */
export interface Rules<T = unknown> {
  /** Its settings, besides the common ones. */
  settings: Schema;
  /** Checks what does not depend on the limits, such as the type, and returns a copy that is safe to keep. */
  read(value: unknown, path: OptionPath, settings: Description): T;
  /** Checks the limits. */
  check?(value: T, path: OptionPath, settings: Description): void;
  /** The nearest value within the limits. */
  fit?(value: T, settings: Description): T;
  jsonSchema(settings: Description): JsonSchema;
}
