import type { PropertyDeclarations } from 'lit';
import type { Category } from '../../../core/table/categories.js';
import type { Floats } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import { boolean, numericColumn } from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import type { CheckedSelection } from '../../../core/selection.js';
import { cssColor } from '../../shared/format.js';
import { strokeWidth } from '../layer-options.js';
import { categoryColors } from '../category-colors.js';
import type { Axis, Guide } from '../layer.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import type { LayerAxis } from '../layer-axis.js';
import { CanvasLayer, type LayerFrame, type LayerHit, type Work } from '../canvas-layer.js';
import { columnAxis, estimateOptions, madeBy, runsOf } from './shared.js';

const SAMPLES = 400;
const FILL_ALPHA = 0.25;

const schema = {
  /** The column. Given as `y`, the curve lies on its side. */
  x: optional(numericColumn),
  y: optional(numericColumn),
  ...estimateOptions,
  /** Whether the area under a curve is tinted. */
  filled: defaulted(boolean, true),
  /** In CSS pixels. */
  lineWidth: defaulted(strokeWidth, 1.5),
};

type Options = Checked<typeof schema>;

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
  override get swatch(): string {
    const own = this.front?.options.color;
    return own ? cssColor(own) : super.swatch;
  }

  /** @internal */
  override get colorGuide(): Guide | undefined {
    const [categories, column] = [this.front?.result.categories, this.front?.options.by ?? ''];
    return (
      categories && { scale: categoryColors(this, categories), reduction: { type: 'by', column }, label: '' }
    );
  }

  /** @internal */
  describe(): string {
    return this.front ? `the density of ${this.labels.title(axisOf(this.front.options)[1])}` : '';
  }

  /** @internal */
  protected override prepare(options: Options): void {
    if ((options.x === undefined) === (options.y === undefined))
      new OptionPath('invalid-option', this.localName).fail(
        'needs either x or y: the column whose density it draws.',
      );
    this.prefers = { zoom: axisOf(options)[0] };
  }

  /** @internal */
  protected override scope({ by }: Options): { own: CheckedSelection[]; except?: object } {
    const hidden = by === undefined ? [] : this.legendFilter({ type: 'by', column: by });
    return { own: [...this.filters, ...hidden], except: this.host };
  }

  /** @internal */
  protected followed(options: Options): string {
    return axisOf(options)[0];
  }

  /** @internal */
  protected async work(work: Work<Curves, Options>): Promise<Curves> {
    const [{ bandwidth, cut, weight, by }, [follow, column]] = [work.options, axisOf(work.options)];
    const step = { op: 'kde', column, bandwidth, cut, weight, by, follow, samples: SAMPLES };
    const table = await madeBy<Table>(work, step, work.view);
    const [places, densities] = ['x', 'density'].map((name) => table.numbers(name, this.localName));
    const categories = by === undefined ? undefined : table.column(by, this.localName).categories.labels;
    this.colors.contribute(this, { categories });
    const curves = runsOf(table, by).map(({ label, start, end }) => ({
      label,
      places: places.slice(start, end),
      densities: densities.slice(start, end),
    }));
    return { categories, curves };
  }

  /** @internal */
  override get aggregate(): { input: unknown } | undefined {
    const rows = this.front?.result.curves.flatMap(({ label, places, densities }) =>
      Array.from(places, (x, i) => ({
        ...(this.front?.options.by && { category: label }),
        x,
        density: densities[i],
      })),
    );
    return rows && { input: rows };
  }

  /** @internal */
  protected axesOf({ curves }: Curves, options: Options): Record<Axis, LayerAxis> {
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
  protected paintResult(
    context: CanvasRenderingContext2D,
    { curves, categories }: Curves,
    frame: LayerFrame<Options>,
  ): void {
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
  protected find(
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
