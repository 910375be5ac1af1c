import { gunzipSync, strFromU8, strToU8 } from 'fflate/browser';

/** Undoes `pack` of packed-runs.ts. */
export function unpack<Value>(packed: string): Value {
  const bytes = strToU8(atob(packed), true);
  return JSON.parse(strFromU8(gunzipSync(bytes))) as Value;
}
