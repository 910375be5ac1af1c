// What the formats that state their own shape, .npy and Matrix Market, have in common.

export interface StoredArray {
  shape: number[];
  /** Row by row, and all finite. */
  values: Float64Array;
}

/** Sees the shape before any value is read, and returns the reason for refusing it, if there is one. */
export type ShapeCheck = (shape: number[]) => { cause: string; code?: 'too-large' } | undefined;

export const sizeOf = (shape: number[]): number => shape.reduce((product, size) => product * size, 1);

/** As NumPy writes it. */
export const showShape = (shape: number[]): string => `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
