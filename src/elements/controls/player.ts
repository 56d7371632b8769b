import { html, LitElement, nothing, type PropertyDeclarations, type PropertyValues } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { wrapError, type PixelfoldError } from '../../errors.js';
import { modelOf } from '../../params/handle.js';
import type { AnyParam } from '../../params/types.js';
import { choice, number } from '../../pipeline/kinds.js';
import { checkOptions, defaulted, Place, type Checked } from '../../pipeline/options.js';
import { send } from '../events.js';
import { FieldReader } from './field-reader.js';
import { formatValue, type Field } from './field.js';
import { icon } from './icons.js';
import { inputStyles } from './input-styles.js';
import { slider } from './inputs/slider.js';
import { layerField } from './layer-fields.js';
import { LayerLink } from './layer-link.js';
import { paramField } from './param-fields.js';
import { advance, frameAfter, LOOPS, neighbour, type Direction, type Loop } from './playback.js';
import { playerSettings } from './player-settings.js';
import { playerStyles } from './player-styles.js';
import { playable, type Playable } from './playable.js';

const paceSchema = {
  interval: defaulted(number({ min: 0 }), 200),
  loop: defaulted(choice(...LOOPS), 'none'),
};

const numeric = { converter: (text: string | null) => (text === null ? undefined : number().fromText(text)) };

/** Plays through a parameter, or through a layer's option. */
export class PlayerElement extends LitElement {
  static override properties: PropertyDeclarations = {
    param: { attribute: false },
    wait: { attribute: false },
    for: {},
    option: {},
    values: {},
    min: numeric,
    max: numeric,
    step: numeric,
    interval: numeric,
    loop: {},
    label: {},
    settings: { type: Boolean },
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
  declare min?: number;
  declare max?: number;
  declare step?: number;
  /** The least time between two values, in milliseconds. */
  declare interval?: number;
  /** At the end it stops, starts again, turns round, or waits for the end to move. */
  declare loop?: Loop;
  declare label?: string;
  /** Whether users can change `interval` and `loop`. */
  declare settings?: boolean;
  declare playing: boolean;

  readonly #link = new LayerLink(this);
  readonly #reader = new FieldReader(this);
  #direction: Direction = 1;
  /** Stands for the current stretch of playing. A loop that finds another here has been stopped. */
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
    if (Boolean(this.playing) === (this.#run !== undefined)) return;
    this.#run = this.playing ? {} : undefined;
    if (this.#run) void this.#playOn(this.#run);
    this.dispatchEvent(new Event(this.playing ? 'play' : 'pause'));
  }

  protected override render(): unknown {
    const state = this.#reader.read(() => this.#state());
    const error = html`<p
      class="error"
      part="error"
      role="alert"
      .textContent=${this.error?.message ?? ''}
    ></p>`;
    if (!state || state.field.hidden) return error;
    const { field, track } = state;
    const label = this.label ?? field.label;
    const button = (name: string, picture: Parameters<typeof icon>[0], act: () => void, part = ''): unknown =>
      html`<button
        type="button"
        class="icon ${part}"
        part="button ${part}"
        aria-label=${name}
        title=${name}
        ?disabled=${field.constant || track.last < 0}
        @click=${act}
      >
        ${icon(picture)}
      </button>`;
    const handle = {
      value: field.value,
      label,
      move: (value: unknown) => this.#attempt(() => field.set(value)),
    };
    const text = formatValue(field, field.value);
    // Room for the longest of a few values keeps the slider still while the text changes.
    const samples =
      track.last < 0
        ? []
        : [0, 1, track.last - 1, track.last].filter((stop) => stop >= 0 && stop <= track.last);
    const width = Math.max(0, ...samples.map((stop) => formatValue(field, track.valueAt(stop)).length));
    return html`<div class="player" role="group" aria-label="${label}, player">
        <div class="buttons">
          ${button('Previous', 'back', () => this.previous())}
          ${button(this.playing ? 'Pause' : 'Play', this.playing ? 'pause' : 'play', () => (this.playing = !this.playing), 'play')}
          ${button('Next', 'forward', () => this.next())}
        </div>
        <span class="label" part="label" title=${field.docs ?? nothing}>${label}</span>
        <div class="position">
          ${slider(field, track, [handle])}
          <output
            part="value"
            aria-live=${this.playing ? 'off' : 'polite'}
            style=${styleMap({ minWidth: `min(${width}ch, 50%)` })}
            >${text}</output
          >
        </div>
        ${this.settings ? playerSettings(state, (change) => Object.assign(this, change)) : nothing}
      </div>
      ${error}`;
  }

  /** Undefined while there is nothing to play yet. */
  #state(): (Playable & Checked<typeof paceSchema>) | undefined {
    const place = new Place('invalid-option', this.localName);
    const pace = checkOptions(paceSchema, { interval: this.interval, loop: this.loop }, place);
    const field = this.#field(place);
    const { values, min, max, step } = this;
    const found = field && playable(field, { values, min, max, step }, place);
    return found && { ...found, ...pace };
  }

  #field(place: Place): Field | undefined {
    const { layer } = this.#link;
    if (this.param) {
      modelOf(this.param, place.at('param'));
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
      const wrapped = loop === 'repeat' ? (direction > 0 ? 0 : track.last) : undefined;
      const stop = neighbour(track.stopOf(field.value), track.last, direction) ?? wrapped;
      if (stop !== undefined) field.set(track.valueAt(stop));
    });
  }

  async #playOn(run: object): Promise<void> {
    const isOn = (): boolean => this.#run === run && this.playing;
    this.#fail(undefined);
    try {
      let due = 0;
      for (let isFirst = true; ;) {
        await this.#drawn();
        await frameAfter(due);
        if (!isOn()) return;
        const state = this.#state();
        due = performance.now() + (state?.interval ?? 0);
        if (!state) continue;
        this.#advance(state, isFirst);
        isFirst = false;
      }
    } catch (error) {
      if (isOn()) this.#fail(error);
    }
  }

  #advance({ field, track, loop }: Playable & { loop: Loop }, isFirst: boolean): void {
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
    if (!this.#reader.error) send(this, 'pf-error', { error: this.#failure });
  }
}
