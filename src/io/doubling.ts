/** Calls `send` when the rows have at least doubled since it last did, so that all previews cost twice the last at most. */
export function onDoubling(send: (rows: number) => void): (rows: number, isLast?: boolean) => void {
  let sent = 0;
  return (rows, isLast) => {
    if (rows <= sent || (!isLast && rows < 2 * sent)) return;
    sent = rows;
    send(rows);
  };
}
