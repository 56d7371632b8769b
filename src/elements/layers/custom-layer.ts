import { LitElement } from 'lit';
import { quote } from '../../core/errors.js';
import { OptionPath, type Schema } from '../../core/options/schema.js';
import { remember } from '../../core/util.js';
import { schemaOf, type Declarations } from '../../steps/declarations.js';
import { AXES, type Axis } from '../contracts.js';
import { propertiesOf } from '../shared/properties.js';
import { CanvasLayer } from './canvas-layer.js';
import type { LayerAxis } from './layer-axis.js';
import type { LayerFrame, LayerHit, LayerTask } from './life/tasks.js';

/** The names that every layer uses and no prototype shows: its fields, and the members that only some layers have. */
const UNLISTED = [
  ...['parentPlot', 'original', 'facet', 'hasPreviews', 'hasPyramid', 'isAnnotation', 'ownSchema'],
  ...['dataController', 'selectionController', 'lifeCycle'],
  ...['inputFor', 'prepareKey', 'drawExtras', 'clearPicture', 'clear', 'ownSelectedRows', 'canceller'],
  ...['colorGuide', 'aggregate', 'highlight', 'nearest', 'polygonAt', 'selectHit'],
];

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
      const path = new OptionPath('invalid-option', this.name);
      const isTaken = (name: string): boolean => name in CustomLayer.prototype || UNLISTED.includes(name);
      // The types hide the base class's own methods, so a user's helper could replace one unawares.
      for (const name of this === CustomLayer ? [] : Object.getOwnPropertyNames(this.prototype)) {
        const mayReplace = name in LitElement.prototype || name === 'axes' || name === 'hit';
        if (isTaken(name) && !mayReplace)
          path.fail(`cannot have a member ${quote(name)}, which every layer has. Rename it.`);
      }
      const own = schemaOf(this.options, new OptionPath('invalid-option', this.name, 'options'), isTaken);
      for (const [name, property] of Object.entries(propertiesOf(own))) this.createProperty(name, property);
      return { ...inherited, ...own };
    });
    super.finalize();
  }

  /** @internal */
  protected readonly ownSchema = schemas.get(this.constructor) ?? {};

  /** Reduces the rows to what `paint` needs. */
  abstract override compute(task: LayerTask<Options>): Result | Promise<Result>;

  abstract override paint(
    context: CanvasRenderingContext2D,
    result: Result,
    frame: LayerFrame<Options>,
  ): void;

  /** What a result puts along the axes. By default nothing, so that other layers decide. */
  override axes(_result: Result, _options: Options): { x?: LayerAxis; y?: LayerAxis } {
    return {};
  }

  /** What hover shows at a point in data units. */
  override hit(_result: Result, _x: number, _y: number, _frame: LayerFrame<Options>): LayerHit | undefined {
    return undefined;
  }

  /** @internal */
  describe(): string {
    return this.common?.name ?? '';
  }

  /** @internal */
  protected followedAxes(): Axis[] {
    const { follows } = this.constructor as typeof CustomLayer;
    return AXES.filter((axis) => follows.includes(axis));
  }
}
