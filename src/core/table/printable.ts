const decoder = new TextDecoder();

/** The text that some bytes hold, unless they are no UTF-8 or have control codes other than white space. */
export function printableText(bytes: Uint8Array): string | undefined {
  const text = decoder.decode(bytes);
  return /\uFFFD|[^\P{Cc}\s]/u.test(text) ? undefined : text;
}

const strictDecoder = new TextDecoder('utf-8', { fatal: true });

/** The text that some bytes hold, unless they are no UTF-8 or have a NUL, as all WKB has. */
export function validText(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}
