import 'pixelfold/elements';

interface Precipitation {
  width: number;
  height: number;
  /** The first cell's corner, and the size of a cell. Rows run from north to south. */
  translate: [number, number];
  scale: [number, number];
  values: number[];
}

const { width, height, translate, scale, values }: Precipitation = await (
  await fetch('data/annual-precip.json')
).json();
const [xRange, yRange] = [width, height].map((cells, axis) => [
  translate[axis],
  translate[axis] + cells * scale[axis],
]);
document.querySelector('pf-image')!.data = { kind: 'grid', width, height, xRange, yRange, data: values };
