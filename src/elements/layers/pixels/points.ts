import { css, type PropertyDeclarations } from 'lit';
import type { Points } from '../../../steps/glyphs/glyph.js';
import type { Found } from '../../../steps/glyphs/spatial/near.js';
import { onDemand } from '../../../core/on-demand.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import type { Engine } from '../../../engine/engine.js';
import { parseColor } from '../../../core/color/color.js';
import { boolean, column, integer, number, range } from '../../../core/options/types.js';
import {
  defaulted,
  optional,
  type Checked,
  type Given,
  type OptionType,
  type Schema,
} from '../../../core/options/schema.js';
import { by, mean } from '../../../steps/reductions/reductions.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import type { Hit, Neighbor } from '../../events.js';
import { Latest } from '../../shared/latest.js';
import { hasColumn } from '../../data/conditions.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import type { Guide } from '../layer.js';
import type { Coloring, Marker } from './markers.js';
import { layerFor, PipelineLayer } from './pipeline-layer.js';

const marking = onDemand(() => import('./markers.js'));

const DEFAULT_LIMIT = 2000;
const DEFAULT_SIZE = 7;
/** Without an index, more points than this take too long to search during a gesture. */
const MAX_UNINDEXED = 5e6;

const limit = integer(0, 100_000);
const diameter = number({ min: 0, max: 200 });

const markers: OptionType<number | boolean, number> = {
  check: (value, path) =>
    typeof value === 'boolean' ? Number(value) * DEFAULT_LIMIT : limit.check(value, path),
  fromText: (text) => (/^\s*\d/.test(text) ? limit : boolean).fromText(text),
};

const size: OptionType<number | string> = {
  check: (value, path) => (typeof value === 'string' ? value : diameter.check(value, path)),
  fromText: diameter.fromText,
};

const markerSchema = {
  /**
   * With at most this many rows in view, each is a marker, and with more they are pixels. By default 2,000
   * if there is a `size` or a `color`, and else off.
   */
  markers: optional(markers),
  /** A diameter in CSS pixels, by default 7, or a column, whose values go by area. */
  size: optional(size),
  /** The diameters at the ends of that column's range. */
  sizeRange: defaulted(range, [4, 24]),
  /**
   * A CSS colour or a column. Text stands for `by(column)`, and numbers for `mean(column)` on a linear
   * scale, so that pixels and markers agree.
   */
  color: optional(column),
};

interface MarkerStyle {
  limit: number;
  coloring: Coloring;
  radiusOf(row: number): number;
}

/** `<pf-points>` */
export class PointsElement extends layerFor('points') {
  static override properties: PropertyDeclarations = propertiesOf(markerSchema);
  static override styles = [
    PipelineLayer.styles,
    css`
      .markers ~ .pixels {
        display: none;
      }
    `,
  ];

  /** @internal */
  protected readonly hasMarkersByDefault: boolean = false;

  readonly #canvas = Object.assign(document.createElement('canvas'), { className: 'markers' });
  /** The rows that the layer has at all, and those that are selected. */
  readonly #rows = new Latest<{ engine: Engine; table: Table; shown: RowSet; selected: RowSet }>(() => {
    this.#drawMarkers();
    this.report();
  });
  #style?: MarkerStyle;
  #view?: FullView;
  #markers?: Marker[];

  /** @internal */
  override get schema(): Schema {
    return { ...super.schema, ...markerSchema };
  }

  /** @internal */
  override get colorGuide(): Guide {
    const { scale, column } = (this.#markers && this.#style?.coloring) ?? {};
    if (!this.#markers) return super.colorGuide;
    return { ...super.colorGuide, scale, ...(column !== undefined && { label: this.labels.title(column) }) };
  }

  /** @internal */
  override async inspect(x: number, y: number, snap: number): Promise<Hit | undefined> {
    const [markers, view, table] = [this.#markers, this.#view, this.#rows.value?.table];
    if (!markers || !view || !table) return super.inspect(x, y, snap);
    const [u, v] = pixelOf(view, [x, y]);
    let [found, least]: [Marker | undefined, number] = [undefined, snap];
    for (const marker of markers) {
      const [across, up] = pixelOf(view, [marker.x, marker.y]);
      const gap = Math.max(Math.hypot(across - u, up - v) / this.renderContext.pixelRatio - marker.radius, 0);
      if (gap <= least) [found, least] = [marker, gap];
    }
    if (!found) return undefined;
    const [column, row] = pixelOf(view, [found.x, found.y]).map(Math.floor);
    const { value = NaN, pixel = { column, row } } = (await super.inspect(found.x, found.y, 0)) ?? {};
    return { x: found.x, y: found.y, pixel, value, index: found.row, row: table.row(found.row), layer: this };
  }

  /** @internal */
  override async nearest(x: number, y: number, count: number): Promise<Neighbor[]> {
    const { planned, renderContext } = this;
    const { view, pixelRatio } = renderContext;
    const [points] = (view && planned?.glyph?.primitives(view)) ?? [];
    if (!view || !planned?.glyph || points?.kind !== 'points') return [];
    const [engine, { table }] = [await sharedEngine(), planned.glyph];
    const shown = await engine.select(table, [...planned.own, ...planned.linked]);
    const { nearestPoints } = await import('../../../steps/glyphs/spatial/near.js');
    return nearestPoints(engine.indexed(points) as Points, view, shown, [x, y], count).map(
      ({ row, distance }) => ({
        layer: this,
        index: row,
        row: table.row(row),
        distance: distance / pixelRatio,
      }),
    );
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#rows.pending ?? super.working;
  }

  /**
   * `color` also colours the pixels, so that nothing changes its meaning when markers take over.
   * @internal
   */
  protected override defaults(): ReturnType<PipelineLayer['defaults']> {
    const { color } = this.checked(markerSchema);
    const { table } = this;
    if (color === undefined || !table) return { spread: 'auto' };
    if (!hasColumn(table, color) && parseColor(color))
      return { spread: 'auto', shade: { cmap: color, minAlpha: 120 } };
    const { type } = table.column(color, this.localName);
    if (type !== 'number' && type !== 'time') return { spread: 'auto', first: { agg: by(color) } };
    const [low, high] = marking().domainOf(table, color, this.labels);
    const span = low < high && this.colors.name === undefined ? [low, high] : undefined;
    return { spread: 'auto', first: { agg: mean(color) }, shade: { cmap: 'viridis', how: 'linear', span } };
  }

  /** @internal */
  protected override plan(input: unknown): void {
    super.plan(input);
    this.#style = this.#styleFor(this.checked(markerSchema));
    const { glyph, own = [], linked = [], selected } = this.planned ?? {};
    if (!this.#style || !glyph) return this.#rows.clear();
    const { table } = glyph;
    const shown = selected ? own : [...own, ...linked];
    this.#rows.ask(JSON.stringify([table.key, shown, linked]), async () => {
      const engine = await sharedEngine();
      const sets = await Promise.all([shown, [...own, ...linked]].map((each) => engine.select(table, each)));
      return { engine, table, shown: sets[0], selected: sets[1] };
    });
  }

  /** @internal */
  protected override clear(): void {
    this.#style = undefined;
    this.#rows.clear();
    super.clear();
  }

  /** @internal */
  protected override draw(view: FullView | undefined): void {
    super.draw((this.#view = view));
    this.#drawMarkers();
  }

  /** @internal */
  protected markerOf(point: Found, selected: boolean): Marker {
    const { radiusOf, coloring } = this.#style ?? {};
    const color = coloring?.colorOf(point.row) ?? marking().GREY;
    return { ...point, radius: radiusOf?.(point.row) ?? DEFAULT_SIZE / 2, color, selected };
  }

  #styleFor({ markers, size, sizeRange, color }: Checked<typeof markerSchema>): MarkerStyle | undefined {
    const limit =
      markers ?? (this.hasMarkersByDefault || size !== undefined || color !== undefined ? DEFAULT_LIMIT : 0);
    const { glyph, steps, reduction } = this.planned ?? {};
    const shade = steps?.find((step) => step.op === 'shade');
    if (limit === 0 || !glyph || !shade || steps?.[0].op !== 'points') return undefined;
    return {
      limit,
      coloring: marking().coloringOf(glyph.table, reduction, shade, this.labels),
      radiusOf: marking().sizingOf(glyph.table, size ?? DEFAULT_SIZE, sizeRange, this.labels),
    };
  }

  #drawMarkers(): void {
    const [view, style, rows, glyph] = [this.#view, this.#style, this.#rows.value, this.planned?.glyph];
    // Newer rows are about to answer, and the old markers can stay until then.
    if (view && style && rows && rows.table !== glyph?.table && this.#rows.pending) return;
    const points =
      view && style && rows && glyph && (rows.engine.indexed(glyph.primitives(view)[0]) as Points);
    const isSearchable = points && (points.blocks || points.x.length <= MAX_UNINDEXED);
    const found = isSearchable ? marking().pointsInView(points, view, rows.shown, style.limit) : undefined;
    this.#markers = undefined;
    if (!found || !view || !style || !rows) return this.#canvas.remove();
    this.#markers = marking().inDrawingOrder(
      found.map((point) => this.markerOf(point, rows.selected.has(point.row))),
    );
    marking().drawMarkers(
      this.#canvas,
      this.#markers,
      view,
      this.renderContext.pixelRatio,
      this.renderContext.dark,
    );
    if (!this.#canvas.isConnected) this.renderRoot.prepend(this.#canvas);
  }
}

export interface PointsElement extends LiveOptions<Given<typeof markerSchema>> {}
