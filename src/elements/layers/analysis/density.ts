import type { PropertyDeclarations } from 'lit';
import type { Category } from '../../../core/table/categories.js';
import type { Floats } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import { boolean, numericColumn } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import { kde } from '../../../steps/table/kde.js';
import { cssColor } from '../../shared/format.js';
import { strokeWidth } from '../layer-options.js';
import { categoryColors } from '../category-colors.js';
import { resolveColor, type WithColor } from '../color-column.js';
import type { Axis, Guide } from '../../contracts.js';
import { hasColumn } from '../../data/conditions.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { checkedOptions, propertiesOf } from '../../shared/properties.js';
import type { LayerAxis } from '../layer-axis.js';
import { CanvasLayer, type CanvasTask } from '../canvas-layer.js';
import type { LayerFrame, LayerHit } from '../life/tasks.js';
import { columnAxis, estimateOptions, groupingBy, runsOf } from './shared.js';

const SAMPLES = 400;
const FILL_ALPHA = 0.25;

const schema = {
  /** The column, by default "x". Given as `y`, the curve lies on its side. */
  x: optional(numericColumn),
  y: optional(numericColumn),
  ...estimateOptions,
  /** Whether the area under a curve is tinted. */
  filled: defaulted(boolean, true),
  /** In CSS pixels. */
  lineWidth: defaulted(strokeWidth, 1.5),
};

type Options = WithColor<Checked<typeof schema>>;

interface Curves {
  categories?: Category[];
  curves: { label: Category; places: Floats; densities: Floats }[];
}

const axisOf = ({ x, y }: Options): [Axis, string] => (x === undefined ? ['y', y ?? ''] : ['x', x]);

/** `<pf-density>` */
export class DensityElement extends CanvasLayer<Curves, Options> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;
  /** @internal */
  readonly aggColumn = 'density';

  /** @internal */
  get turns(): number {
    const { options } = this.lifeCycle.inputs;
    return options && !options.color && options.by === undefined ? 1 : 0;
  }

  /** @internal */
  override get swatch(): string {
    const own = this.lifeCycle.results?.options.color;
    return own ? cssColor(own) : super.swatch;
  }

  /** @internal */
  get colorGuide(): Guide | undefined {
    const { front, options } = this.lifeCycle.results ?? {};
    const categories = front?.categories;
    return (
      categories && { scale: categoryColors(this, categories), reduction: groupingBy(options?.by), label: '' }
    );
  }

  /** @internal */
  describe(): string {
    return this.lifeCycle.results
      ? `the density of ${this.labels.title(axisOf(this.lifeCycle.results.options)[1])}`
      : '';
  }

  /** @internal */
  override get prefers(): { zoom?: Axis } {
    const { options } = this.lifeCycle.inputs;
    return { zoom: options && axisOf(options)[0] };
  }

  /** @internal */
  override checkOptions(): Options {
    const { table } = this.lifeCycle.inputs;
    const given = checkedOptions(this, schema);
    const options = { ...given, ...resolveColor(this, table, given.color, given.by) };
    if (options.y === undefined && (!table || hasColumn(table, 'x'))) options.x ??= 'x';
    if ((options.x === undefined) === (options.y === undefined))
      new OptionPath('invalid-option', this.localName).fail(
        'needs either x or y: the column whose density it draws.',
      );
    return options;
  }

  /** @internal */
  protected override groupingOf({ by }: Options): Reduction | undefined {
    return groupingBy(by);
  }

  /** @internal */
  protected followedAxes(options: Options): Axis[] {
    return [axisOf(options)[0]];
  }

  /** @internal */
  async compute(task: CanvasTask<Curves, Options>): Promise<Curves> {
    const { bandwidth, cut, weight, by } = task.options;
    const [follow, column] = axisOf(task.options);
    const step = kde({ column, bandwidth, cut, weight, by, follow, samples: SAMPLES });
    const table = await task.rows.evaluate<Table>('curves', step, task.view, task.signal);
    const [places, densities] = ['x', 'density'].map((name) => table.numbers(name, this.localName));
    const categories = by === undefined ? undefined : table.column(by, this.localName).categories.labels;
    this.colors.contribute({ categories });
    const curves = runsOf(table, by).map(({ label, start, end }) => ({
      label,
      places: places.slice(start, end),
      densities: densities.slice(start, end),
    }));
    return { categories, curves };
  }

  /** @internal */
  get aggregate(): { input: unknown } | undefined {
    const rows = this.lifeCycle.results?.front.curves.flatMap(({ label, places, densities }) =>
      Array.from(places, (x, i) => ({
        ...(this.lifeCycle.results?.options.by && { category: label }),
        x,
        density: densities[i],
      })),
    );
    return rows && { input: rows };
  }

  /** @internal */
  override axes({ curves }: Curves, options: Options): Record<Axis, LayerAxis> {
    const [axis, column] = axisOf(options);
    const { places = [0, 1] } = curves[0] ?? {};
    const highest = curves.reduce(
      (most, { densities }) => Math.max(most, ...densities.filter((each) => each > 0)),
      0,
    );
    const along = columnAxis(this.labels, column, [places[0], places[places.length - 1]]);
    const across = { label: 'density', range: highest > 0 ? [0, 1.05 * highest] : [] };
    return axis === 'x' ? { x: along, y: across } : { x: across, y: along };
  }

  /** @internal */
  paint(context: CanvasRenderingContext2D, { curves, categories }: Curves, frame: LayerFrame<Options>): void {
    const { options } = frame;
    const entries = categories && categoryColors(this, categories).entries;
    const at = (place: number, density: number): [number, number] =>
      options.x === undefined ? [frame.x(density), frame.y(place)] : [frame.x(place), frame.y(density)];
    for (const { label, places, densities } of curves.filter((curve) => curve.densities[0] >= 0)) {
      const own = entries?.find(({ category }) => category === label)?.color ?? options.color;
      context.fillStyle = context.strokeStyle = own ? cssColor(own) : frame.color;
      const line = new Path2D();
      places.forEach((place, i) => line.lineTo(...at(place, densities[i])));
      Object.assign(context, { globalAlpha: 1, lineWidth: options.lineWidth, lineJoin: 'round' });
      if (options.lineWidth > 0) context.stroke(line);
      for (const place of [places[places.length - 1], places[0]]) line.lineTo(...at(place, 0));
      context.globalAlpha = FILL_ALPHA;
      if (options.filled) context.fill(line);
    }
  }

  /** The curve that passes nearest. @internal */
  override hit(
    { curves }: Curves,
    x: number,
    y: number,
    { options }: LayerFrame<Options>,
  ): LayerHit | undefined {
    const [axis, column] = axisOf(options);
    const [along, across] = axis === 'x' ? [x, y] : [y, x];
    const [nearest] = curves
      .map(({ label, places, densities }) => {
        const i = Math.max(
          places.findIndex((place) => place >= along),
          1,
        );
        const share = (along - places[i - 1]) / (places[i] - places[i - 1]);
        return {
          label,
          value:
            share >= 0 && share <= 1 ? densities[i - 1] + share * (densities[i] - densities[i - 1]) : NaN,
        };
      })
      .filter(({ value }) => value >= 0)
      .sort((a, b) => Math.abs(a.value - across) - Math.abs(b.value - across));
    if (!nearest) return undefined;
    const { label, value } = nearest;
    const row = {
      ...(options.by && { [options.by]: this.labels.inRow(options.by, label) }),
      [column]: this.labels.inRow(column, along),
      density: value,
    };
    return { ...(axis === 'x' ? { x, y: value } : { x: value, y }), value, row };
  }
}

export interface DensityElement extends LiveOptions<Given<typeof schema>> {}
