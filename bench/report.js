// Prints results as Markdown tables.

const round = (value) =>
  value === undefined
    ? ''
    : value >= 100
      ? Math.round(value).toLocaleString('en')
      : value.toFixed(value >= 10 ? 0 : 1);

function printTable(header, rows) {
  const widths = header.map((_, i) => Math.max(...[header, ...rows].map((row) => row[i].length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`;
  console.log(
    [
      line(header),
      line(widths.map((width, i) => (i ? ':'.padStart(width, '-') : '-'.repeat(width)))),
      ...rows.map(line),
      '',
    ].join('\n'),
  );
}

export function printSuite({ name, rows, measurements, indexMs, bytesPerRow, peakBytes }, withPasses) {
  const peers = [...new Set(measurements.flatMap((each) => Object.keys(each.peers)))];
  const both = (ms) => (ms === undefined ? '' : `${round(ms)} (${round(rows / ms / 1000)})`);
  printTable(
    [`${name}: ms (million rows a second)`, 'Pixelfold', ...peers, 'Datashader on', 'Values that differ'],
    measurements.map((each) => [
      each.name + (each.indexed ? ', indexed' : ''),
      both(each.ms),
      ...peers.map((peer) => both(each.peers[peer])),
      each.datashaderWay ?? '',
      Object.values(each.differences).join(', '),
    ]),
  );
  const [{ firstMs, datashaderFirstMs }] = measurements;
  const notes = [
    `First frame ${round(firstMs)} ms${datashaderFirstMs ? ` (Datashader ${round(datashaderFirstMs)} ms)` : ''}`,
    indexMs && `index built in ${round(indexMs)} ms`,
    bytesPerRow && `${bytesPerRow.toFixed(1)} bytes a row with the index`,
    `peak memory ${round(peakBytes / 2 ** 20)} MiB`,
  ];
  console.log(`${notes.filter(Boolean).join('; ')}.\n`);
  for (const { name: workload, indexed, passes = {} } of withPasses ? measurements : []) {
    console.log(
      `  ${workload}${indexed ? ', indexed' : ''}: ${Object.entries(passes)
        .map(([kernel, ms]) => `${kernel} ${round(ms)}`)
        .join('; ')}`,
    );
  }
}

export function printFeel({ firstPictureMs, wholeFileMs, longTasks, longestWaitMs, frames }) {
  console.log(
    `flights-3m.parquet: first picture after ${round(firstPictureMs)} ms, complete after ${round(wholeFileMs)} ms.`,
  );
  console.log(
    `Zooming 10M rows: ${longTasks.length} tasks over 50 ms${longTasks.length ? ` (${longTasks.map(round).join(', ')})` : ''}; ` +
      `longest wait of a timer ${round(longestWaitMs)} ms; ${frames.previews} previews and ${frames.exact} exact frames.\n`,
  );
}

export function printBrushing(results) {
  printTable(
    [
      '3M flights in six views',
      'Rows selected',
      'First move, ms',
      'From a move to all drawn, ms',
      'Bytes uploaded',
    ],
    results.map(({ name, share, firstMs, ms, uploadedBytes }) => [
      name,
      `${round(100 * share)}%`,
      round(firstMs),
      round(ms),
      String(uploadedBytes),
    ]),
  );
}

export function printDrags(title, results) {
  const header = [
    'First brush',
    'Prepared',
    'A move: updated',
    'drawn',
    '95th percentile',
    'Frames a second',
  ];
  printTable(
    [`${title}: ms`, ...header, 'Tasks over 50 ms', 'Rows miscounted'],
    results.map(
      ({
        name,
        firstMs,
        preparedMs,
        updatedMs,
        medianMs,
        slowMs,
        framesPerSecond,
        longTasks,
        countError,
      }) => [
        name,
        ...[firstMs, preparedMs, updatedMs, medianMs, slowMs, framesPerSecond].map(round),
        longTasks.length > 0 ? `${longTasks.length}, up to ${round(Math.max(...longTasks))}` : '0',
        String(countError),
      ],
    ),
  );
}

export function printFrames(rows, results) {
  printTable(
    [
      `A frame of ${round(rows / 1e6)}M indexed rows, on a device that does no work`,
      'Waits',
      'Submits',
      'Host, ms',
      'Wall, ms',
    ],
    results.map(({ name, waits, submits, hostMs, ms }) => [name, ...[waits, submits, hostMs, ms].map(round)]),
  );
}

export function printCategories(rows, frames) {
  const [few] = frames;
  printTable(
    [
      `${round(rows)} points, shaded: categories`,
      'ms',
      'First frame, ms',
      'Peak memory, MiB',
      'Time',
      'Memory',
    ],
    frames.map(({ categories, ms, firstMs, peakBytes }) => [
      categories.toLocaleString('en'),
      ...[ms, firstMs, peakBytes / 2 ** 20].map(round),
      ...[ms / few.ms, peakBytes / few.peakBytes].map((ratio) => `${round(ratio)}×`),
    ]),
  );
}

export function printModel(results) {
  printTable(
    ['Gill–Matsuno: million node updates a second', ...Object.keys(results[0].ms), 'Forward step / copy'],
    results.map(({ grid, nodes, ms }) => [
      grid,
      ...Object.values(ms).map((each) => round(nodes / each / 1000)),
      `${round(ms.forward / ms['copy kernel'])}×`,
    ]),
  );
}

export function printBundling(results) {
  printTable(
    ['Bundling 5,074 routes', 'ms', 'First run, ms', 'Pixels filled', 'Length'],
    Object.entries(results).map(([name, { ms, firstMs, pixels, length }]) => [
      name,
      round(ms),
      round(firstMs),
      `${pixels.toFixed(2)}×`,
      `${length.toFixed(2)}×`,
    ]),
  );
}

export function printLayouts(results) {
  printTable(
    ['ForceAtlas2: nodes', 'Edges', 'Pixelfold, ms', 'graphology, ms', 'Growth', 'Separation'],
    results.map(({ nodes, edges, ms, separation }, i) => [
      ...[nodes, edges, ms.Pixelfold, ms.graphology].map(round),
      i > 0 ? `${round(ms.Pixelfold / results[i - 1].ms.Pixelfold)}×` : '',
      separation?.toFixed(2) ?? '',
    ]),
  );
}

export function printRender(files) {
  printTable(
    ['Render', 'By', 'CPU seconds', "Times DuckDB's", 'Seconds', 'Peak memory, MB', 'Pixels filled'],
    files.flatMap(({ name, rows, fileBytes, tools }) =>
      Object.entries(tools).map(([tool, { cpuMs, ms, peakBytes, filled }]) => [
        `${name}: ${round(rows / 1e6)}M rows in ${round(fileBytes / 1e6)} MB`,
        tool,
        ...[cpuMs / 1000, cpuMs / tools.DuckDB.cpuMs, ms / 1000, peakBytes / 1e6].map(round),
        String(filled),
      ]),
    ),
  );
}

export function printStreaming({ rows, fileBytes, views }) {
  printTable(
    [
      `${round(rows / 1e6)}M rows in ${round(fileBytes / 1e6)} MB of Parquet`,
      'Seconds',
      'Peak memory, MB',
      'Read, MB',
      'Rows counted',
    ],
    views.map(({ name, ms, peakBytes, bytesRead, counted }) => [
      name,
      ...[ms / 1000, peakBytes / 1e6, bytesRead / 1e6, counted].map(round),
    ]),
  );
}

export function printTiles(rows, results) {
  printTable(
    [`Levels 0 to 8 of ${round(rows / 1e6)}M points`, 'Seconds', 'Tiles written'],
    Object.entries(results).map(([name, { ms, tiles }]) => [name, round(ms / 1000), round(tiles)]),
  );
}

export function printZoom({ few, many, datashader }) {
  const size = ([{ rows }]) => `${rows / 1e6}M`;
  const growth = (from, to) =>
    from === undefined ? ['', '', ''] : [round(from), round(to), `${(to / from).toFixed(2)}×`];
  printTable(
    [
      'Zooming, ms a frame',
      ...['engine.run', 'A plot'].flatMap((way) => [`${way}, ${size(few)}`, size(many), 'Growth']),
    ],
    many.map(({ name, frameMs, plotMs }, i) => [
      name,
      ...growth(few[i].frameMs, frameMs),
      ...growth(few[i].plotMs, plotMs),
    ]),
  );
  printTable(
    [`The pyramid of ${size(many)} rows`, 'Build, ms', 'Bytes a row', 'Tasks over 50 ms'],
    many.map(({ name, buildMs, bytesPerRow, longTasks }) => [
      name,
      round(buildMs),
      bytesPerRow.toFixed(2),
      longTasks.map(round).join(', ') || 'none',
    ]),
  );
  if (!datashader) return;
  const { ms, way, differences } = datashader;
  console.log(
    `The count's views take Datashader ${round(ms)} ms on ${way}: ${round(ms / many[0].frameMs)}× as long. ` +
      `Values that differ, in the last image and in ${differences.length - 1} grids: ${differences.join(', ')}.\n`,
  );
}

export function printPyramid({ rows, build, passes: [near, far], datashader }) {
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
  const most = (costs, name) => Math.max(...costs.map((cost) => cost[name]));
  const meanMs = (costs) => costs.reduce((sum, { ms }) => sum + ms, 0) / costs.length;
  const spread = (costs) => {
    const bytes = costs.map((cost) => cost.bytes).sort((a, b) => a - b);
    return `median ${megabytes(bytes[bytes.length >> 1])}, worst ${megabytes(bytes.at(-1))}`;
  };
  const times = (of) => `${round(of(near))} ms; with ${far.latency} ms of latency, ${round(of(far))} ms`;
  const beside = (name, theirs, ratio) => (theirs ? `; ${name} ${theirs}: ${round(ratio)}×` : '');
  const frameMs = meanMs(near.frames);
  printTable(
    [`A pyramid of ${round(rows / 1e6)}M rows in files`, 'Measured', 'Goal'],
    [
      ['Manifest', `${round(near.manifestBytes / 1e3)} kB`, ''],
      ['First picture', `${megabytes(near.first.bytes)}, ${far.first.trips} round trips`, '2 MB, 3'],
      ['First picture, time', times(({ first }) => first.ms), ''],
      ['A view of the exploration', spread(near.frames), '3 MB, 12 MB'],
      ['The same with nothing cached', spread(near.coldFrames), '3 MB, 12 MB'],
      [
        'Hover, worst',
        `${megabytes(most(near.hovers, 'bytes'))}, ${most(far.hovers, 'trips')} round trips`,
        '0.5 MB, 3',
      ],
      ['Hover, time', times(({ hovers }) => meanMs(hovers)), ''],
      [
        'A frame of the exploration',
        times(({ frames }) => meanMs(frames)) +
          beside('Datashader', datashader && `${round(datashader.ms)} ms`, datashader?.ms / frameMs),
        '10× at 100M',
      ],
      ['Page memory', `${round(near.pageBytes / 1e6)} MB`, '500 MB'],
      [
        `Building ${['count()', ...build.reductions].join(', ')}`,
        `${round(build.ms / 1000)} s${beside("DuckDB's sorted copy", build.duckDbMs && `${round(build.duckDbMs / 1000)} s`, build.ms / build.duckDbMs)}`,
        '3×',
      ],
      ['Its peak memory', `${round(build.peakBytes / 1e6)} MB`, '4,000 MB'],
      [
        'Its output',
        `${round(build.outputBytes / 1e6)} MB, ${(build.outputBytes / build.inputBytes).toFixed(2)}× the input`,
        '2×',
      ],
      ['Its largest file', `${round(build.largestBytes / 1e6)} MB`, '100 MB'],
    ],
  );
  if (datashader)
    console.log(`Counts that differ from Datashader's, on ${datashader.way}: ${datashader.differences}.\n`);
}
