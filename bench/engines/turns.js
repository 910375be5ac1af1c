const ROUNDS = 9;

/**
 * The best time of each entrant. They take turns, so that a neighbour on the machine does not decide a ratio.
 * @param {Record<string, () => Promise<number>>} entrants
 * @returns {Promise<Record<string, number>>}
 */
export async function bestOfTurns(entrants) {
  const best = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, takeTurn] of Object.entries(entrants))
      best[name] = Math.min(best[name] ?? Infinity, await takeTurn());
  }
  return best;
}
