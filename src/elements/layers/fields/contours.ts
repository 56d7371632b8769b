import type { PropertyDeclarations } from 'lit';
import { shiftsOf, viewOfCopy } from '../../../core/longitudes.js';
import { checkInput } from '../../../core/input.js';
import { loadPart } from '../../../core/on-demand.js';
import type { Row } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import { pickName } from '../../../steps/grid/field.js';
import { levelsOf } from '../../../steps/grid/levels.js';
import { blocksFor, coarsen, extentOfNodes } from '../../../steps/grid/thin.js';
import { traceContours, type Contour } from '../../../steps/grid/trace.js';
import { color, colormap, type Rgba } from '../../../core/color/color.js';
import type { ContourStyle, DeviceFields, FieldTarget } from '../../../core/device-fields.js';
import { contours } from '../../../steps/grid/contours.js';
import { number, type Range } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { cssColor, rampAt, rampOf } from '../../shared/format.js';
import { clipTo, turnAround } from '../copies.js';
import { strokeWidth } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { RowSubset } from '../life/row-subset.js';
import type { PrepareTask } from '../life/tasks.js';
import { bandScale, paintContours } from './field-painting.js';
import { FieldLayer, fieldSchema, type FieldSource, type PreparedField } from './field-layer.js';
import type { Guide } from '../../contracts.js';
import { centeredBands } from './centered-bands.js';

/** Fields with more nodes than this are traced for each view, from means of blocks that are FINEST CSS pixels across. */
const TRACED_WHOLE = 50_000;
const FINEST = 3;

const schema = {
  ...fieldSchema,
  ...contours.definition.options,
  /** The grid or the column to trace. By default the only grid, the column "z", or else the density of the rows. */
  z: contours.definition.options.z,
  /** Its colours are shared out evenly among the bands. */
  cmap: defaulted(colormap, 'viridis'),
  /** The value that takes the middle colour. Each band and line then has the colour of its own value. */
  center: optional(number()),
  /** Of the lines. By default each has its level's, or over filled bands a faint black. */
  color: optional(color),
  /** In CSS pixels. By default 1, or 0 over filled bands unless there is a `color`. */
  lineWidth: optional(strokeWidth),
};

type Options = Checked<typeof schema>;

interface Values {
  /** Their extent, or else that of the levels, if those are given. */
  range?: Range;
}

type Prepared = PreparedField<Options, Values>;

function rampFor({ cmap, levels, center }: Options, span: Range | undefined): Rgba[] {
  const ramp = rampOf(cmap);
  if (center === undefined || !span || !(span[0] <= span[1])) return ramp;
  return centeredBands(ramp, levelsOf(levels, span), span, center);
}

interface Traced {
  content: string;
  key: string;
  contours: Contour[];
}

/** `<pf-contours>` */
export class ContoursElement extends FieldLayer<Options, Values> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;
  /** @internal */
  protected override readonly closesSeam = true;

  /** By the shift of each copy in view. Copies that need the same shapes share them. */
  #traced = new Map<number, Traced>();

  /** @internal */
  get aggColumn(): string {
    return this.lifeCycle.inputs.options?.z ?? this.prepared?.sampled?.name ?? 'value';
  }

  /** @internal */
  get colorGuide(): Guide | undefined {
    const { options } = this.lifeCycle.inputs;
    if (!options || (options.color && !options.filled)) return undefined;
    const label = this.labels.aggLabel ?? this.labels.title(this.aggColumn);
    const span = (this.prepared && this.#spanOf(this.prepared)) ?? this.deviceRange;
    if (!span || !(span[0] <= span[1])) return { label };
    const levels = levelsOf(options.levels, span);
    return {
      label,
      scale: bandScale(levels, span, rampFor(options, span), typeof options.levels === 'number'),
    };
  }

  /** @internal */
  get swatch(): string | undefined {
    const { options } = this.lifeCycle.inputs;
    return options && cssColor(options.color ?? rampAt(rampOf(options.cmap))(0.5));
  }

  /** @internal */
  describe(): string {
    return this.prepared
      ? `contours of ${this.labels.title(this.prepared.options.z ?? this.prepared.sampled?.name ?? 'a grid')}`
      : '';
  }

  /** A mesh, and rows that are not on a lattice, are sampled. @internal */
  protected override async sourceOf(task: PrepareTask<Options>): Promise<FieldSource> {
    const [input] = [checkInput(task.input)].flat();
    if (input.kind !== 'table' && input.kind !== 'mesh') return super.sourceOf(task);
    const { x = 'x', y = 'y' } = task.options;
    const z = task.options.z ?? (input.kind === 'mesh' ? 'z' : input.resolve('z'));
    if (input.kind === 'table' && z !== undefined && !input.source) {
      const { field } = await super.sourceOf({ ...task, options: { ...task.options, x, y } });
      if (field && field.layout !== 'scattered')
        return { nodes: field, field: { ...field, values: () => field.values(z, 'z') } };
    }
    const { meshSurface, densitySurface, scatteredSurface } = await loadPart(() => import('./surfaces.js'));
    const rows = new RowSubset(task.input, [...task.filters, ...this.selectionController.linked(task.table)]);
    const spacing = FINEST * task.context.pixelRatio;
    const surface = { rows, x, y, labels: this.labels, op: this.localName, spacing, signal: task.signal };
    if (input.kind === 'mesh') return meshSurface(input, z ?? 'z', surface);
    return z === undefined ? densitySurface(input, surface) : scatteredSurface(input, z, surface);
  }

  /** @internal */
  protected readValues(
    { field, device, sampled }: FieldSource,
    { z, levels, center, span }: Options,
  ): Values {
    if (device) pickName(device.names, z, 'z', this.localName);
    const numbers = field?.values(z, 'z');
    let range: Range | undefined;
    if (sampled) range = sampled.range;
    else if (numbers) range = [numbers.extent.min, numbers.extent.max];
    else if (typeof levels !== 'number') range = [levels[0], levels[levels.length - 1]];
    if (center !== undefined && !(range ?? span ?? this.labels.span(z)))
      new OptionPath('invalid-option', this.localName, 'center').fail(
        "needs a span or a list of levels for a model's fields.",
      );
    this.colors.contribute({ range });
    return { range };
  }

  /** @internal */
  protected valueAt({ field, options }: Prepared, node: number, row: Row): number {
    return field?.values(options.z, 'z').values[node] ?? Number(row[options.z ?? '']);
  }

  /** @internal */
  protected gridsToMeasure(prepared: Prepared): string[] | undefined {
    return this.#spanOf(prepared) || !this.colorGuide ? undefined : [prepared.options.z ?? ''];
  }

  /** @internal */
  protected paintOnHost(context: CanvasRenderingContext2D, prepared: Prepared, view: FullView): void {
    const { field } = prepared;
    if (!field) return;
    const numbers = field.values(prepared.options.z, 'z');
    const style = this.#styleOf(prepared);
    const { moving, pixelRatio } = this.renderContext;
    const content = JSON.stringify([idOf(numbers), idOf(field.xs), idOf(field.ys), style.levels]);
    const before = this.#traced;
    this.#traced = new Map();
    const trace = (shift: number, own: FullView): Traced => {
      const blocks =
        numbers.length > TRACED_WHOLE && !prepared.sampled
          ? blocksFor(field, own, FINEST * pixelRatio)
          : undefined;
      const key = JSON.stringify([content, blocks]);
      // During a gesture, the old shapes are only moved.
      const old = before.get(shift);
      if (moving && old?.content === content) return old;
      const known = [...before.values(), ...this.#traced.values()].find((each) => each.key === key);
      if (known) return known;
      const { nodes, values } = blocks
        ? coarsen(field, numbers.values, blocks)
        : { nodes: field, values: numbers.values };
      return {
        content,
        key,
        contours: traceContours(nodes, values, [-Infinity, ...(style.levels as number[])]),
      };
    };
    const { min, max } = extentOfNodes(field);
    const turn = turnAround([(min + max) / 2, (min + max) / 2]);
    for (const shift of shiftsOf(view, () => ({ min, max }))) {
      const own = viewOfCopy(view, shift);
      const traced = trace(shift, own);
      this.#traced.set(shift, traced);
      context.save();
      // Copies of a field that goes right round must not lie over one another.
      if (view.wrap && field.layout === 'straight') clipTo(context, own, turn);
      paintContours(context, traced.contours, style, (place) => {
        const [x, y] = pixelOf(own, place);
        return [x, view.height - y];
      });
      context.restore();
    }
  }

  /** @internal */
  protected drawOnDevice(device: DeviceFields, prepared: Prepared, target: FieldTarget): Promise<void> {
    return device.drawContours(this.#styleOf(prepared), target);
  }

  /** What the levels divide, unless only a GPU knows. */
  #spanOf({ options, values }: Prepared): Range | undefined {
    return options.span ?? this.labels.span(options.z) ?? this.colors.span ?? values.range;
  }

  #styleOf(prepared: Prepared): ContourStyle {
    const { z = '', levels, color, filled, lineWidth } = prepared.options;
    const span = this.#spanOf(prepared);
    const faint: Rgba = [0, 0, 0, 90];
    const hasLines = !filled || color !== undefined;
    return {
      z,
      levels: span ? levelsOf(levels, span) : levels,
      ramp: rampFor(prepared.options, span),
      filled,
      lineWidth: (lineWidth ?? (hasLines ? 1 : 0)) * this.renderContext.pixelRatio,
      lineColor: color ?? (filled ? faint : undefined),
    };
  }
}

export interface ContoursElement extends LiveOptions<Given<typeof schema>> {}
