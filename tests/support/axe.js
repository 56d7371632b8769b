import axeCore from 'axe-core';

/** What axe-core finds in some elements, or in the whole page, under both colour schemes. */
export async function axeFindings(page, selector = 'html') {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axeCore.source);
  const findings = [];
  for (const value of ['dark', 'light']) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    const violations = await page.evaluate(
      async (context) => (await axe.run(context, { resultTypes: ['violations'] })).violations,
      selector,
    );
    findings.push(...violations.map(({ id, impact, nodes }) => `${impact} ${id}: ${nodes[0].html}`));
  }
  return findings;
}
