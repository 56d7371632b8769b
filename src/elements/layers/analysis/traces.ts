import type { PropertyDeclarations } from 'lit';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import { quote, suggest } from '../../../core/errors.js';
import { color, colorKey } from '../../../core/color/color.js';
import {
  column,
  list,
  number,
  numericColumn,
  oneOrMore,
  range,
  recordOf,
  text,
  type Range,
} from '../../../core/options/types.js';
import { defaulted, optional, OptionPath, type Checked, type Given } from '../../../core/options/schema.js';
import type { Hit } from '../../events.js';
import { downsample } from '../../../steps/table/downsample.js';
import { cssColor } from '../../shared/format.js';
import { fields, strokeWidth } from '../layer-options.js';
import { categoryColors } from '../category-colors.js';
import { rowLines } from '../hit-lines.js';
import type { Axis, Guide, Tool, TooltipLine } from '../../contracts.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import type { LayerAxis } from '../layer-axis.js';
import { CanvasLayer, type CanvasTask } from '../canvas-layer.js';
import type { LayerFrame, LayerHit } from '../life/tasks.js';
import { columnAxis, runsOf } from './shared.js';

const MAX_TRACES = 512;
/** The accent is too like the first group's colour. */
const UNGROUPED = '#8a8d94';

const schema = {
  /** The column along the traces. */
  x: defaulted(numericColumn, 'x'),
  /** A trace for each of these columns, or with `by`, for each category of one. */
  y: defaulted(oneOrMore(numericColumn), 'y'),
  by: optional(column),
  /** The traces of a group share a range and a colour. */
  groups: optional(recordOf(list(text), 'group')),
  /** By the name of a group or a trace: the values at the bottom and the top of its band. By default, the data's. */
  ranges: optional(recordOf(range, 'group or trace')),
  /** The height of a trace, where 1 is that of its band. */
  gain: defaulted(number({ min: 0, max: 1000, softMax: 5, step: 0.1 }), 0.9),
  /** One colour, or the colours of the groups. */
  color: optional(color),
  colorKey: optional(colorKey),
  /** In CSS pixels. */
  lineWidth: defaulted(strokeWidth, 1),
  /** The columns that hover shows. */
  fields: optional(fields),
};

type Options = Checked<typeof schema>;

interface Trace {
  name: string;
  column: string;
  label: Category;
  group?: string;
  range: Range;
  /** The downsampled rows that are drawn in the view. */
  shape?: { table: Table; start: number; end: number };
}

interface Traces {
  /** From the top down. */
  traces: Trace[];
  xRange: number[];
}

/** Where a value of the trace at a place from the top lies along y. Each band is 1 high. */
function heightOf({ traces }: Traces, index: number, value: number, gain: number): number {
  const [low, high] = traces[index].range;
  return traces.length - 1 - index + (low === high ? 0 : gain * ((value - low) / (high - low) - 0.5));
}

/** `<pf-traces>` */
export class TracesElement extends CanvasLayer<Traces, Options> {
  static override properties: PropertyDeclarations = propertiesOf(schema);

  /** @internal */
  protected readonly ownSchema = schema;

  /** What is drawn now, from the top down, with the values at the bottom and the top of each band. */
  get traces(): { name: string; group?: string; range: Range }[] {
    return (
      this.lifeCycle.results?.front.traces.map(({ name, group, range }) => ({
        name,
        group,
        range: [...range],
      })) ?? []
    );
  }

  /** @internal */
  get colorGuide(): Guide | undefined {
    const groups = Object.keys(this.lifeCycle.results?.options.groups ?? {});
    return groups.length > 0 ? { scale: categoryColors(this, groups), label: '' } : undefined;
  }

  /** @internal */
  describe(): string {
    return this.lifeCycle.results ? `${this.traces.length} traces, one above the other` : '';
  }

  /** @internal */
  override tooltipOf({ row, y }: Hit): TooltipLine[][] {
    if (!this.lifeCycle.results) return [];
    const { front: result, options } = this.lifeCycle.results;
    const { column: own } = result.traces[result.traces.length - 1 - Math.round(y)] ?? {
      column: options.y[0],
    };
    return [rowLines(row, options.fields, this.labels, [options.by ?? [], options.x, own].flat())];
  }

  /** @internal */
  override get prefers(): { zoom: 'x' } {
    return { zoom: 'x' };
  }

  /** @internal */
  override get tools(): Tool[] {
    return this.lifeCycle.preparation ? ['pan', 'box'] : [];
  }

  /** @internal */
  override checkOptions(): Options {
    const options = super.checkOptions();
    if (options.by !== undefined && options.y.length > 1)
      new OptionPath('invalid-option', this.localName).fail('takes several columns as y, or one and by.');
    for (const { column: name } of this.dataLoader.loading ? [] : (options.fields ?? []))
      this.table?.column(name, this.localName);
    return options;
  }

  /** @internal */
  protected followedAxes(): Axis[] {
    return ['x'];
  }

  /** @internal */
  async compute(task: CanvasTask<Traces, Options>): Promise<Traces> {
    const { prepared, view, options, rows, signal } = task;
    if (!prepared) return this.#measure(task);
    const { x, by } = options;
    const shapes = new Map<string, Trace['shape']>();
    for (const y of options.y) {
      const table = await rows.evaluate<Table>(y, downsample({ method: 'm4', x, y, by }), view, signal);
      for (const { label, start, end } of runsOf(table, by))
        shapes.set(JSON.stringify([y, label]), { table, start, end });
    }
    const traces = prepared.traces.map((trace) => ({
      ...trace,
      shape: shapes.get(JSON.stringify([trace.column, trace.label])),
    }));
    return { ...prepared, traces };
  }

  /** @internal */
  override axes({ traces, xRange }: Traces, { x, by }: Options): Record<Axis, LayerAxis> {
    const names = traces.map(({ name }) =>
      by === undefined ? (this.labels.info(name).label ?? name) : name,
    );
    return { x: columnAxis(this.labels, x, xRange), y: { categories: names.reverse() } };
  }

  /** @internal */
  paint(context: CanvasRenderingContext2D, result: Traces, frame: LayerFrame<Options>): void {
    const { options } = frame;
    const { entries } = categoryColors(this, Object.keys(options.groups ?? {}));
    const ungrouped = entries.length > 0 ? UNGROUPED : frame.color;
    Object.assign(context, { lineWidth: options.lineWidth, lineJoin: 'round' });
    for (const [index, { shape, column: name, group }] of result.traces.entries()) {
      if (!shape || options.lineWidth === 0) continue;
      const [xs, ys] = [options.x, name].map((each) => shape.table.numbers(each, this.localName).values);
      const own = entries.find(({ category }) => category === group)?.color ?? options.color;
      context.strokeStyle = own ? cssColor(own) : ungrouped;
      context.beginPath();
      for (let row = shape.start; row < shape.end; row++)
        context.lineTo(frame.x(xs[row]), frame.y(heightOf(result, index, ys[row], options.gain)));
      context.stroke();
    }
  }

  /** Of the trace whose band holds the point, the row that is nearest on screen. @internal */
  override hit(result: Traces, x: number, y: number, frame: LayerFrame<Options>): LayerHit | undefined {
    const index = result.traces.length - 1 - Math.round(y);
    const { shape, column: name } = result.traces[index] ?? {};
    if (!shape || shape.end === shape.start) return undefined;
    const { table } = shape;
    const [xs, ys] = [frame.options.x, name].map((each) => table.numbers(each, this.localName).values);
    const heightAt = (row: number): number => heightOf(result, index, ys[row], frame.options.gain);
    let nearest = shape.start;
    let least = Infinity;
    for (let row = shape.start; row < shape.end; row++) {
      const distance =
        Math.abs(frame.x(xs[row]) - frame.x(x)) + Math.abs(frame.y(heightAt(row)) - frame.y(y)) / 100;
      if (distance < least) {
        nearest = row;
        least = distance;
      }
    }
    // The tooltip finds the trace by the hit's y, so that stays in the trace's band even where the line spills over.
    const height = Math.min(Math.max(heightAt(nearest), Math.round(y) - 0.499), Math.round(y) + 0.499);
    return {
      x: xs[nearest],
      y: height,
      value: ys[nearest],
      row: table.row(nearest),
      index: table.sourceRows?.[nearest],
    };
  }

  /** Finds the traces and their ranges, which no view and no selection changes. */
  async #measure(task: CanvasTask<Traces, Options>): Promise<Traces> {
    const { x, y, by, groups = {}, ranges = {} } = task.options;
    const path = new OptionPath('invalid-option', this.localName);
    const step = downsample({ method: 'viewport', x, y: y[0], by });
    const rows = await task.rows.evaluate<Table>('all', step, undefined, task.signal);
    const runs = runsOf(rows, by);
    if (runs.length * y.length > MAX_TRACES)
      path.fail(`would have ${runs.length * y.length} traces, and the limit is ${MAX_TRACES}.`);
    const found = y.flatMap((name) =>
      runs.map(({ label, start, end }): Trace => {
        const own = by === undefined ? name : this.labels.layer(label, { type: 'by', column: by });
        const group = Object.keys(groups).find((each) => groups[each].includes(own));
        return {
          name: own,
          column: name,
          label,
          group,
          range: extentIn(rows.numbers(name, this.localName).slice(start, end)),
        };
      }),
    );
    const names = found.map(({ name }) => name);
    const check = (option: string, name: string, known: string[]): unknown =>
      known.includes(name) ||
      rows.length === 0 ||
      path.at(option).fail(`has ${quote(name)}, which is no trace. ${suggest(name, known)}`);
    if (task.rows.selections.length === 0) {
      for (const name of Object.values(groups).flat()) check('groups', name, names);
      for (const name of Object.keys(ranges)) check('ranges', name, [...names, ...Object.keys(groups)]);
    }
    const given = new Map(Object.entries(ranges));
    const order = ({ group }: Trace): number =>
      group === undefined ? Infinity : Object.keys(groups).indexOf(group);
    const traces = found
      .map((trace) => {
        const peers = found.filter(
          (other) => other === trace || (trace.group !== undefined && other.group === trace.group),
        );
        const declared =
          given.get(trace.name) ?? given.get(trace.group as string) ?? this.labels.span(trace.column);
        return { ...trace, range: declared ?? extentIn(peers.flatMap((peer) => peer.range)) };
      })
      .sort((a, b) => order(a) - order(b) || 0);
    return { traces, xRange: extentIn(rows.numbers(x, this.localName).values) };
  }
}

function extentIn(values: ArrayLike<number>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low && values[i] > -Infinity) low = values[i];
    if (values[i] > high && values[i] < Infinity) high = values[i];
  }
  return [low, high];
}

export interface TracesElement extends LiveOptions<Partial<Given<typeof schema>>> {}
