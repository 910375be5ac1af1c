/** The baselines add up naively, which at n = 10^7 costs them some digits. */
const AGREEMENT = 1e-10;

/** @param {Float64Array} entries */
function typical(entries) {
  const middle = entries.length >> 1;
  return Math.abs(entries[0]) + Math.abs(entries[middle]) + Math.abs(entries[middle + 1]);
}

/**
 * @param {string} who
 * @param {string} operation
 * @param {[unknown, Float64Array]} theirs what the call returned, and what it wrote
 * @param {[unknown, Float64Array]} ours
 */
export function checkAgreement(who, operation, [value, output], [ourValue, ours]) {
  const floor = typical(ours);
  const wrong = ours.findIndex(
    (entry, i) => !(Math.abs(entry - output[i]) <= AGREEMENT * Math.max(Math.abs(entry), floor)),
  );
  if (wrong >= 0)
    throw new Error(
      `${who} gives ${output[wrong]} for entry ${wrong} of the ${operation}, and boxgen ${ours[wrong]}.`,
    );
  if (operation === 'gradient' && !(Math.abs(value / ourValue - 1) <= AGREEMENT)) {
    throw new Error(`${who} gives f = ${value}, and boxgen ${ourValue}.`);
  }
}
