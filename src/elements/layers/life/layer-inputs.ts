import { lacksColors, loadColors } from '../../../core/color/named-colors.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { checkInput, rowsIn } from '../../../core/input.js';
import type { Checked, Schema } from '../../../core/options/schema.js';
import type { Table } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import type { Layer, LayerColors, RenderContext } from '../../contracts.js';
import { columnsAround } from '../../data/column.js';
import type { DataController } from '../../data/data-controller.js';
import { recoveries } from '../../data/engine.js';
import type { Labels } from '../../data/labels.js';
import { LabelsController } from '../../data/labels-controller.js';
import type { SelectionController } from '../../data/selection-controller.js';
import { SharedColors } from '../../plot/shared-colors.js';
import { Latest } from '../../shared/latest.js';
import { checkedOptions, keyOfOptions, optionsFrom } from '../../shared/properties.js';
import { commonSchema, stepsOptions } from '../layer-options.js';
import type { PrepareTask } from './tasks.js';

export interface InputsHost<Options> extends Layer {
  readonly dataController: DataController;
  readonly selectionController: SelectionController;
  readonly schema: Schema;
  checkOptions(): Options;
  /** The name that its aggregate has in the rows of its hits, if they hold it. */
  readonly aggColumn?: string;
  /** Gives what the layer draws, if that is not its input as it is. It is called at each update. */
  inputFor?(input: unknown): unknown;
  /** Whatever `prepare` depends on besides the layer's options and input, as JSON. */
  prepareKey?(table: Table | undefined): unknown;
}

export interface Inputs<Options> extends Omit<PrepareTask<Options>, 'signal'> {
  /** Stands for all that `prepare` depends on. */
  key: string;
}

/** Reads a layer's options and data at each update. */
export class LayerInputs<Options> {
  common?: Checked<typeof commonSchema>;
  options?: Options;
  /** Its own options as they were set. */
  given: Record<string, unknown> = {};
  input: unknown;
  table?: Table;
  /** Until the layer has a plot to ask, it has colours of its own. */
  colors: LayerColors = new SharedColors(undefined, () => {});
  readonly #host: InputsHost<Options>;
  readonly #labels: LabelsController;
  readonly #namedColors = new Latest<void>(() => this.#host.requestUpdate());

  constructor(host: InputsHost<Options>) {
    this.#host = host;
    this.#labels = new LabelsController(host);
  }

  get labels(): Labels {
    return this.#labels.labels;
  }

  /** Set while code that the labels or the colours need is loading. The layer is updated when it has come. */
  get pending(): Promise<void> | undefined {
    return this.#labels.pending ?? this.#namedColors.pending;
  }

  get error(): PixelfoldError | undefined {
    return this.#labels.error ?? this.#namedColors.error;
  }

  /** Undefined if there is nothing to draw. It throws if an option is wrong. */
  read({ scales, pixelRatio, dark, zone, refit, turn }: RenderContext): Inputs<Options> | undefined {
    const host = this.#host;
    this.options = undefined;
    const loaded = host.isConnected && host.usesRows ? host.dataController.read() : undefined;
    this.#setInput(loaded);
    this.#labels.update(loaded, zone);
    if (!host.isConnected) return undefined;
    if (host.inputFor) this.#setInput(host.inputFor(loaded));

    const common = checkedOptions(host, commonSchema);
    this.common = common;
    this.labels.aggLabel = common.aggLabel;
    this.colors = scales?.colorsOf(host, common.scale) ?? this.colors;
    const options = host.checkOptions();
    if (lacksColors(options)) {
      this.#namedColors.request('named colours', () => loadColors(options));
      return undefined;
    }
    this.#namedColors.clear();
    this.options = options;
    this.labels.aggColumn = host.aggColumn;
    const given = optionsFrom(host, { ...host.schema, ...stepsOptions });
    for (const name of Object.keys(commonSchema)) delete given[name];
    this.given = given;
    const { input, table, colors } = this;
    if (host.usesRows && input === undefined) return undefined;

    const filters = host.usesRows ? host.selectionController.filters(table) : [];
    const key = keyOfOptions([
      input === undefined ? [] : [idOf(input as object), [checkInput(input)].flat().map((item) => item.key)],
      [given, filters, host.prepareKey?.(table)],
      [idOf(colors), [...colors.hidden]],
      columnsAround(host).map(({ name, info }) => [name, info?.range]),
      [pixelRatio, dark, zone?.name, refit, turn, recoveries.peek()],
    ]);
    return { key, options, given, input, table, filters, context: { refit, pixelRatio, dark } };
  }

  /** A layer that shows nothing has no say in a shared scale. */
  leaveScale({ scales }: RenderContext): void {
    this.colors = scales?.colorsOf(this.#host, undefined) ?? this.colors;
  }

  #setInput(input: unknown): void {
    this.input = input;
    this.table = rowsIn(input);
  }
}
