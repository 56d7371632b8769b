const ISO =
  /^((?:\d{4}|[+-]\d{6})-\d\d(?:-\d\d)?)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;

/** NaN if it is no time. Date.parse alone would take one without a zone as local, and February 30 as a day in March. */
export function parseIso(text: string): number {
  const [, day, time = '00:00', zone = 'Z'] = ISO.exec(text) ?? [];
  const exists = day !== undefined && new Date(`${day}T00:00Z`).toJSON()?.startsWith(day);
  return exists ? Date.parse(`${day}T${time}${zone}`) : NaN;
}
