// The subject again, from a formula. Two of the nine bases have none in the catalogue, and get theirs here.
import { data, problem } from '../subject.js';
import { twinOf } from './subjects.js';

const { n, spec } = problem;

const rowsOf = (values, length) =>
  Array.from({ length: values.length / length }, (_, row) =>
    values.subarray(row * length, (row + 1) * length),
  );

const WITH_DATA = {
  quadratic: () => ({
    formula: `u(i) = if i < 1 then 0 else x[i]
      f = sum(i=1..n){ x[i]*(B[1,i]*x[i]/2 + B[2,i]*u(i-1) + B[3,i]*u(i-2) + B[4,i]*u(i-3)) }`,
    data: { B: rowsOf(data.table, n + 3) },
  }),
  'minimal-surface': () => ({
    formula: `p = sqrt(n); h = 1/(p + 1)
      u(i,j) = if min(i,j) < 1 or max(i,j) > p then R[j+1,i+1] else x[i+(j-1)*p]
      area(a,b,c) = sqrt(h^2 + (b - a)^2 + (c - a)^2)
      f = h/2*sum(j=0..p, i=0..p){ area(u(i,j), u(i+1,j), u(i,j+1)) + area(u(i+1,j+1), u(i+1,j), u(i,j+1)) }`,
    data: { R: rowsOf(data.table, Math.sqrt(n) + 2) },
  }),
};

export function twin() {
  const name = spec.base.name ?? spec.base;
  return twinOf(problem, WITH_DATA[name]?.());
}
