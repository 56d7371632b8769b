import type { PropertyDeclarations } from 'lit';
import type { Given } from '../../../core/options/schema.js';
import type { Live } from '../../../params/live.js';
import type { Declaration } from '../../../steps/definition.js';
import { shade } from '../../../steps/image/shade.js';
import type { AnyStep, Op, StepOptions } from '../../../steps/registry.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { pipelineSchema, stepsOptions } from '../layer-options.js';

/** Of a layer whose pipeline begins with this step. */
export const pixelProperties = ({ options }: Declaration): PropertyDeclarations =>
  propertiesOf({ ...shade.definition.options, ...pipelineSchema, ...stepsOptions, ...options });

interface StepLists {
  /** A whole pipeline that ends in an image, in place of the one that the other options make. */
  steps?: Live<readonly AnyStep[]>;
  /** Steps to run on the input before it is drawn, and on the grid before it is shaded. */
  inputSteps?: Live<readonly AnyStep[]>;
  gridSteps?: Live<readonly AnyStep[]>;
}

export type PixelOptions<O extends Op> = StepLists &
  LiveOptions<Partial<StepOptions<O>> & StepOptions<'shade'> & Given<typeof pipelineSchema>>;
