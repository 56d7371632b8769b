const FILES = `FILE is Parquet, Arrow, CSV, JSON, JSON Lines, GeoJSON or a .3dm mesh, perhaps gzipped:
a path, an http address, or - for standard input. These settle what it leaves open:
  --format, --encoding, --delimiter, --header-row, --data-row, --footer-rows,
  --decimal, --date-order, --missing "-, n.a.", --types "zip: text, day: time"`;

export const HELP = {
  main: `Usage: pixelfold COMMAND FILE [flags]

  render    Draw a file as a PNG
  inspect   Print a file's columns and first rows

Run pixelfold COMMAND --help for its flags, or pixelfold --version.`,

  render: `Usage: pixelfold render FILE --x COLUMN --y COLUMN --out PICTURE.png [flags]

What to draw:
  --x, --y COLUMN        The coordinates
  --agg REDUCTION        Such as "mean(delay)" or "by(origin)". By default, count().
  --glyph NAME           points (the default), lines, area, segments, rectangles, spikes,
                         trimesh, polygons, quadmesh or regrid. Each of its options is
                         a flag too, such as --line-width 1.5.
  --cmap COLOURS         A map such as fire or viridis, or colours: "white, navy"
  --how MAPPING          eq_hist (the default), log, cbrt or linear. Shade's other
                         options are flags too, such as --span "0 100".
  --spread PIXELS        A radius, or auto
  --background COLOUR    By default, transparent
  --steps FILE           A whole pipeline as JSON, in place of all the above

The view:
  --width, --height N    By default 900 and 525
  --x-range, --y-range   Such as "-10 50" or "2001-01-01 2001-02-01". By default, the data's.
  --x-scale, --y-scale   linear, log, or for y mercator

  --out FILE             The PNG to write, or - for standard output
  --backend NAME         auto (the default), cpu, or webgpu, which needs the package "webgpu"
  --quiet                No progress bar, and no closing line

${FILES}`,

  inspect: `Usage: pixelfold inspect FILE [flags]

Prints each column's type, range and number of missing values, and the first rows.

  --rows N     How many rows. By default, 5.
  --json       As JSON
  --quiet      No progress bar

${FILES}`,
};
