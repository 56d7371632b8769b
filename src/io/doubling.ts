/** Calls `send` when the rows have at least doubled since it last did, so that all the sending costs two of the last. */
export function onDoubling(send: (rows: number) => void): (rows: number, isLast?: boolean) => void {
  let sent = 0;
  return (rows, isLast) => {
    if (rows > sent && (isLast || rows >= 2 * sent)) send((sent = rows));
  };
}
