// Each problem written out by hand in plain JavaScript, as a careful user would, with native.c as its twin.
// Imported with ?fused, the h-terms are added within each loop; otherwise by a second loop over the active variables.
// The benchmark takes whichever is faster.
import { data, settings } from '../subject.js';

const {
  x,
  v,
  centre,
  alpha,
  beta,
  active,
  activeCentre,
  activeAlpha,
  activeBeta,
  rowStart,
  table,
  constant,
  variables,
  slots,
} = data;
const { n } = settings;
const FUSED = import.meta.url.endsWith('?fused');
const LINEAR = settings.kind === 'linear';
const CUBIC = settings.kind === 'cubic';

/** h' - beta, over 3 or 7/3; and h''. */
const power = (d, a) => (LINEAR ? 0 : a * d * (CUBIC ? d : Math.cbrt(d)));
const curvedBend = (d, a) => (CUBIC ? 6 * a * d : (28 / 9) * a * Math.cbrt(d));
const bend = (d, a) => (LINEAR ? 0 : curvedBend(d, a));
const EXPONENT = CUBIC ? 3 : 7 / 3;

/** Stores the gradient's entry i, and returns its h-term. */
function put(out, i, slope) {
  if (!FUSED) {
    out[i] = slope;
    return 0;
  }
  const d = x[i] - centre[i];
  const p = power(d, alpha[i]);
  const b = beta[i];
  out[i] = slope + EXPONENT * p + b;
  return (p + b) * d;
}

const curved = (i) => (FUSED ? bend(x[i] - centre[i], alpha[i]) : 0);

const rosenbrock = {
  gradient(out) {
    let f = 0;
    for (let i = 0; i < n; i += 2) {
      const a = x[i];
      const r = x[i + 1] - a * a;
      const s = a - 1;
      f += 100 * r * r + s * s + put(out, i, 2 * s - 400 * a * r) + put(out, i + 1, 200 * r);
    }
    return f;
  },
  product(out) {
    for (let i = 0; i < n; i += 2) {
      const a = x[i];
      const p = v[i];
      const q = v[i + 1];
      out[i] = (1200 * a * a - 400 * x[i + 1] + 2 + curved(i)) * p - 400 * a * q;
      out[i + 1] = (200 + curved(i + 1)) * q - 400 * a * p;
    }
  },
  hessian(out) {
    for (let i = 0, at = 0; i < n; i += 2, at += 3) {
      const a = x[i];
      out[at] = 1200 * a * a - 400 * x[i + 1] + 2 + curved(i);
      out[at + 1] = -400 * a;
      out[at + 2] = 200 + curved(i + 1);
    }
  },
};

const genrose = {
  gradient(out) {
    let f = 1;
    let carry = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const b = x[i + 1];
      const r = b - a * a;
      const s = b - 1;
      f += 100 * r * r + s * s + put(out, i, carry - 400 * a * r);
      carry = 200 * r + 2 * s;
    }
    return f + put(out, n - 1, carry);
  },
  product(out) {
    let carry = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const p = v[i];
      const q = v[i + 1];
      out[i] = carry + (1200 * a * a - 400 * x[i + 1] + curved(i)) * p - 400 * a * q;
      carry = 202 * q - 400 * a * p;
    }
    out[n - 1] = carry + curved(n - 1) * v[n - 1];
  },
  hessian(out) {
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      out[2 * i] = (i > 0 ? 202 : 0) + 1200 * a * a - 400 * x[i + 1] + curved(i);
      out[2 * i + 1] = -400 * a;
    }
    out[2 * n - 2] = 202 + curved(n - 1);
  },
};

const arwhead = {
  gradient(out) {
    const z = x[n - 1];
    let f = 0;
    let hub = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const s = a * a + z * z;
      f += s * s - 4 * a + 3 + put(out, i, 4 * s * a - 4);
      hub += s;
    }
    return f + put(out, n - 1, 4 * z * hub);
  },
  product(out) {
    const z = x[n - 1];
    const q = v[n - 1];
    let hub = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const p = v[i];
      const mixed = 8 * z * a;
      out[i] = (12 * a * a + 4 * z * z + curved(i)) * p + mixed * q;
      hub += mixed * p + (4 * a * a + 12 * z * z) * q;
    }
    out[n - 1] = hub + curved(n - 1) * q;
  },
  hessian(out) {
    const z = x[n - 1];
    let hub = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      out[i] = 12 * a * a + 4 * z * z + curved(i);
      out[n - 1 + i] = 8 * z * a;
      hub += 4 * a * a + 12 * z * z;
    }
    out[2 * n - 2] = hub + curved(n - 1);
  },
};

const quartic = (i, z) =>
  x[i] * x[i] + 2 * x[i + 1] * x[i + 1] + 3 * x[i + 2] * x[i + 2] + 4 * x[i + 3] * x[i + 3] + 5 * z * z;

// s1, s2 and s3 are the sums of the three terms before; likewise t1, t2 and t3 for their changes along v.
const bdqrtic = {
  gradient(out) {
    const z = x[n - 1];
    let f = 0;
    let hub = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const own = i < n - 4;
      const s = own ? quartic(i, z) : 0;
      const r = own ? 4 * a - 3 : 0;
      f += s * s + r * r + put(out, i, 8 * r + 4 * a * (s + 2 * s1 + 3 * s2 + 4 * s3));
      hub += s;
      s3 = s2;
      s2 = s1;
      s1 = s;
    }
    return f + put(out, n - 1, 20 * z * hub);
  },
  product(out) {
    const z = x[n - 1];
    const q = v[n - 1];
    let hub = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    let t1 = 0;
    let t2 = 0;
    let t3 = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const own = i < n - 4;
      const s = own ? quartic(i, z) : 0;
      const t = own
        ? a * v[i] + 2 * x[i + 1] * v[i + 1] + 3 * x[i + 2] * v[i + 2] + 4 * x[i + 3] * v[i + 3] + 5 * z * q
        : 0;
      out[i] =
        ((own ? 32 : 0) + 4 * (s + 2 * s1 + 3 * s2 + 4 * s3) + curved(i)) * v[i] +
        8 * a * (t + 2 * t1 + 3 * t2 + 4 * t3);
      hub += 20 * q * s + 40 * z * t;
      s3 = s2;
      s2 = s1;
      s1 = s;
      t3 = t2;
      t2 = t1;
      t1 = t;
    }
    out[n - 1] = hub + curved(n - 1) * q;
  },
  hessian(out) {
    const z = x[n - 1];
    const lastRow = rowStart[n - 1];
    let hub = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    let w1 = 0;
    let w2 = 0;
    let w3 = 0;
    let at = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const w = i < n - 4 ? 1 : 0;
      const s = w ? quartic(i, z) : 0;
      if (i > 2) out[at++] = 32 * w3 * a * x[i - 3];
      if (i > 1) out[at++] = (24 * w2 + 64 * w3) * a * x[i - 2];
      if (i > 0) out[at++] = (16 * w1 + 48 * w2 + 96 * w3) * a * x[i - 1];
      out[at++] =
        32 * w + 4 * (s + 2 * s1 + 3 * s2 + 4 * s3) + 8 * a * a * (w + 4 * w1 + 9 * w2 + 16 * w3) + curved(i);
      out[lastRow + i] = 40 * z * a * (w + 2 * w1 + 3 * w2 + 4 * w3);
      hub += s;
      s3 = s2;
      s2 = s1;
      s1 = s;
      w3 = w2;
      w2 = w1;
      w1 = w;
    }
    out[lastRow + n - 1] = 20 * hub + 200 * z * z * (n - 4) + curved(n - 1);
  },
};

const K = 0.26;
const M = n / 3;
const STEP = 1 / n;
const weight = (i) => (i + 1) * STEP * ((i + 1) * STEP);

const dixmaanl = {
  gradient(out) {
    let f = 1;
    let carry = 0;
    for (let i = 0; i < n; i++) {
      const a = x[i];
      const b = i + 1 < n ? x[i + 1] : 0;
      const q = b + b * b;
      const w = weight(i);
      const ahead = i < 2 * M ? x[i + M] * x[i + M] : 0;
      const factor = w + K * (q * q + ahead * ahead);
      const far = i < M ? K * w * x[i + 2 * M] : 0;
      let slope = carry + 2 * a * factor + far;
      if (i >= M) slope += 4 * K * x[i - M] * x[i - M] * a * a * a;
      if (i >= 2 * M) slope += K * weight(i - 2 * M) * x[i - 2 * M];
      f += a * (a * factor + far) + put(out, i, slope);
      carry = 2 * K * a * a * q * (1 + 2 * b);
    }
    return f;
  },
  product(out) {
    let carry = 0;
    for (let i = 0; i < n; i++) {
      const a = x[i];
      const p = v[i];
      const last = i + 1 === n;
      const b = last ? 0 : x[i + 1];
      const next = last ? 0 : v[i + 1];
      const q = b + b * b;
      const dq = 1 + 2 * b;
      const w = weight(i);
      const mixed = 4 * K * a * q * dq;
      let sum = carry + (2 * w + 2 * K * q * q + curved(i)) * p + mixed * next;
      if (i < 2 * M) sum += K * x[i + M] * x[i + M] * x[i + M] * (2 * x[i + M] * p + 8 * a * v[i + M]);
      if (i >= M) sum += K * x[i - M] * a * a * (8 * a * v[i - M] + 12 * x[i - M] * p);
      if (i < M) sum += K * w * v[i + 2 * M];
      if (i >= 2 * M) sum += K * weight(i - 2 * M) * v[i - 2 * M];
      out[i] = sum;
      carry = mixed * p + 2 * K * a * a * (dq * dq + 2 * q) * next;
    }
  },
  hessian(out) {
    let carry = 0;
    let mixed = 0;
    for (let i = 0, at = 0; i < n; i++) {
      const a = x[i];
      const b = i + 1 < n ? x[i + 1] : 0;
      const q = b + b * b;
      const dq = 1 + 2 * b;
      const ahead = i < 2 * M ? x[i + M] * x[i + M] : 0;
      const behind = i >= M ? x[i - M] : 0;
      if (i >= 2 * M) out[at++] = K * weight(i - 2 * M);
      if (i >= M) out[at++] = 8 * K * behind * a * a * a;
      if (i > 0) out[at++] = mixed;
      out[at++] =
        carry + 2 * (weight(i) + K * (q * q + ahead * ahead)) + 12 * K * behind * behind * a * a + curved(i);
      mixed = 4 * K * a * q * dq;
      carry = 2 * K * a * a * (dq * dq + 2 * q);
    }
  },
};

const cosine = {
  gradient(out) {
    let f = 0;
    let carry = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const angle = a * a - 0.5 * x[i + 1];
      const s = Math.sin(angle);
      f += Math.cos(angle) + put(out, i, carry - 2 * a * s);
      carry = 0.5 * s;
    }
    return f + put(out, n - 1, carry);
  },
  product(out) {
    let carry = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const angle = a * a - 0.5 * x[i + 1];
      const change = Math.cos(angle) * (2 * a * v[i] - 0.5 * v[i + 1]);
      out[i] = carry - 2 * a * change + (curved(i) - 2 * Math.sin(angle)) * v[i];
      carry = 0.5 * change;
    }
    out[n - 1] = carry + curved(n - 1) * v[n - 1];
  },
  hessian(out) {
    let carry = 0;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i];
      const angle = a * a - 0.5 * x[i + 1];
      const c = Math.cos(angle);
      out[2 * i] = carry - 4 * a * a * c - 2 * Math.sin(angle) + curved(i);
      out[2 * i + 1] = a * c;
      carry = -0.25 * c;
    }
    out[2 * n - 2] = carry + curved(n - 1);
  },
};

const SIDE = Math.round(Math.sqrt(n));
const WIDTH = SIDE + 2;
const H = 1 / (SIDE + 1);
const [sines, cosines, firsts, seconds, changes] = [0, 1, 2, 3, 4].map(
  () => new Float64Array(Math.max(n, WIDTH * WIDTH)),
);

function findSines() {
  for (let j = 0; j < n; j++) {
    sines[j] = Math.sin(x[j]);
    cosines[j] = Math.cos(x[j]);
    firsts[j] = 0;
  }
}

const sumOfSix = (from, k) =>
  from[variables[k]] +
  from[variables[k + 1]] +
  from[variables[k + 2]] +
  from[variables[k + 3]] +
  from[variables[k + 4]] +
  from[variables[k + 5]];

function addToSix(to, k, amount) {
  to[variables[k]] += amount;
  to[variables[k + 1]] += amount;
  to[variables[k + 2]] += amount;
  to[variables[k + 3]] += amount;
  to[variables[k + 4]] += amount;
  to[variables[k + 5]] += amount;
}

const sparsine = {
  gradient(out) {
    let f = 0;
    findSines();
    for (let i = 0; i < n; i++) {
      const s = sumOfSix(sines, 6 * i);
      f += 0.5 * (i + 1) * s * s;
      addToSix(firsts, 6 * i, (i + 1) * s);
    }
    for (let j = 0; j < n; j++) f += put(out, j, cosines[j] * firsts[j]);
    return f;
  },
  product(out) {
    findSines();
    for (let j = 0; j < n; j++) {
      changes[j] = cosines[j] * v[j];
      seconds[j] = 0;
    }
    for (let i = 0; i < n; i++) {
      addToSix(firsts, 6 * i, (i + 1) * sumOfSix(sines, 6 * i));
      addToSix(seconds, 6 * i, (i + 1) * sumOfSix(changes, 6 * i));
    }
    for (let j = 0; j < n; j++) out[j] = cosines[j] * seconds[j] + (curved(j) - sines[j] * firsts[j]) * v[j];
  },
  hessian(out) {
    findSines();
    out.fill(0);
    for (let i = 0, k = 0; i < n; i++) {
      addToSix(firsts, 6 * i, (i + 1) * sumOfSix(sines, 6 * i));
      for (let p = 0; p < 6; p++) {
        const a = variables[6 * i + p];
        const factor = (i + 1) * cosines[a];
        for (let q = 0; q <= p; q++)
          out[slots[k++]] +=
            (q < p && variables[6 * i + q] === a ? 2 : 1) * factor * cosines[variables[6 * i + q]];
      }
    }
    for (let j = 0; j < n; j++) out[rowStart[j + 1] - 1] += curved(j) - sines[j] * firsts[j];
  },
};

function ringed(from, to) {
  for (let j = 0; j < SIDE; j++)
    for (let i = 0; i < SIDE; i++) to[(j + 1) * WIDTH + i + 1] = from[j * SIDE + i];
}

// A triangle has its right angle at c, and its other corners at c + way and c + way * WIDTH.
function area(c, way) {
  const p = table[c + way] - table[c];
  const q = table[c + way * WIDTH] - table[c];
  const root = Math.sqrt(H * H + p * p + q * q);
  const slope = (0.5 * H) / root;
  firsts[c] -= slope * (p + q);
  firsts[c + way] += slope * p;
  firsts[c + way * WIDTH] += slope * q;
  return 0.5 * H * root;
}

function areaProduct(c, way) {
  const p = table[c + way] - table[c];
  const q = table[c + way * WIDTH] - table[c];
  const inverse = 1 / Math.sqrt(H * H + p * p + q * q);
  const dp = changes[c + way] - changes[c];
  const dq = changes[c + way * WIDTH] - changes[c];
  const along = (p * dp + q * dq) * inverse * inverse;
  const first = 0.5 * H * inverse * (dp - p * along);
  const second = 0.5 * H * inverse * (dq - q * along);
  firsts[c] -= first + second;
  firsts[c + way] += first;
  firsts[c + way * WIDTH] += second;
}

// firsts takes the diagonal; sines, cosines and seconds the entries to the west, south and south-east of a node.
function areaHessian(c, way) {
  const p = table[c + way] - table[c];
  const q = table[c + way * WIDTH] - table[c];
  const inverse = 1 / Math.sqrt(H * H + p * p + q * q);
  const t = 0.5 * H * inverse * inverse * inverse;
  const pp = t * (H * H + q * q);
  const qq = t * (H * H + p * p);
  const pq = -t * p * q;
  firsts[c] += pp + qq + 2 * pq;
  firsts[c + way] += pp;
  firsts[c + way * WIDTH] += qq;
  sines[way > 0 ? c + 1 : c] -= pp + pq;
  cosines[way > 0 ? c + WIDTH : c] -= qq + pq;
  seconds[way > 0 ? c + WIDTH : c - 1] += pq;
}

const minimalSurface = {
  gradient(out) {
    let f = 0;
    ringed(x, table);
    firsts.fill(0);
    for (let j = 0; j <= SIDE; j++)
      for (let c = j * WIDTH; c <= j * WIDTH + SIDE; c++) f += area(c, 1) + area(c + WIDTH + 1, -1);
    for (let j = 0; j < SIDE; j++)
      for (let i = 0; i < SIDE; i++) f += put(out, j * SIDE + i, firsts[(j + 1) * WIDTH + i + 1]);
    return f;
  },
  product(out) {
    ringed(x, table);
    ringed(v, changes);
    firsts.fill(0);
    for (let j = 0; j <= SIDE; j++) {
      for (let c = j * WIDTH; c <= j * WIDTH + SIDE; c++) {
        areaProduct(c, 1);
        areaProduct(c + WIDTH + 1, -1);
      }
    }
    for (let j = 0, k = 0; j < SIDE; j++)
      for (let i = 0; i < SIDE; i++, k++) out[k] = firsts[(j + 1) * WIDTH + i + 1] + curved(k) * v[k];
  },
  hessian(out) {
    ringed(x, table);
    for (const part of [firsts, sines, cosines, seconds]) part.fill(0);
    for (let j = 0; j <= SIDE; j++) {
      for (let c = j * WIDTH; c <= j * WIDTH + SIDE; c++) {
        areaHessian(c, 1);
        areaHessian(c + WIDTH + 1, -1);
      }
    }
    for (let j = 0, at = 0; j < SIDE; j++) {
      for (let i = 0, c = (j + 1) * WIDTH + 1; i < SIDE; i++, c++) {
        if (j > 0) out[at++] = cosines[c];
        if (j > 0 && i + 1 < SIDE) out[at++] = seconds[c];
        if (i > 0) out[at++] = sines[c];
        out[at++] = firsts[c] + curved(j * SIDE + i);
      }
    }
  },
};

const BAND = n + 3;

function bandRow(a, i) {
  if (i >= 3 && i < n - 3) {
    return (
      table[i] * a[i] +
      table[BAND + i] * a[i - 1] +
      table[BAND + i + 1] * a[i + 1] +
      table[2 * BAND + i] * a[i - 2] +
      table[2 * BAND + i + 2] * a[i + 2] +
      table[3 * BAND + i] * a[i - 3] +
      table[3 * BAND + i + 3] * a[i + 3]
    );
  }
  let sum = 0;
  for (let j = Math.max(i - 3, 0); j < Math.min(i + 4, n); j++)
    sum += table[Math.abs(i - j) * BAND + Math.max(i, j)] * a[j];
  return sum;
}

// The baseline is given the matrix, so its Hessian is a copy.
const quadratic = {
  gradient(out) {
    let f = 0;
    for (let i = 0; i < n; i++) {
      const slope = bandRow(x, i);
      f += 0.5 * slope * x[i] + put(out, i, slope);
    }
    return f;
  },
  product(out) {
    for (let i = 0; i < n; i++) out[i] = bandRow(v, i) + curved(i) * v[i];
  },
  hessian(out) {
    out.set(constant);
    for (let i = 0; FUSED && i < n; i++) out[rowStart[i + 1] - 1] += curved(i);
  },
};

/** The five-point Laplacian of `a` at node k, in column i. */
const laplacian = (a, k, i) =>
  4 * a[k] -
  (i > 0 ? a[k - 1] : 0) -
  (i < SIDE - 1 ? a[k + 1] : 0) -
  (k >= SIDE ? a[k - SIDE] : 0) -
  (k + SIDE < n ? a[k + SIDE] : 0);

// These two are compared with formulas only, and so have no twin in C.
const torsion = {
  gradient(out) {
    const load = 5 * H * H;
    let f = 0;
    for (let k = 0; k < n;) {
      for (let i = 0; i < SIDE; i++, k++) {
        const force = laplacian(x, k, i);
        f += (0.5 * force - load) * x[k] + put(out, k, force - load);
      }
    }
    return f;
  },
  product(out) {
    for (let k = 0; k < n;) {
      for (let i = 0; i < SIDE; i++, k++) out[k] = laplacian(v, k, i) + curved(k) * v[k];
    }
  },
};

const penalty1 = {
  gradient(out) {
    let s = -0.25;
    for (let i = 0; i < n; i++) s += x[i] * x[i];
    let f = 0;
    for (let i = 0; i < n; i++) {
      const r = x[i] - 1;
      f += 1e-5 * r * r + put(out, i, 2e-5 * r + 4 * s * x[i]);
    }
    return f + s * s;
  },
  product(out) {
    let s = -0.25;
    let along = 0;
    for (let i = 0; i < n; i++) {
      s += x[i] * x[i];
      along += x[i] * v[i];
    }
    for (let i = 0; i < n; i++) out[i] = (2e-5 + 4 * s + curved(i)) * v[i] + 8 * along * x[i];
  },
};

const bases = {
  torsion,
  'penalty-1': penalty1,
  'extended-rosenbrock': rosenbrock,
  genrose,
  arwhead,
  bdqrtic,
  dixmaanl,
  cosine,
  sparsine,
  'minimal-surface': minimalSurface,
  quadratic,
};
const base = bases[settings.base];

export default FUSED
  ? base
  : {
      gradient(out) {
        let f = base.gradient(out);
        for (let t = 0; t < active.length; t++) {
          const i = active[t];
          const d = x[i] - activeCentre[t];
          const p = power(d, activeAlpha[t]);
          const b = activeBeta[t];
          out[i] += EXPONENT * p + b;
          f += (p + b) * d;
        }
        return f;
      },
      product(out) {
        base.product(out);
        for (let t = 0; !LINEAR && t < active.length; t++)
          out[active[t]] += bend(x[active[t]] - activeCentre[t], activeAlpha[t]) * v[active[t]];
      },
      hessian(out) {
        base.hessian(out);
        for (let t = 0; !LINEAR && t < active.length; t++)
          out[rowStart[active[t] + 1] - 1] += bend(x[active[t]] - activeCentre[t], activeAlpha[t]);
      },
    };
