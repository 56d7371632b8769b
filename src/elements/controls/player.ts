import { html, LitElement, type PropertyDeclarations, type PropertyValues } from 'lit';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { modelOf } from '../../params/handle.js';
import type { AnyParam } from '../../params/types.js';
import { boolean, choice, number } from '../../core/options/types.js';
import { checkOptions, defaulted, OptionPath } from '../../core/options/schema.js';
import { send } from '../events.js';
import { FieldReader } from './field-reader.js';
import type { Field } from './field.js';
import { inputStyles } from './input-styles.js';
import { layerField } from './layer-fields.js';
import { LayerLink } from './layer-link.js';
import { paramField } from './param-fields.js';
import { advance, frameAfter, LOOPS, neighbour, type Direction, type Loop, type Pace } from './playback.js';
import { playerStyles } from './player-styles.js';
import { playerView } from './player-view.js';
import { playable, type Playable } from './playable.js';
import { supportMarkup } from '../shared/markup.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';

const paceSchema = {
  interval: defaulted(number({ min: 0 }), 200),
  loop: defaulted(choice(...LOOPS), 'none'),
};

const numeric = number();
const meansOn = (text: string): boolean => boolean.fromText(text) !== false;

/** Plays through a parameter, or through a layer's option. */
export class PlayerElement extends LitElement {
  static {
    supportMarkup(this);
  }

  static override properties: PropertyDeclarations = {
    param: { attribute: false },
    wait: { attribute: false },
    for: {},
    option: {},
    values: {},
    ...propertiesOf({ min: numeric, max: numeric, step: numeric, interval: numeric }),
    loop: {},
    label: {},
    settings: { converter: (text) => text !== null && meansOn(text) },
    playing: { type: Boolean, reflect: true },
  };
  static override styles = [inputStyles, playerStyles];

  /** A number, an integer or a date with bounds, or a choice. */
  declare param?: AnyParam;
  /** Returns a promise that the current value has been dealt with. The player does not move on before. */
  declare wait?: () => unknown;
  /** A layer's id, or as a property also the layer. The player waits for its plot. */
  declare for?: string | HTMLElement;
  /** The layer's option to play through, if there is no `param`. */
  declare option?: string;
  /** The values to play through, in place of all. */
  declare values?: string | readonly unknown[];
  /** The ends and the step of a number, in place of its own. Without a step it gets 100 to 1,000 stops. */
  declare min?: number;
  declare max?: number;
  declare step?: number;
  /** The least time between two values, in milliseconds. By default, 200. */
  declare interval?: number;
  /**
   * At the end, `none` (the default) stops, `repeat` starts again, `bounce` turns round, and `follow` waits
   * for the end to grow.
   */
  declare loop?: Loop;
  /** By default, the parameter's. */
  declare label?: string;
  /** Whether users can change `interval` and `loop`. */
  declare settings?: boolean;
  /** Whether it plays. */
  declare playing: boolean;

  readonly #link = new LayerLink(this);
  readonly #reader = new FieldReader(this);
  #direction: Direction = 1;
  /** A token for the current run of playing. A loop that finds another token here has been stopped. */
  #run?: object;
  #failure?: PixelfoldError;

  constructor() {
    super();
    this.playing = false;
  }

  /** Why it cannot play, or why it stopped. */
  get error(): PixelfoldError | undefined {
    return this.#reader.error ?? this.#failure;
  }

  play(): void {
    this.playing = true;
  }

  pause(): void {
    this.playing = false;
  }

  /** Pauses, and moves by one stop. */
  next(): void {
    this.#stepBy(1);
  }

  previous(): void {
    this.#stepBy(-1);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.pause();
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has('param') || changed.has('option')) this.#fail(undefined);
    const shouldRun = Boolean(this.playing) && this.isConnected;
    if (shouldRun === (this.#run !== undefined)) return;
    this.#run = shouldRun ? {} : undefined;
    if (this.#run) void this.#playOn(this.#run);
    this.dispatchEvent(new Event(shouldRun ? 'play' : 'pause'));
  }

  protected override willUpdate(): void {
    // Frameworks set markup's text as properties.
    for (const name of ['settings', 'playing'] as const) {
      const value: unknown = this[name];
      if (typeof value === 'string') this[name] = meansOn(value);
    }
  }

  protected override render(): unknown {
    const state = this.#reader.read(() => this.#state());
    const error = html`<p
      class="error"
      part="error"
      role="alert"
      .textContent=${this.error?.message ?? ''}
    ></p>`;
    const view = state && playerView(this, state, (value) => this.#attempt(() => state.field.set(value)));
    return html`${view}${error}`;
  }

  /** Undefined while there is nothing to play yet. */
  #state(): (Playable & Pace) | undefined {
    const path = new OptionPath('invalid-option', this.localName);
    const pace = checkOptions(paceSchema, optionsFrom(this, paceSchema), path);
    const field = this.#field(path);
    const { values } = this;
    const { min, max, step }: Pick<PlayerElement, 'min' | 'max' | 'step'> = optionsFrom(this, {
      min: numeric,
      max: numeric,
      step: numeric,
    });
    const found = field && playable(field, { values, min, max, step }, path);
    return found && { ...found, ...pace };
  }

  #field(path: OptionPath): Field | undefined {
    const { layer } = this.#link;
    if (this.param) {
      modelOf(this.param, path.at('param'));
      return paramField(this.param, 'param');
    }
    return layer && this.option ? layerField(layer, this.option, this.localName) : undefined;
  }

  #stepBy(direction: Direction): void {
    this.pause();
    this.#attempt(() => {
      const state = this.#state();
      if (!state || state.track.last < 0) return;
      const { field, track, loop } = state;
      const otherEnd = direction > 0 ? 0 : track.last;
      const wrapped = loop === 'repeat' ? otherEnd : undefined;
      const stop = neighbour(track.stopOf(field.value), track.last, direction) ?? wrapped;
      if (stop !== undefined) field.set(track.valueAt(stop));
    });
  }

  async #playOn(run: object): Promise<void> {
    const isOn = (): boolean => this.#run === run && this.playing;
    this.#fail(undefined);
    try {
      let due = 0;
      let isFirst = true;
      while (isOn()) {
        await this.#drawn();
        await frameAfter(due);
        if (!isOn()) return;
        const state = this.#state();
        due = performance.now() + (state?.interval ?? 0);
        if (!state || state.track.last < 0) continue;
        this.#advance(state, isFirst);
        isFirst = false;
      }
    } catch (error) {
      if (isOn()) this.#fail(error);
    }
  }

  #advance({ field, track, loop }: Playable & Pace, isFirst: boolean): void {
    // Play, pressed at the end, starts again.
    const mode = isFirst && loop === 'none' ? 'repeat' : loop;
    const { stop, direction } = advance(track.stopOf(field.value), track.last, this.#direction, mode);
    this.#direction = direction;
    if (stop !== undefined) field.set(track.valueAt(stop));
    if (loop === 'none' && (stop ?? track.last) === track.last) this.pause();
  }

  async #drawn(): Promise<void> {
    const plot = this.#link.layer?.parentElement;
    await Promise.all([this.wait?.(), plot && 'rendered' in plot ? plot.rendered : undefined]);
  }

  #attempt(change: () => void): void {
    try {
      change();
      this.#fail(undefined);
    } catch (error) {
      this.#fail(error);
    }
    // A slider whose value was refused must spring back.
    this.requestUpdate();
  }

  #fail(error: unknown): void {
    if (error === this.#failure) return;
    this.#failure = error === undefined ? error : wrapError(error, 'invalid-option', this.localName);
    this.requestUpdate();
    if (!this.#failure) return;
    this.pause();
    // By then it has stopped, so a listener can start it again.
    const detail = { error: this.#failure };
    void this.updateComplete.then(() => this.#reader.error ?? send(this, 'pf-error', detail));
  }
}
