import type { PropertyDeclarations } from 'lit';
import { derive } from '../../../core/derived.js';
import type { Row } from '../../../core/table/table.js';
import { pickName, type Field } from '../../../steps/grid/field.js';
import { anchorsFor } from '../../../steps/grid/thin.js';
import { color, colormap, type Rgba } from '../../../core/color/color.js';
import type { ArrowStyle, DeviceFields, FieldTarget } from '../../../core/device-fields.js';
import { choice, column, number } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import type { FullView } from '../../../core/view.js';
import { cssColor, rampOf } from '../../shared/format.js';
import { commonSchema, strokeWidth } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { paintArrows } from './field-painting.js';
import { FieldLayer, fieldSchema } from './field-layer.js';
import type { Guide } from '../layer.js';

const DEGREE = Math.PI / 180;
/** Each as radians anticlockwise from the x axis. A wind goes by where it comes from. */
const ANGLES = {
  radians: (angle: number) => angle,
  degrees: (angle: number) => angle * DEGREE,
  bearing: (angle: number) => (90 - angle) * DEGREE,
  wind: (angle: number) => (270 - angle) * DEGREE,
};

const schema = {
  ...fieldSchema,
  /** The components. By default "u" and "v", unless there is an `angle`. */
  u: optional(column),
  v: optional(column),
  /** In place of the components. */
  angle: optional(column),
  /** Without it, all arrows are equally long. */
  magnitude: optional(column),
  /**
   * `radians` or `degrees` anticlockwise from east; `bearing`, clockwise from north; or `wind`, the bearing
   * that it comes from.
   */
  angles: defaulted(choice('radians', 'degrees', 'bearing', 'wind'), 'radians'),
  /** The least distance between arrows, in CSS pixels. Zooming in shows more nodes. */
  spacing: defaulted(number({ min: 4, max: 1000, softMax: 80, step: 1 }), 24),
  /** The magnitude of the longest arrow, to which greater ones are cut. By default, the greatest. */
  max: optional(number({ min: Number.MIN_VALUE })),
  /** By default, black or white. */
  color: optional(color),
  /** Colours the arrows by their magnitude. */
  cmap: optional(colormap),
  /** In CSS pixels. */
  lineWidth: defaulted(strokeWidth, 1.25),
};

/** `<pf-vectors>` */
export class VectorsElement extends FieldLayer {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  readonly schema = { ...schema, ...commonSchema };
  #options?: Checked<typeof schema> & { u: string; v: string };
  #host?: { vectorAt(node: number): number[]; greatest: number };

  /** @internal */
  override get colorGuide(): Guide | undefined {
    const {
      cmap,
      magnitude = 'magnitude',
      max = this.#greatest ?? this.deviceRange?.[1],
    } = this.#options ?? {};
    const label = this.labels.title(magnitude);
    return (
      cmap && {
        label,
        isOwn: !this.#host,
        scale: max
          ? { kind: 'ramp', how: 'linear', low: 0, high: max, colors: rampOf(cmap), examples: [] }
          : undefined,
      }
    );
  }

  /** @internal */
  override get swatch(): string {
    return cssColor(this.#ramp[this.#ramp.length >> 1]);
  }

  /** @internal */
  describe(): string {
    const { angle, u, v } = this.#options ?? {};
    return this.source ? `arrows of ${angle ?? `${u} and ${v}`}` : '';
  }

  /** @internal */
  protected override plan(input: unknown): void {
    const given = this.checked(schema);
    const { u = 'u', v = 'v', angle, magnitude, angles } = given;
    const path = new OptionPath('invalid-option', this.localName);
    if (angle === undefined ? magnitude !== undefined : (given.u ?? given.v) !== undefined)
      path.fail('takes u and v, or angle and magnitude.');
    this.#options = { ...given, u, v };
    this.#host = undefined;
    super.plan(input);
    const { field, device } = this.source ?? {};
    if (device && angle !== undefined) path.fail("takes a model's vectors as u and v.");
    if (device) for (const name of [u, v]) pickName(device.names, name, 'u', this.localName);
    if (!field) return;

    const names = angle === undefined ? [u, v] : magnitude === undefined ? [angle] : [angle, magnitude];
    const columns = names.map((name) => field.values(name, 'u'));
    const [first, second] = columns.map(({ values }) => values);
    const vectorAt = (node: number): number[] =>
      angle === undefined
        ? [first[node], second[node]]
        : [Math.cos, Math.sin].map((part) => (second?.[node] ?? 1) * part(ANGLES[angles](first[node])));
    const greatest = derive(columns, `greatest ${angle === undefined}`, () => {
      let most = 0;
      for (let node = 0; node < first.length; node++) {
        const length =
          angle === undefined ? Math.hypot(first[node], second[node]) : Math.abs(second?.[node] ?? 1);
        if (length > most && length < Infinity) most = length;
      }
      return most;
    });
    this.#host = { vectorAt, greatest };
    this.colors.contribute(this, { range: [0, greatest] });
  }

  /** @internal */
  protected valueAt(node: number, row: Row): number {
    const { u = '', v = '' } = this.#options ?? {};
    return Math.hypot(...(this.#host?.vectorAt(node) ?? [Number(row[u]), Number(row[v])]));
  }

  /** @internal */
  protected unknownRange(): string[] | undefined {
    const options = this.#options;
    return options?.cmap && options.max === undefined ? [options.u, options.v] : undefined;
  }

  /** @internal */
  protected drawOnHost(context: CanvasRenderingContext2D, _: Field, view: FullView): void {
    const style = this.#styleIn(view);
    if (this.#host)
      paintArrows(context, this.#host.vectorAt, { ...style, max: style.max ?? this.#greatest ?? 0 }, view);
  }

  /** @internal */
  protected drawOnDevice(device: DeviceFields, target: FieldTarget): Promise<void> {
    return device.drawArrows(this.#styleIn(target.view), target);
  }

  /** Of all layers that share its scale. */
  get #greatest(): number | undefined {
    return this.#host && (this.colors.span?.[1] ?? this.#host.greatest);
  }

  get #ramp(): Rgba[] {
    const { cmap, color } = this.#options ?? {};
    return cmap
      ? rampOf(cmap)
      : [color ?? (this.renderContext.dark ? [238, 238, 238, 255] : [34, 34, 34, 255])];
  }

  #styleIn(view: FullView): ArrowStyle {
    const { u, v, max, spacing, lineWidth } = this.#options as Checked<typeof schema> & {
      u: string;
      v: string;
    };
    const { pixelRatio } = this.renderContext;
    const { anchors = [], room = 0 } = this.source
      ? anchorsFor(this.source.nodes, view, spacing * pixelRatio)
      : {};
    return { u, v, max, anchors, length: 0.95 * room, lineWidth: lineWidth * pixelRatio, ramp: this.#ramp };
  }
}

export interface VectorsElement extends LiveOptions<Given<typeof schema>> {}
