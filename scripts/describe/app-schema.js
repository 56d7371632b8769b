// The JSON Schema of app documents.
import { ref } from './json-types.js';

const [STRING, ANY] = [{ type: 'string' }, {}];
const listOf = (items) => ({ type: 'array', items });
const namedOf = (additionalProperties) => ({ type: 'object', additionalProperties });
const objectOf = (properties, required = []) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

/** Lets a parameter stand for a value, and for any part of it. */
function live(schema) {
  if (!schema) return schema;
  const { anyOf, items, properties, additionalProperties } = schema;
  const own = anyOf
    ? anyOf.flatMap((each) => live(each).anyOf.slice(0, -1))
    : [
        {
          ...schema,
          ...(items && { items: live(items) }),
          ...(properties && {
            properties: Object.fromEntries(
              Object.entries(properties).map(([name, each]) => [name, live(each)]),
            ),
            additionalProperties: live(additionalProperties),
          }),
        },
      ];
  return { anyOf: [...own, ref('param')] };
}

/** With `asText`, what is no plain number, flag or choice may be written as its attribute is. */
function propertiesOf(options, asText = false) {
  const schemaOf = ({ name, json }) => {
    if (/^(inputS|gridS|s)teps$/.test(name)) return listOf(ref('step'));
    const { anyOf } = live(json ?? ANY);
    const hasText = asText && !json?.enum && !/^(number|integer|string)$/.test(json?.type);
    return { anyOf: hasText ? [...anyOf, STRING] : anyOf };
  };
  return Object.fromEntries(
    options.map((option) => [
      option.name,
      { description: option.docs || undefined, default: option.fallback, ...schemaOf(option) },
    ]),
  );
}

/** Editors give better messages for if and then than for oneOf. */
const byKey = (key, variants, fallback) => ({
  type: 'object',
  properties: { [key]: { enum: Object.keys(variants) } },
  required: fallback ? [] : [key],
  allOf: Object.entries(variants).map(([name, { properties, required }]) => ({
    if: { properties: { [key]: { const: name } }, required: name === fallback ? [] : [key] },
    then: objectOf({ [key]: ANY, ...properties }, required),
  })),
});

export function appSchema(catalog) {
  const { steps, elements, definitions, fileOptions, viewOptions, layerOptions } = catalog;
  const optionsOf = (type) =>
    propertiesOf(
      elements.find(({ tag }) => tag === `pf-${type}`).options.filter(({ inDocuments }) => inDocuments),
      true,
    );
  const fixed = (options) =>
    Object.fromEntries(
      options.map(({ name, docs, json }) => [name, { description: docs || undefined, ...json }]),
    );
  const variants = (names, propertiesFor) =>
    Object.fromEntries(names.map((name) => [name, { properties: propertiesFor(name) }]));
  const { input } = fixed(layerOptions);
  const plot = { ...optionsOf('plot'), title: STRING, layers: listOf(ref('layer')) };
  const ofViews = {
    plot,
    table: { input },
    matrix: { input },
    facets: { plot: objectOf(plot) },
    controls: { params: listOf(STRING) },
    player: { param: STRING },
  };
  const ofLayers = { tiles: { src: STRING }, graph: { nodes: STRING, paths: STRING } };
  const range = { ...listOf({ type: ['number', 'string'] }), minItems: 2, maxItems: 2 };
  const step = byKey(
    'op',
    Object.fromEntries(
      steps.map(({ name, options }) => [
        name,
        {
          properties: propertiesOf(options),
          required: options.filter(({ required }) => required).map((each) => each.name),
        },
      ]),
    ),
  );
  // A page may have defined steps of its own.
  step.properties.op = { anyOf: [step.properties.op, STRING] };
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Pixelfold app document',
    ...objectOf(
      {
        $schema: STRING,
        version: { const: 1 },
        title: STRING,
        sources: namedOf({
          ...objectOf({
            src: STRING,
            data: ANY,
            window: { type: 'integer', minimum: 1 },
            ...fixed(fileOptions),
            ...propertiesOf(fileOptions.filter(({ name }) => name === 'variable' || name === 'select')),
          }),
          type: ['object', 'null'],
        }),
        parameters: namedOf({
          type: 'object',
          properties: { type: { enum: catalog.PARAMETER_TYPES }, value: ANY, label: STRING, docs: STRING },
          required: ['type'],
        }),
        pipelines: namedOf(objectOf({ input: STRING, steps: listOf(ref('step')) }, ['input', 'steps'])),
        columns: namedOf(objectOf(optionsOf('column'))),
        link: objectOf(optionsOf('link')),
        views: namedOf(
          byKey(
            'type',
            variants(catalog.VIEW_TYPES, (type) => ({
              ...optionsOf(type),
              ...fixed(viewOptions),
              ...ofViews[type],
            })),
            'plot',
          ),
        ),
        layout: listOf({ anyOf: [STRING, listOf(STRING)] }),
        state: objectOf({
          ranges: namedOf(objectOf({ xRange: range, yRange: range })),
          selection: { type: ['object', 'null'] },
          parameters: { type: 'object' },
        }),
      },
      ['version'],
    ),
    $defs: {
      param: objectOf({ param: STRING }, ['param']),
      ...Object.fromEntries(Object.entries(definitions).map(([name, schema]) => [name, live(schema)])),
      step,
      layer: byKey(
        'type',
        variants(catalog.LAYER_TYPES, (type) => ({
          ...optionsOf(type),
          ...fixed(layerOptions),
          ...ofLayers[type],
        })),
      ),
    },
  };
}
