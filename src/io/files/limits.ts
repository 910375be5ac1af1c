/** The most characters of a line or a JSON file. Within the engine's limit on strings. */
export const LONGEST_TEXT = 500_000_000;

/** The most numbers of a data file, zeros that a sparse file leaves out included. */
export const MAX_DATA_NUMBERS = 50_000_000;

/** The most values of a JSON text. The engine ends the process on an array that is much longer. */
export const MAX_JSON_VALUES = 100_000_000;

/** The most arrays and objects of a JSON text: enough for the largest point as a column. */
export const MAX_JSON_CONTAINERS = 21_000_000;

export const MAX_JSON_DEPTH = 100;

/** The most numbers of a .py or .h file, which a compiler or an interpreter has to hold all at once. */
export const MAX_SOURCE_NUMBERS = 10_000_000;
