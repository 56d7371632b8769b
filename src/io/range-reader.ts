/** Anything that can give some of its bytes. */
export interface RangeReader {
  name?: string;
  size: number;
  read(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array>;
}
