import { FileError } from '../file-error.js';

export const unsupported = (what: string): FileError =>
  new FileError(
    'bad-file',
    `it is a TIFF with ${what}, which is not supported. Convert it with "gdal_translate -of COG".`,
  );
