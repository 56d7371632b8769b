/** The 32-bit words of a mask. A buffer cannot be empty, so no rows still take one. */
export const maskWords = (rows: number): number => Math.max(1, Math.ceil(rows / 32));
