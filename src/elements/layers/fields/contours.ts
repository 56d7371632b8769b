import type { PropertyDeclarations } from 'lit';
import type { Row } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import { needLattice, pickName, type Field } from '../../../steps/grid/field.js';
import { levelsOf } from '../../../steps/grid/levels.js';
import { blocksFor, coarsen } from '../../../steps/grid/thin.js';
import { traceContours, type Contour } from '../../../steps/grid/trace.js';
import { color, colormap, type Rgba } from '../../../core/color/color.js';
import type { ContourStyle, DeviceFields, FieldTarget } from '../../../core/device-fields.js';
import { contoursSchema } from '../../../steps/grid/field-options.js';
import { type Range } from '../../../core/options/types.js';
import { defaulted, optional, type Checked, type Given } from '../../../core/options/schema.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { cssColor, rampAt, rampOf } from '../../shared/format.js';
import { commonSchema, strokeWidth } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { bandScale, paintContours } from './field-painting.js';
import { FieldLayer, fieldSchema } from './field-layer.js';
import type { Guide } from '../layer.js';

/** Fields with more nodes than this are traced for each view, from means of blocks that are FINEST CSS pixels across. */
const TRACED_WHOLE = 50_000;
const FINEST = 3;

const schema = {
  ...fieldSchema,
  ...contoursSchema,
  /** Its colours are shared out evenly among the bands. */
  cmap: defaulted(colormap, 'viridis'),
  /** Of the lines. By default each has its level's, or over filled bands a faint black. */
  color: optional(color),
  /** In CSS pixels. By default 1, or 0 over filled bands unless there is a `color`. */
  lineWidth: optional(strokeWidth),
};

/** `<pf-contours>` */
export class ContoursElement extends FieldLayer {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  readonly schema = { ...schema, ...commonSchema };
  #options?: Checked<typeof schema>;
  /** What the levels divide, unless only a GPU knows. */
  #span?: Range;
  #traced?: { content: string; key: string; contours: Contour[] };

  /** @internal */
  override get colorGuide(): Guide | undefined {
    const options = this.#options;
    if (!options || (options.color && !options.filled)) return undefined;
    const label = this.labels.title(options.z ?? 'value');
    const [from, to] = this.#span ?? this.deviceRange ?? [];
    if (from === undefined || to === undefined || !(from <= to)) return { label };
    const levels = levelsOf(options.levels, [from, to]);
    return {
      label,
      scale: bandScale(levels, [from, to], rampOf(options.cmap), typeof options.levels === 'number'),
    };
  }

  /** @internal */
  override get swatch(): string | undefined {
    return this.#options && cssColor(this.#options.color ?? rampAt(rampOf(this.#options.cmap))(0.5));
  }

  /** @internal */
  describe(): string {
    return this.source ? `contours of ${this.labels.title(this.#options?.z ?? 'a grid')}` : '';
  }

  /** @internal */
  protected override plan(input: unknown): void {
    const options = (this.#options = this.checked(schema));
    super.plan(input);
    const { field, device } = this.source ?? {};
    if (device) pickName(device.names, options.z, 'z', this.localName);
    const extent = field && needLattice(field, this.localName).values(options.z, 'z').extent;
    const { levels } = options;
    const own: Range | undefined = extent
      ? [extent.min, extent.max]
      : typeof levels === 'number'
        ? undefined
        : [levels[0], levels[levels.length - 1]];
    this.colors.contribute(this, { range: own });
    const declared = this.labels.span(options.z);
    this.#span = options.span ?? declared ?? this.colors.span ?? own;
  }

  /** @internal */
  protected valueAt(node: number, row: Row): number {
    return (
      this.source?.field?.values(this.#options?.z, 'z').values[node] ?? Number(row[this.#options?.z ?? ''])
    );
  }

  /** @internal */
  protected unknownRange(): string[] | undefined {
    return this.#span || !this.colorGuide ? undefined : [this.#style.z];
  }

  /** @internal */
  protected drawOnHost(context: CanvasRenderingContext2D, field: Field, view: FullView): void {
    const [style, { moving, pixelRatio }] = [this.#style, this.renderContext];
    const numbers = field.values(this.#options?.z, 'z');
    const blocks = numbers.length > TRACED_WHOLE ? blocksFor(field, view, FINEST * pixelRatio) : undefined;
    const content = JSON.stringify([idOf(numbers), idOf(field.xs), idOf(field.ys), style.levels]);
    const key = JSON.stringify([content, blocks]);
    // During a gesture, the old shapes are only moved.
    if (this.#traced?.key !== key && !(moving && this.#traced?.content === content)) {
      const { nodes, values } = blocks
        ? coarsen(field, numbers.values, blocks)
        : { nodes: field, values: numbers.values };
      this.#traced = {
        content,
        key,
        contours: traceContours(nodes, values, [-Infinity, ...(style.levels as number[])]),
      };
    }
    paintContours(context, this.#traced.contours, style, (place) => {
      const [x, y] = pixelOf(view, place);
      return [x, view.height - y];
    });
  }

  /** @internal */
  protected drawOnDevice(device: DeviceFields, target: FieldTarget): Promise<void> {
    return device.drawContours(this.#style, target);
  }

  get #style(): ContourStyle {
    const { z = '', levels, cmap, color, filled, lineWidth } = this.#options as Checked<typeof schema>;
    const faint: Rgba = [0, 0, 0, 90];
    return {
      z,
      levels: this.#span ? levelsOf(levels, this.#span) : levels,
      ramp: rampOf(cmap),
      filled,
      lineWidth: (lineWidth ?? Number(!filled || color !== undefined)) * this.renderContext.pixelRatio,
      lineColor: color ?? (filled ? faint : undefined),
    };
  }
}

export interface ContoursElement extends LiveOptions<Given<typeof schema>> {}
