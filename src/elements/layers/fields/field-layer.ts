import { aboutOf, isWindowed, type About, type Windowed } from '../../../core/about.js';
import { nearestTurn } from '../../../core/longitudes.js';
import { DeviceFields, type FieldTarget } from '../../../core/device-fields.js';
import { rasterDimensions, type Dimension, type Dimensions } from '../../../core/dimensions.js';
import { checkGridUnits } from '../../../core/grid-units.js';
import { checkInput, type HostGrid } from '../../../core/input.js';
import { optional, type Checked } from '../../../core/options/schema.js';
import type { Range } from '../../../core/options/types.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Row, Table } from '../../../core/table/table.js';
import type { FullView } from '../../../core/view.js';
import { fieldOf, nodesOf, placeOf, type Field, type Nodes } from '../../../steps/grid/field.js';
import { latticeSchema } from '../../../steps/grid/shared-options.js';
import { extentOfNodes, nodeNear } from '../../../steps/grid/thin.js';
import type { AxisContent, TooltipLine } from '../../contracts.js';
import { hasColumn } from '../../data/conditions.js';
import { sharedEngine } from '../../data/engine.js';
import type { Hit } from '../../events.js';
import { Latest } from '../../shared/latest.js';
import { rowLines } from '../hit-lines.js';
import { contentAlong, type Axes } from '../layer-axis.js';
import { fields } from '../layer-options.js';
import { LayerElement, type Found } from '../layer.js';
import { refits } from '../life/load-refit.js';
import { refitted } from '../life/refit.js';
import type { ComputeTask, Frame, HitFrame, PrepareTask, Scope } from '../life/tasks.js';
import { FieldCanvas } from './field-canvas.js';
import { unwrappedField } from './unwrapped-field.js';

export const fieldSchema = {
  ...latticeSchema,
  /** Which grids or columns hover shows, and under what labels. By default, all. */
  fields: optional(fields),
};

/** A surface without nodes of its own, which gets new ones for each view. */
export interface Sampled {
  name: string;
  range: Range;
  sample(view: FullView, signal: AbortSignal): Promise<Field>;
}

/** Values at nodes, on the host or on a GPU. */
export type FieldSource = {
  nodes: Nodes & { dimensions: Dimensions };
  sampled?: Sampled;
  /** Set if each view has nodes of its own, which are read from a file. */
  windowed?: Windowed;
  /** Set if its dimensions are those of the filtered rows already. */
  isFitted?: boolean;
} & ({ field: Field; device?: undefined } | { device: DeviceFields; field?: undefined });

/** `values` are what a kind of layer has read from the source. */
export type PreparedField<Options, Values> = FieldSource & {
  options: Options;
  values: Values;
  axes: Axes;
  about?: About;
};

/** A layer of values at nodes. Those on the host are painted as shapes. Those on a GPU stay there, and are drawn by it. */
export abstract class FieldLayer<Options extends Checked<typeof fieldSchema>, Values> extends LayerElement<
  Options,
  PreparedField<Options, Values>,
  PreparedField<Options, Values>,
  FieldCanvas
> {
  /** It takes a readback, so it is asked for only by a colour bar that nothing else gives a range. */
  readonly #deviceRange = new Latest<Range>(() => this.lifeCycle.report());

  /** Whether it fills the gap between the last and the first column of a field that goes round the globe. @internal */
  protected readonly closesSeam: boolean = false;

  /** Checks the options against the source, and tells the colour scale of its range. @internal */
  protected abstract readValues(source: FieldSource, options: Options): Values;
  /** What a hit's `value` is. @internal */
  protected abstract valueAt(prepared: PreparedField<Options, Values>, node: number, row: Row): number;
  /** The grids whose range the colour bar still needs, if it needs any. @internal */
  protected abstract gridsToMeasure(prepared: PreparedField<Options, Values>): string[] | undefined;
  /** @internal */
  protected abstract paintOnHost(
    context: CanvasRenderingContext2D,
    prepared: PreparedField<Options, Values>,
    view: FullView,
  ): void;
  /** @internal */
  protected abstract drawOnDevice(
    device: DeviceFields,
    prepared: PreparedField<Options, Values>,
    target: FieldTarget,
  ): Promise<void>;

  /** @internal */
  protected get prepared(): PreparedField<Options, Values> | undefined {
    const { preparation, results } = this.lifeCycle;
    // The values of a windowed grid are known only once a view of it has been read.
    return preparation?.prepared.windowed && results?.front.windowed ? results.front : preparation?.prepared;
  }

  /** @internal */
  protected get deviceRange(): Range | undefined {
    return this.#deviceRange.value;
  }

  /** Which rows are selected decides where the nodes lie, so another selection is prepared anew. @internal */
  prepareKey(table: Table | undefined): CheckedSelection[] {
    return this.selectionController.linked(table);
  }

  /** @internal */
  async prepare(task: PrepareTask<Options>): Promise<PreparedField<Options, Values>> {
    const { options, table } = task;
    const source = await this.sourceOf(task);
    const { x, y } = source.nodes.dimensions;
    const along = (dimension: Dimension): AxisContent => {
      const content = contentAlong([dimension]);
      const isOfRows = table !== undefined && hasColumn(table, dimension.label) && !source.isFitted;
      return refits(task) && isOfRows ? refitted(content, task, dimension.label) : content;
    };
    const axes = { x: along(x), y: along(y) };
    return { ...source, options, axes, about: aboutOf(task.input), values: this.readValues(source, options) };
  }

  /** @internal */
  override axes({ axes }: PreparedField<Options, Values>): Axes {
    return axes;
  }

  /** @internal */
  override scope(): Scope {
    return { omitsUnselected: true };
  }

  /** @internal */
  override followed({ device, sampled, windowed }: PreparedField<Options, Values>, view: FullView): unknown {
    if (sampled ?? windowed) return view;
    return device ? [view, this.colors.span] : view.wrap;
  }

  /** @internal */
  async compute({
    prepared,
    view,
    target,
    signal,
    onProgress,
  }: ComputeTask<Options, PreparedField<Options, Values>, FieldCanvas>): Promise<
    PreparedField<Options, Values>
  > {
    const { device, sampled, windowed, options, about } = prepared;
    if (view.yScale === 'mercator') checkGridUnits(about, 'degrees', this.localName, 'a Mercator axis');
    if (view.wrap) checkGridUnits(about, 'degrees', this.localName, 'wrap');
    const withField = (own: Field): PreparedField<Options, Values> => {
      const field = view.wrap ? unwrappedField(own, this.closesSeam) : own;
      const source = { nodes: field, field, device: undefined };
      return { ...prepared, ...source, values: this.readValues(source, options) };
    };
    if (windowed) {
      const [window] = [checkInput(await windowed.inView(view, { signal, onProgress }))].flat();
      return withField(fieldOf(window, options, this.localName));
    }
    if (sampled) {
      const field = await sampled.sample(view, signal);
      return { ...prepared, nodes: field, field, device: undefined };
    }
    if (view.wrap && prepared.field) return withField(prepared.field);
    if (device)
      await target.onDevice(view, (canvas) => this.drawOnDevice(device, prepared, { canvas, view }));
    return prepared;
  }

  /** @internal */
  createSurface(): FieldCanvas {
    return new FieldCanvas(this);
  }

  /** @internal */
  paint(canvas: FieldCanvas, prepared: PreparedField<Options, Values>, { view }: Frame<Options>): void {
    const { device } = prepared;
    if (!device) {
      // A model that is taking the place of this field may have the canvas already.
      if (!this.prepared?.device) this.paintOnHost(canvas.onHost(view), prepared, view);
      return;
    }
    const names = this.renderContext.colorbar && this.common?.guide && this.gridsToMeasure(prepared);
    if (names) this.#deviceRange.request(`${device.key} ${names}`, () => device.rangeOf(names));
  }

  /** @internal */
  override async hit(
    prepared: PreparedField<Options, Values>,
    x: number,
    y: number,
    { view, snap, pixelRatio }: HitFrame<Options>,
  ): Promise<Found | undefined> {
    const { min, max } = extentOfNodes(prepared.nodes);
    const own = view.wrap ? nearestTurn(x, (min + max) / 2) : x;
    const node = nodeNear(prepared.nodes, view, [own, y], 2 * snap * pixelRatio);
    if (node === undefined) return undefined;
    const [across, up] = placeOf(prepared.nodes, node);
    const found = prepared.device
      ? { index: node, row: { x: across, y: up, ...(await prepared.device.valuesAt(node)) } }
      : prepared.field.rowAt(node);
    const value = found ? this.valueAt(prepared, node, found.row) : NaN;
    return found && !Number.isNaN(value) ? { x: across + (x - own), y: up, value, ...found } : undefined;
  }

  /** @internal */
  override tooltipOf({ row }: Hit): TooltipLine[][] {
    return [rowLines(row, this.prepared?.options.fields, this.labels)];
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#deviceRange.pending;
  }

  /** @internal */
  protected async sourceOf({ input, table, filters, options }: PrepareTask<Options>): Promise<FieldSource> {
    const onHost = input instanceof DeviceFields ? input.hostGrids : input;
    if (input instanceof DeviceFields && !onHost) return { nodes: nodesOf(input), device: input };
    const selections = table ? [...filters, ...this.selectionController.linked(table)] : [];
    const shown =
      table && selections.length > 0 ? await (await sharedEngine()).select(table, selections) : undefined;
    const field = fieldOf(
      shown && table ? table : [checkInput(onHost)].flat()[0],
      options,
      this.localName,
      shown,
    );
    if (!isWindowed(input)) return { nodes: field, field };
    const [whole] = [checkInput(input)].flat();
    const grid = whole.kind === 'grids' ? Object.values(whole.grids)[0] : (whole as HostGrid);
    return { nodes: { ...field, dimensions: rasterDimensions(grid) }, field, windowed: input };
  }
}
