/** Decodes by the byte-order mark, else as UTF-8, else as Windows-1252. Every line end becomes "\n". */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text.slice(0, 4096).includes('\0'))
    throw new Error('it is binary data in no format that is known here.');
  if (/^\s*<(!doctype|html|head|body|\?xml)/i.test(text.slice(0, 1024))) {
    throw new Error('it is a web page, not data. Check the address.');
  }
  return text.replace(/\r+\n?/g, '\n');
}

/** An object, or an array of objects. */
export const startsAsJson = (start: string): boolean => /^\s*(\[\s*)?\{\s*"/.test(start);

function decode(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  // Without a mark, UTF-16 shows in the zero byte of each Latin letter.
  if ((first === 0xff && second === 0xfe) || (first && third && second === 0 && fourth === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (second && fourth && first === 0 && third === 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    // Text that is mostly sound UTF-8 has a stray byte, rather than another encoding.
    const lenient = new TextDecoder().decode(bytes);
    const count = (pattern: RegExp): number => lenient.match(pattern)?.length ?? 0;
    if (count(/[\u0080-\ufffc]/g) > count(/\ufffd/g)) return lenient;
    // Streaming avoids a shortcut in some Node versions that decodes this encoding as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
