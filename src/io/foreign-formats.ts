// Well-known files that are no tables here, each with its name and a cure. They are matched against a file's start.
/* eslint-disable no-control-regex -- Signatures are bytes. */

export type Signatures = [RegExp, string][];

const AS_TABLE = 'Save the table as CSV or Parquet.';
const AS_SHAPES = 'Convert it to GeoJSON or GeoParquet, as ogr2ogr does.';
const AS_GRID = 'Convert it to GeoTIFF, as gdal_translate does.';
const AS_EDGES = 'Save its edges as CSV, with the columns source and target.';

const noTable = (format: string): string =>
  `it is ${format}, and no table. Open it with openGrid, or as the src of a layer.`;

const notRead = (format: string, cure: string): string => `it is ${format}, which is not supported. ${cure}`;

/** For the first bytes, as Latin-1. */
export const FOREIGN_FILES: Signatures = [
  [/^PK\x03\x04/, 'it is a workbook, or a zip of several files. Save or zip the table alone, as CSV.'],
  [/^\xd0\xcf\x11\xe0/, 'it is an Office document. Save the table as CSV.'],
  [
    /^(\x28\xb5\x2f\xfd|BZh\d1AY&SY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a\x07|\x04\x22\x4d\x18)/,
    'it is compressed, and not with gzip. Unpack it first.',
  ],
  [/^\x1f\x8b/, 'it is compressed twice. Unpack it first.'],
  [/^.{257}ustar[\0 ]/s, 'it is a tar archive. Unpack it first.'],
  [/^FEA1\0/, 'it is a Feather file of version 1. Save it as version 2, which is Arrow.'],
  [/^PARE(.{3}\0|[\0-\x1f])/s, 'it is an encrypted Parquet file.'],
  [/^SQLite format 3\0.{52}GP(KG|1\d)/s, notRead('a GeoPackage', AS_SHAPES)],
  [/^SQLite format 3\0/, notRead('an SQLite database', AS_TABLE)],
  [/^.{8}DUCK.\0/s, 'it is a DuckDB database. Open it with sqlSource, or with --table on the command line.'],
  [/^fgb[\x01-\x09]fgb/, notRead('FlatGeobuf', AS_SHAPES)],
  [/^\0\0\0.\n\tOSMHeader/s, notRead('an OpenStreetMap PBF file', AS_SHAPES)],
  [/^Obj\x01/, notRead('an Avro file', AS_TABLE)],
  [/^ORC[\0-\x08\x0b\x0c\x0e-\x1f]|^ORC.{1,4}\0/s, notRead('an ORC file', AS_TABLE)],
  [/^\x93NUMPY/, notRead('a NumPy array', AS_TABLE)],
  [/^\x80([\x04\x05]\x95|[\x02\x03][c\]}(])/, notRead('a Python pickle', AS_TABLE)],
  [/^(RD[ABX][23]\n|X\n\0\0\0)/, notRead('an R data file', AS_TABLE)],
  [/^MATLAB \d\.\d MAT-file/, notRead('a MATLAB file', AS_TABLE)],
  [/^<stata_dta>/, notRead('a Stata file', AS_TABLE)],
  [/^\$FL[23]@/, notRead('an SPSS file', AS_TABLE)],
  [/^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB)/, notRead('a SAS file', AS_TABLE)],
  [/^SIMPLE {2}= +T/, notRead('a FITS file', AS_TABLE)],
  [/^LASF.*\0/s, notRead('a LAS or LAZ point cloud', 'Convert it to CSV or Parquet, as PDAL does.')],
  [/^GRIB.{3}[\x01\x02]/s, notRead('a GRIB file', 'Convert it to NetCDF or GeoTIFF.')],
  [/^(II[*+]\0|MM\0[*+])/, noTable('a TIFF')],
  [/^(CDF[\x01\x02]|\x89HDF\r\n)/, noTable('a NetCDF or HDF5 file')],
  [/^CDF\x05/, notRead('NetCDF in the CDF-5 format', 'Convert it with "nccopy -k nc4".')],
  [/^\x0e\x03\x13\x01/, notRead('an HDF4 file', AS_GRID)],
  [/^(DSBB.*\0|DSRB.\0)/s, notRead('a Surfer grid', AS_GRID)],
  [/^%PDF-\d/, 'it is a PDF document, not data.'],
];

/** After any declaration, comments and document type. */
const xmlRoot = (name: string): RegExp =>
  new RegExp(`^\\s*(<(\\?|!(?!--))[^>]*>\\s*|<!--((?!-->).)*-->\\s*)*<(\\w+:)?(${name})[\\s>]`, 's');

/** For the first characters. */
export const FOREIGN_TEXTS: Signatures = [
  // A NUL alone may pad a cell.
  [/^[^\r\n]*\0|^(?=.*\0).*[\x01-\x08\x0e-\x19]/s, 'it is binary data in no format that is known here.'],
  [xmlRoot('graphml'), notRead('GraphML', AS_EDGES)],
  [xmlRoot('gexf'), notRead('GEXF', AS_EDGES)],
  [xmlRoot('kml'), notRead('KML', AS_SHAPES)],
  [xmlRoot('gpx'), notRead('GPX', AS_SHAPES)],
  [xmlRoot('FeatureCollection'), notRead('GML', AS_SHAPES)],
  [xmlRoot('osm'), notRead('OpenStreetMap XML', AS_SHAPES)],
  [xmlRoot('svg'), 'it is an SVG drawing, not data.'],
  [xmlRoot('Workbook'), 'it is a workbook. Save the table as CSV.'],
  [xmlRoot('Error'), "it is a server's error message, not data. Check the address, and who may read it."],
  [/^\s*<\?xml(?!.*<(!doctype )?html)/is, notRead('XML', AS_TABLE)],
  [
    /^\s*<(!doctype|!--|\?xml|html|head|body|(title|h1|div|br|meta|script|style|pre)[ /]|(title|h1|div|script|style|pre)>(?![,;\t|]))/i,
    'it is a web page, not data. Check the address.',
  ],
  [/^version https:\S+git-lfs/, 'it is a Git LFS pointer, not the file that it stands for.'],
  [/^\s*((Creator|Version) .*\s+)*graph\s+\[\s/, notRead('a graph in GML', AS_EDGES)],
  [/^\s*(strict )?(di)?graph\s+("[^"\n]*"\s*|\w+\s*)?\{/, notRead("a graph in Graphviz's DOT", AS_EDGES)],
  [/^(\*network.*\s+)?\*vertices +\d/i, notRead('a Pajek network', AS_EDGES)],
  [/^%%MatrixMarket /, notRead('a Matrix Market file', AS_TABLE)],
  [/^(%.*[\r\n]|\s)*@relation\s/i, notRead('an ARFF file', AS_TABLE)],
  [/^ply\s+format /, notRead('a PLY file', AS_TABLE)],
  [/^# vtk DataFile/, notRead('a VTK file', AS_TABLE)],
  [/^\s*ncols[ \t]+\d+\s+nrows[ \t]+\d/i, noTable('an Esri ASCII grid')],
  [/^DSAA\s+\d+\s+\d+\s/, notRead('a Surfer grid', AS_GRID)],
  [/^north: +\S+\s+south: /, notRead('a GRASS ASCII grid', AS_GRID)],
];
