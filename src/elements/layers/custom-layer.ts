import type { Table as ArrowTable } from 'apache-arrow';
import { LitElement } from 'lit';
import { remember } from '../../core/util.js';
import { quote } from '../../core/errors.js';
import { schemaOf, type Declarations } from '../../steps/declarations.js';
import { OptionPath, type Schema } from '../../core/options/schema.js';
import type { AnyStep } from '../../steps/registry.js';
import type { ResultOf } from '../../steps/result-type.js';
import type { FullView, View } from '../../core/view.js';
import { sharedEngine } from '../data/shared.js';
import type { Axis } from './layer.js';
import { propertiesOf } from '../shared/properties.js';
import type { LayerAxis } from './layer-axis.js';
import { CanvasLayer, type LayerFrame, type LayerHit, type Work } from './canvas-layer.js';

export interface LayerTask<Options> {
  options: Options;
  /** Absent for the first result, which settles the axes. */
  view?: FullView;
  /** Runs steps on the layer's rows, or while there is a selection also on the selected ones. */
  run<S extends AnyStep>(steps: readonly S[], view?: View): Promise<ResultOf<ArrowTable, S>>;
}

/** A layer's own fields, which no prototype shows. */
const FIELDS =
  /^(host|link|original|table|labels|facet|contents|common|colors|renderContext|axisColumns|tools|prefers|ownSchema)$/;

const schemas = new WeakMap<object, Schema>();

/** The base class of a user's own layer. */
export abstract class CustomLayer<Result = unknown, Options = Record<string, unknown>> extends CanvasLayer<
  Result,
  Options
> {
  /** Each becomes a property, an attribute and a control. */
  static options: Declarations = {};
  /** The axes whose range `compute` depends on. It is called again whenever they move. */
  static follows: 'x' | 'y' | 'xy' | 'none' = 'none';

  protected static override finalize(): void {
    remember(schemas, this, () => {
      const inherited = schemas.get(Object.getPrototypeOf(this)) ?? {};
      const path = new OptionPath('invalid-option', this.name, 'options');
      const isTaken = (name: string): boolean => name in CustomLayer.prototype || FIELDS.test(name);
      // The types hide the base class's own methods, so a helper could replace one unawares.
      for (const name of this === CustomLayer ? [] : Object.getOwnPropertyNames(this.prototype))
        if (isTaken(name) && !(name in LitElement.prototype) && name !== 'axes' && name !== 'hit')
          new OptionPath('invalid-option', this.name).fail(
            `cannot have a member ${quote(name)}, which every layer has. Rename it.`,
          );
      const own = schemaOf(this.options, path, isTaken);
      for (const [name, property] of Object.entries(propertiesOf(own))) this.createProperty(name, property);
      return { ...inherited, ...own };
    });
    super.finalize();
  }

  /** @internal */
  protected readonly ownSchema = schemas.get(this.constructor) ?? {};

  /** Reduces the rows to what `paint` needs. */
  abstract compute(task: LayerTask<Options>): Result | Promise<Result>;

  abstract paint(context: CanvasRenderingContext2D, result: Result, frame: LayerFrame<Options>): void;

  /** What a result puts along the axes. By default nothing, so that other layers decide. */
  axes(_result: Result, _options: Options): { x?: LayerAxis; y?: LayerAxis } {
    return {};
  }

  /** What hover shows at a point in data units. */
  hit(_result: Result, _x: number, _y: number, _frame: LayerFrame<Options>): LayerHit | undefined {
    return undefined;
  }

  /** @internal */
  describe(): string {
    return this.common?.name ?? '';
  }

  /** @internal */
  protected followed(): string {
    return (this.constructor as typeof CustomLayer).follows;
  }

  /** @internal */
  protected async work({ options, input, filters, view }: Work<Result, Options>): Promise<Result> {
    const engine = await sharedEngine();
    const run = (steps: readonly unknown[], own: View | undefined = view): Promise<never> =>
      engine.run(
        input as never,
        [...(filters.length + steps.length > 0 ? filters : [{ op: 'filter' }]), ...steps] as never,
        own,
      ) as never;
    return this.compute({ options, view, run });
  }

  /** @internal */
  protected axesOf(result: Result, options: Options): Partial<Record<Axis, LayerAxis>> {
    return this.axes(result, options);
  }

  /** @internal */
  protected paintResult(context: CanvasRenderingContext2D, result: Result, frame: LayerFrame<Options>): void {
    this.paint(context, result, frame);
  }

  /** @internal */
  protected find(result: Result, x: number, y: number, frame: LayerFrame<Options>): LayerHit | undefined {
    return this.hit(result, x, y, frame);
  }
}
