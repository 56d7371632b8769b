const FILES = `FILE is Parquet, Arrow, CSV, JSON, JSON Lines, GeoJSON, TopoJSON, a shapefile or a .3dm mesh,
perhaps gzipped: a path, an http address, or - for standard input. These settle what it leaves open:
  --format, --encoding, --delimiter, --header-row, --data-row, --footer-rows,
  --decimal, --date-order, --missing "-, n.a.", --types "zip: text, day: time",
  --layer NAME, --reproject degrees or meters

It may also be a GeoTIFF, a NetCDF file, a Zarr store or an Esri ASCII grid, which needs no --x,
--y or --glyph. inspect lists what these two take:
  --variable NAME, --select "time: 2020-03-01, depth: nearest 50, member: index 2"`;

const SOURCES = `For more rows than fit in memory:
  FILE FILE …, or FOLDER Parquet or Arrow files, read a row group at a time
  --stream               The same for one file, as render does with Parquet where it can.
                         With --stream=false, all are loaded.
  PYRAMID                A pyramid's folder, or the path or address of its pyramid.json
  --table NAME           FILE is a DuckDB database, or the http address of ClickHouse. Its
                         login is CLICKHOUSE_USER and CLICKHOUSE_PASSWORD in the environment.
  --query SQL            In place of --table. For DuckDB, FILE can be :memory:.
  --order COLUMN         What gives a database's rows their order`;

export const HELP = {
  main: `Usage: pixelfold COMMAND FILE [flags]

  render    Draw a file as a PNG
  tiles     Draw a file as map tiles
  pyramid   Sort a file into a folder that a page explores without a server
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
  --wrap                 x is a longitude, and the data repeats every 360 degrees
  --pixel-ratio N        Device pixels for each of --width and --height
  --x-sampling, --y-sampling   The least that a pixel may span
  --snap                 For a pyramid: the nearest view that its levels hold, which reads far less

  --out FILE             The PNG to write, or - for standard output
  --backend NAME         auto (the default), cpu, or webgpu, which needs the package "webgpu"
  --quiet                No progress bar, and no closing line

${SOURCES}

${FILES}`,

  tiles: `Usage: pixelfold tiles FILE --lon COLUMN --lat COLUMN --zoom 0-8 --out FOLDER [flags]

Writes Web Mercator tiles as z/x/y.png, with tiles.json and a preview. Run again, it resumes.

  --lon, --lat COLUMN    The coordinates in degrees
  --x, --y COLUMN        Or in Web Mercator's metres
  --units NAME           degrees or meters, for geometries and --steps. By default, degrees.
  --zoom LEVELS          Such as 5 or 0-8
  --out PLACE            A folder, a .pmtiles file, or s3://bucket/folder
  --overwrite            Remove the tiles that are there, and start anew
  --shard I/N            Do only the Ith of N shares. The shards must have the same --out.
  --name, --attribution  Text for the TileJSON and the preview
  --url ADDRESS          Where the folder will be served from. Other viewers of tiles.json need it.
  --endpoint, --region   For S3
  --public               Let anyone read the tiles on S3
  --supertile N          Draw N × N tiles at once. By default, 4.

What to draw is as for render: --agg, --glyph, --cmap, --how, --spread, --steps and the rest.
So are --backend and --quiet.

${SOURCES}

${FILES}`,

  pyramid: `Usage: pixelfold pyramid FILE --x COLUMN --y COLUMN --out FOLDER [flags]

Writes the rows in curve order, with levels of aggregates, for any static host. Run again, it
resumes. It needs the package "@duckdb/node-api".

  --x, --y COLUMN        The coordinates
  --x-scale, --y-scale   linear, log, or for y mercator
  --agg REDUCTION        One to keep besides the count, such as "mean(fare)". Repeat it for more.
  --out FOLDER           Where pyramid.json and its files go
  --overwrite            Replace the pyramid that is there, once the new one is whole
  --memory SIZE          The most to use. By default, 3GB.
  --file-size SIZE       The most that a file may have. By default, 100MB.
  --leaf-rows N          A tile of 128 × 128 cells is stored if it has more rows than this, and
                         else read from its rows. By default, 16384.
  --quiet                No progress bar, and no closing line

${SOURCES}

${FILES}`,

  inspect: `Usage: pixelfold inspect FILE… [flags]

Prints each column's type, range and number of missing values, and the first rows. FILE can also
be a pyramid's folder.

  --rows N          How many rows. By default, 5.
  --time-zone ZONE  The zone to show times in. By default, each column's own.
  --json            As JSON
  --quiet           No progress bar

${FILES}`,
};
