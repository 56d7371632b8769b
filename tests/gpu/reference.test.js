import { readdirSync, readFileSync } from 'node:fs';
import { describe, test } from 'vitest';
import { expectResult } from '../support/compare.js';
import { useHarness } from '../support/page.js';

const folder = new URL('../reference/', import.meta.url);
// What runs in compatibility mode runs on any device. Firefox has no such mode, and gives an ordinary one.
const tab = useHarness('compatibility');

describe.each(readdirSync(folder).filter((name) => name.endsWith('.json')))('%s', (file) => {
  const { inputs, cases } = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
  test.each(cases.filter(({ model }) => model))(
    '$name',
    async ({ model: options, stepCount, expected, tolerance }) => {
      const run = async (given, steps) => {
        const model = await pf.createGillMatsuno(pf.engine, given);
        await model.step(steps);
        return model.read();
      };
      expectResult(await tab.call(run, options, stepCount), expected, tolerance);
    },
  );

  test.each(cases.filter(({ steps }) => steps))(
    '$name',
    async ({ input, steps, view, expected, tolerance }) => {
      const results = await tab.call(
        (...[data, ...rest]) =>
          Promise.all(
            [pf.engine, pf.engine.twin].map((engine) =>
              engine.run(pf.fromReference(data), ...rest).then(pf.toReference),
            ),
          ),
        inputs[input],
        steps,
        view,
      );
      for (const got of results) expectResult(got, expected, tolerance);
    },
  );
});
