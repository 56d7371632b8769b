// A browser that offers only WebGPU's compatibility mode. reference.test.js runs the kernels on such a device.
import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { framePixels } from '../support/plot.js';

const tab = useHarness('compatibility');

test('an engine takes a compatibility device, with the largest canvas that its adapter allows', async () => {
  const got = await tab.call(async () => {
    const { features, limits } = pf.engine.device;
    const adapter = await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' });
    return {
      isCore: features.has('core-features-and-limits'),
      vertexStorage: limits.maxStorageBuffersInVertexStage,
      spareSide: adapter.limits.maxTextureDimension2D - limits.maxTextureDimension2D,
    };
  });
  expect(got).toEqual({ isCore: false, vertexStorage: 0, spareSide: 0 });
});

test('points, and a model’s contours and arrows, are drawn on it', async () => {
  const backend = await tab.call(async () => {
    document.body.innerHTML = `<pf-plot x-range="2 20" y-range="-4 4" style="width: 600px">
      <pf-contours z="p" levels="8" color="lime" line-width="3"></pf-contours>
      <pf-vectors color="blue" line-width="3"></pf-vectors>
      <pf-points x="x" y="y" cmap="red, red" spread="3"></pf-points></pf-plot>`;
    const plot = document.querySelector('pf-plot');
    const [contours, vectors, points] = plot.children;
    const model = await pf.createGillMatsuno(await plot.engine);
    await model.step(300);
    contours.data = vectors.data = model;
    points.data = { x: [11], y: [0] };
    await plot.rendered;
    return (await plot.engine).backend;
  });
  const { width, height, at } = await framePixels(tab.page);
  const all = Array.from({ length: width * height }, (_, i) => String(at(i % width, Math.floor(i / width))));
  const isShown = (color) => all.filter((each) => each === color).length > 200;
  expect([backend, isShown('0,255,0'), isShown('0,0,255')]).toEqual(['webgpu', true, true]);
  expect(at(width >> 1, height >> 1)).toEqual([255, 0, 0]);
});
