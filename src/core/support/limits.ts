/** The most variables: with its working vectors, a problem must fit into WebAssembly's 4 GiB. */
export const MAX_N = 20_000_000;

/** The most entries in the lower triangle of an assembled Hessian. */
export const MAX_HESSIAN_ENTRIES = 100_000_000;

/** The most entries in the lower triangle of a user's matrix. */
export const MAX_MATRIX_ENTRIES = 30_000_000;

/** The most rows of `toDense()`. */
export const MAX_DENSE_N = 10_000;
