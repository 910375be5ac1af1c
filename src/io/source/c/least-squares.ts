// The parts of a header that give its problems' residuals.
import type { ExportedProblem } from '../exported-problem.js';
import type { Literal } from '../program/program.js';
import type { Arrays } from './data.js';

/** Headers of every version share this, as they do `boxgen_case`. It must never change. */
export const LEAST_SQUARES_TYPE = `#ifndef BOXGEN_LEAST_SQUARES_DEFINED
#define BOXGEN_LEAST_SQUARES_DEFINED

/* A case's f as the sum of the squares of m residuals. Where it has none, m is 0 and the functions are NULL. */
typedef struct boxgen_least_squares {
  int m;
  int is_linear;
  /* The Jacobian's pattern in compressed rows, counting from 0. It has row_start[m] entries. */
  const int *row_start, *columns;
  void (*residuals)(const double *x, double *out);
  void (*jacobian)(const double *x, double *values);
  void (*jacobian_vector)(const double *x, const double *v, double *out);
  void (*jacobian_transpose_vector)(const double *x, const double *u, double *out);
} boxgen_least_squares;

#endif`;

export const JACOBIAN = `/* Columns of one colour have no row in common, so one product gives them all. */
static void @jacobian(const @data *p, const double *x, double *values) {
  double *v = (double *)@room(p->n, sizeof(double)), *out = (double *)@room(p->m, sizeof(double));
  for (int colour = 0; colour < p->colour_count; colour++) {
    for (int j = 0; j < p->n; j++) v[j] = p->colours[j] == colour;
    @jacobian_vector(p, x, v, out);
    for (int i = 0; i < p->m; i++) {
      for (int k = p->jacobian_row_start[i]; k < p->jacobian_row_start[i + 1]; k++)
        if (v[p->jacobian_columns[k]] != 0) values[k] = out[i];
    }
  }
  free(v);
  free(out);
}`;

/**
 * The functions of one case, and its members of `boxgen_least_squares`.
 * @param unlessRefused stands before a call that fills so many results
 */
export function leastSquaresOfCase(
  { n, residualFields: fields }: ExportedProblem,
  own: string,
  arrays: Arrays,
  unlessRefused: (results: string, count: number) => string,
): { lines: string[]; members: string[] } {
  if (!fields) return { lines: [], members: Array<string>(8).fill('0') };
  const m = (fields.get('m') as Literal).value;
  const functions: [name: string, inputs: string[], count: number][] = [
    ['residuals', ['x'], m],
    ['jacobian', ['x'], (fields.get('jacobian_columns') as Int32Array).length],
    ['jacobian_vector', ['x', 'v'], m],
    ['jacobian_transpose_vector', ['x', 'u'], n],
  ];
  const lines = functions.map(([name, inputs, count]) => {
    const parameters = inputs.map((input) => `const double *${input}`).join(', ');
    const call = `@${name}(&${own}, ${inputs.join(', ')}, out);`;
    return `static void ${own}_${name}(${parameters}, double *out) { ${unlessRefused('out', count)}${call} }`;
  });
  const data = ['m', 'is_linear', 'jacobian_row_start', 'jacobian_columns'].map((name) =>
    arrays.textOf(fields.get(name)),
  );
  return { lines, members: [...data, ...functions.map(([name]) => `${own}_${name}`)] };
}
