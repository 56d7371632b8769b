// JSON that also carries NaN, infinities, -0, bigints, Dates and typed arrays, between Node and the page.

function toBase64(bytes) {
  let text = '';
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(text);
}

export function encode(value) {
  return JSON.stringify([value], function (key, plain) {
    const raw = this[key];
    if (raw instanceof Date) return { $: 'Date', value: raw.getTime() };
    if (typeof raw === 'bigint') return { $: 'BigInt', value: String(raw) };
    if (Object.is(raw, -0)) return { $: 'Number', value: '-0' };
    if (typeof raw === 'number' && !Number.isFinite(raw)) return { $: 'Number', value: String(raw) };
    if (!ArrayBuffer.isView(raw)) return plain;
    return {
      $: raw[Symbol.toStringTag],
      value: toBase64(new Uint8Array(raw.buffer, raw.byteOffset, raw.byteLength)),
    };
  });
}

export function decode(text) {
  return JSON.parse(text, (_, item) => {
    if (!item?.$) return item;
    if (item.$ === 'Date') return new Date(item.value);
    if (item.$ === 'Number' || item.$ === 'BigInt') return globalThis[item.$](item.value);
    const binary = atob(item.value);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return new globalThis[item.$](bytes.buffer);
  })[0];
}
