// Where a search gives up.

export const MOST_STEPS = 5000;
/** About a minute of multiplications. */
export const MOST_WORK = 5e10;
export const FAR_AWAY = 1e50;
export const BOTTOMLESS = -1e200;
/** The share of its promised fall that a step must bring. */
export const SUFFICIENT = 1e-4;
