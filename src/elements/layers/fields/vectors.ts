import type { PropertyDeclarations } from 'lit';
import { aboutOf } from '../../../core/about.js';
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
import { strokeWidth } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { checkedOptions, propertiesOf } from '../../shared/properties.js';
import { paintArrows } from './field-painting.js';
import { FieldLayer, fieldSchema, type FieldSource, type PreparedField } from './field-layer.js';
import type { Guide } from '../../contracts.js';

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

type Options = Checked<typeof schema> & { u: string; v: string };

/** Undefined if they are on a GPU. */
type Vectors = { vectorAt(node: number): number[]; greatest: number } | undefined;

type Prepared = PreparedField<Options, Vectors>;

function vectorsIn(field: Field, { u, v, angle, magnitude, angles }: Options): NonNullable<Vectors> {
  const names = angle === undefined ? [u, v] : [angle, magnitude].filter((name) => name !== undefined);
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
  return { vectorAt, greatest };
}

/** `<pf-vectors>` */
export class VectorsElement extends FieldLayer<Options, Vectors> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;

  /** @internal */
  get colorGuide(): Guide | undefined {
    const { cmap, magnitude = 'magnitude', max } = this.lifeCycle.inputs.options ?? {};
    if (!cmap) return undefined;
    const vectors = this.prepared?.values;
    const high = max ?? this.#greatest(vectors) ?? this.deviceRange?.[1];
    return {
      label: this.labels.aggLabel ?? this.labels.title(magnitude),
      isOwn: !vectors,
      scale: high
        ? { kind: 'ramp', how: 'linear', low: 0, high, colors: rampOf(cmap), examples: [] }
        : undefined,
    };
  }

  /** @internal */
  get swatch(): string {
    const ramp = this.#rampOf(this.lifeCycle.inputs.options ?? {});
    return cssColor(ramp[ramp.length >> 1]);
  }

  /** @internal */
  describe(): string {
    const { angle, u, v } = this.prepared?.options ?? {};
    return this.prepared ? `arrows of ${angle ?? `${u} and ${v}`}` : '';
  }

  /** @internal */
  override checkOptions(): Options {
    const given = checkedOptions(this, schema);
    const { u, v, angle, magnitude } = given;
    const isMixed = angle === undefined ? magnitude !== undefined : (u ?? v) !== undefined;
    if (isMixed)
      new OptionPath('invalid-option', this.localName).fail('takes u and v, or angle and magnitude.');
    // Two variables of a file are the components in their order, whatever they are called.
    const columns = aboutOf(this.lifeCycle.inputs.input)?.columns ?? {};
    const names = Object.keys(columns).filter((name) => name !== 'x' && name !== 'y');
    const [across, up] = names.length === 2 && !names.includes('u') ? names : ['u', 'v'];
    return { ...given, u: u ?? across, v: v ?? up };
  }

  /** @internal */
  protected readValues({ field, device }: FieldSource, options: Options): Vectors {
    if (device) {
      if (options.angle !== undefined)
        new OptionPath('invalid-option', this.localName).fail("takes a model's vectors as u and v.");
      for (const name of [options.u, options.v]) pickName(device.names, name, 'u', this.localName);
      return undefined;
    }
    const vectors = vectorsIn(field, options);
    this.colors.contribute({ range: [0, vectors.greatest] });
    return vectors;
  }

  /** @internal */
  protected valueAt({ values, options }: Prepared, node: number, row: Row): number {
    return Math.hypot(...(values?.vectorAt(node) ?? [Number(row[options.u]), Number(row[options.v])]));
  }

  /** @internal */
  protected gridsToMeasure({ options }: Prepared): string[] | undefined {
    return options.cmap && options.max === undefined ? [options.u, options.v] : undefined;
  }

  /** @internal */
  protected paintOnHost(context: CanvasRenderingContext2D, prepared: Prepared, view: FullView): void {
    const { values } = prepared;
    const style = this.#styleOf(prepared, view);
    if (values)
      paintArrows(
        context,
        values.vectorAt,
        { ...style, max: style.max ?? this.#greatest(values) ?? 0 },
        view,
      );
  }

  /** @internal */
  protected drawOnDevice(device: DeviceFields, prepared: Prepared, target: FieldTarget): Promise<void> {
    return device.drawArrows(this.#styleOf(prepared, target.view), target);
  }

  /** The greatest magnitude in all layers that share its scale. */
  #greatest(vectors: Vectors): number | undefined {
    return vectors && (this.colors.span?.[1] ?? vectors.greatest);
  }

  #rampOf({ cmap, color }: Partial<Options>): Rgba[] {
    if (cmap) return rampOf(cmap);
    return [color ?? (this.renderContext.dark ? [238, 238, 238, 255] : [34, 34, 34, 255])];
  }

  #styleOf({ nodes, options }: Prepared, view: FullView): ArrowStyle {
    const { u, v, max, spacing, lineWidth } = options;
    const { pixelRatio } = this.renderContext;
    const { anchors, room } = anchorsFor(nodes, view, spacing * pixelRatio);
    return {
      u,
      v,
      max,
      anchors,
      length: 0.95 * room,
      lineWidth: lineWidth * pixelRatio,
      ramp: this.#rampOf(options),
    };
  }
}

export interface VectorsElement extends LiveOptions<Given<typeof schema>> {}
