// The loops of plain.js in C. native.c declares the data, and the compiler is told BASE, KIND and FUSED.
#define OUT double *restrict out
#define INLINE static inline __attribute__((always_inline))

enum { LINEAR, CUBIC, SEVEN_THIRDS };
static const double EXPONENT = KIND == CUBIC ? 3 : 7.0 / 3;

INLINE double power(double d, double a) { return KIND == LINEAR ? 0 : a * d * (KIND == CUBIC ? d : cbrt(d)); }
INLINE double bend(double d, double a) { return KIND == LINEAR ? 0 : KIND == CUBIC ? 6 * a * d : 28.0 / 9 * a * cbrt(d); }
// Adding -0.0 changes nothing, so the compiler drops it.
INLINE double curved(int i) { return FUSED ? bend(x[i] - centre[i], alpha[i]) : -0.0; }
INLINE double curved_along(int i) { return FUSED ? curved(i) * v[i] : -0.0; }

INLINE double put(OUT, int i, double slope) {
  if (!FUSED) { out[i] = slope; return -0.0; }
  double d = x[i] - centre[i], p = power(d, alpha[i]), b = beta[i];
  out[i] = slope + EXPONENT * p + b;
  return (p + b) * d;
}

INLINE double extended_rosenbrock_gradient(OUT) {
  double f = 0;
  for (int i = 0; i < n; i += 2) {
    double a = x[i], r = x[i + 1] - a * a, s = a - 1;
    f += 100 * r * r + s * s + put(out, i, 2 * s - 400 * a * r) + put(out, i + 1, 200 * r);
  }
  return f;
}

INLINE void extended_rosenbrock_product(OUT) {
  for (int i = 0; i < n; i += 2) {
    double a = x[i], p = v[i], q = v[i + 1];
    out[i] = (1200 * a * a - 400 * x[i + 1] + 2 + curved(i)) * p - 400 * a * q;
    out[i + 1] = (200 + curved(i + 1)) * q - 400 * a * p;
  }
}

INLINE void extended_rosenbrock_hessian(OUT) {
  for (int i = 0, at = 0; i < n; i += 2, at += 3) {
    double a = x[i];
    out[at] = 1200 * a * a - 400 * x[i + 1] + 2 + curved(i);
    out[at + 1] = -400 * a;
    out[at + 2] = 200 + curved(i + 1);
  }
}

INLINE double genrose_gradient(OUT) {
  double f = 1, carry = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], b = x[i + 1], r = b - a * a, s = b - 1;
    f += 100 * r * r + s * s + put(out, i, carry - 400 * a * r);
    carry = 200 * r + 2 * s;
  }
  return f + put(out, n - 1, carry);
}

INLINE void genrose_product(OUT) {
  double carry = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], p = v[i], q = v[i + 1];
    out[i] = carry + (1200 * a * a - 400 * x[i + 1] + curved(i)) * p - 400 * a * q;
    carry = 202 * q - 400 * a * p;
  }
  out[n - 1] = carry + curved_along(n - 1);
}

INLINE void genrose_hessian(OUT) {
  for (int i = 0; i < n - 1; i++) {
    double a = x[i];
    out[2 * i] = 202 + 1200 * a * a - 400 * x[i + 1] + curved(i);
    out[2 * i + 1] = -400 * a;
  }
  out[0] -= 202;
  out[2 * n - 2] = 202 + curved(n - 1);
}

INLINE double arwhead_gradient(OUT) {
  double z = x[n - 1], f = 0, hub = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], s = a * a + z * z;
    f += s * s - 4 * a + 3 + put(out, i, 4 * s * a - 4);
    hub += s;
  }
  return f + put(out, n - 1, 4 * z * hub);
}

INLINE void arwhead_product(OUT) {
  double z = x[n - 1], q = v[n - 1], hub = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], p = v[i], mixed = 8 * z * a;
    out[i] = (12 * a * a + 4 * z * z + curved(i)) * p + mixed * q;
    hub += mixed * p + (4 * a * a + 12 * z * z) * q;
  }
  out[n - 1] = hub + curved_along(n - 1);
}

INLINE void arwhead_hessian(OUT) {
  double z = x[n - 1], hub = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i];
    out[i] = 12 * a * a + 4 * z * z + curved(i);
    out[n - 1 + i] = 8 * z * a;
    hub += 4 * a * a + 12 * z * z;
  }
  out[2 * n - 2] = hub + curved(n - 1);
}

INLINE double quartic(int i, double z) { return x[i] * x[i] + 2 * x[i + 1] * x[i + 1] + 3 * x[i + 2] * x[i + 2] + 4 * x[i + 3] * x[i + 3] + 5 * z * z; }

INLINE double bdqrtic_gradient(OUT) {
  double z = x[n - 1], f = 0, hub = 0, s1 = 0, s2 = 0, s3 = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], s = i < n - 4 ? quartic(i, z) : 0, r = i < n - 4 ? 4 * a - 3 : 0;
    f += s * s + r * r + put(out, i, 8 * r + 4 * a * (s + 2 * s1 + 3 * s2 + 4 * s3));
    hub += s;
    s3 = s2; s2 = s1; s1 = s;
  }
  return f + put(out, n - 1, 20 * z * hub);
}

INLINE void bdqrtic_product(OUT) {
  double z = x[n - 1], q = v[n - 1], hub = 0, s1 = 0, s2 = 0, s3 = 0, t1 = 0, t2 = 0, t3 = 0;
  for (int i = 0; i < n - 1; i++) {
    int own = i < n - 4;
    double a = x[i], s = own ? quartic(i, z) : 0;
    double t = own ? a * v[i] + 2 * x[i + 1] * v[i + 1] + 3 * x[i + 2] * v[i + 2] + 4 * x[i + 3] * v[i + 3] + 5 * z * q : 0;
    out[i] = ((own ? 32 : 0) + 4 * (s + 2 * s1 + 3 * s2 + 4 * s3) + curved(i)) * v[i] + 8 * a * (t + 2 * t1 + 3 * t2 + 4 * t3);
    hub += 20 * q * s + 40 * z * t;
    s3 = s2; s2 = s1; s1 = s;
    t3 = t2; t2 = t1; t1 = t;
  }
  out[n - 1] = hub + curved_along(n - 1);
}

INLINE void bdqrtic_hessian(OUT) {
  double z = x[n - 1], hub = 0, s1 = 0, s2 = 0, s3 = 0, w1 = 0, w2 = 0, w3 = 0;
  int last_row = row_start[n - 1];
  for (int i = 0, at = 0; i < n - 1; i++) {
    double a = x[i], w = i < n - 4, s = i < n - 4 ? quartic(i, z) : 0;
    if (i > 2) out[at++] = 32 * w3 * a * x[i - 3];
    if (i > 1) out[at++] = (24 * w2 + 64 * w3) * a * x[i - 2];
    if (i > 0) out[at++] = (16 * w1 + 48 * w2 + 96 * w3) * a * x[i - 1];
    out[at++] = 32 * w + 4 * (s + 2 * s1 + 3 * s2 + 4 * s3) + 8 * a * a * (w + 4 * w1 + 9 * w2 + 16 * w3) + curved(i);
    out[last_row + i] = 40 * z * a * (w + 2 * w1 + 3 * w2 + 4 * w3);
    hub += s;
    s3 = s2; s2 = s1; s1 = s;
    w3 = w2; w2 = w1; w1 = w;
  }
  out[last_row + n - 1] = 20 * hub + 200 * z * z * (n - 4) + curved(n - 1);
}

static const double K = 0.26;
INLINE double weight(int i) { double t = (i + 1) * (1.0 / n); return t * t; }

INLINE double dixmaanl_gradient(OUT) {
  double f = 1, carry = 0;
  for (int i = 0, m = n / 3; i < n; i++) {
    double a = x[i], b = i + 1 < n ? x[i + 1] : 0, q = b + b * b, w = weight(i), ahead = i < 2 * m ? x[i + m] * x[i + m] : 0;
    double factor = w + K * (q * q + ahead * ahead), far = i < m ? K * w * x[i + 2 * m] : 0, slope = carry + 2 * a * factor + far;
    if (i >= m) slope += 4 * K * x[i - m] * x[i - m] * a * a * a;
    if (i >= 2 * m) slope += K * weight(i - 2 * m) * x[i - 2 * m];
    f += a * (a * factor + far) + put(out, i, slope);
    carry = 2 * K * a * a * q * (1 + 2 * b);
  }
  return f;
}

INLINE void dixmaanl_product(OUT) {
  double carry = 0;
  for (int i = 0, m = n / 3; i < n; i++) {
    double a = x[i], p = v[i], b = i + 1 < n ? x[i + 1] : 0, next = i + 1 < n ? v[i + 1] : 0, q = b + b * b, dq = 1 + 2 * b;
    double w = weight(i), mixed = 4 * K * a * q * dq, sum = carry + (2 * w + 2 * K * q * q + curved(i)) * p + mixed * next;
    if (i < 2 * m) sum += K * x[i + m] * x[i + m] * x[i + m] * (2 * x[i + m] * p + 8 * a * v[i + m]);
    if (i >= m) sum += K * x[i - m] * a * a * (8 * a * v[i - m] + 12 * x[i - m] * p);
    if (i < m) sum += K * w * v[i + 2 * m];
    if (i >= 2 * m) sum += K * weight(i - 2 * m) * v[i - 2 * m];
    out[i] = sum;
    carry = mixed * p + 2 * K * a * a * (dq * dq + 2 * q) * next;
  }
}

INLINE void dixmaanl_hessian(OUT) {
  double carry = 0, mixed = 0;
  for (int i = 0, at = 0, m = n / 3; i < n; i++) {
    double a = x[i], b = i + 1 < n ? x[i + 1] : 0, q = b + b * b, dq = 1 + 2 * b, ahead = i < 2 * m ? x[i + m] * x[i + m] : 0;
    double behind = i >= m ? x[i - m] : 0;
    if (i >= 2 * m) out[at++] = K * weight(i - 2 * m);
    if (i >= m) out[at++] = 8 * K * behind * a * a * a;
    if (i > 0) out[at++] = mixed;
    out[at++] = carry + 2 * (weight(i) + K * (q * q + ahead * ahead)) + 12 * K * behind * behind * a * a + curved(i);
    mixed = 4 * K * a * q * dq;
    carry = 2 * K * a * a * (dq * dq + 2 * q);
  }
}

INLINE double cosine_gradient(OUT) {
  double f = 0, carry = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], angle = a * a - 0.5 * x[i + 1], s = sin(angle);
    f += cos(angle) + put(out, i, carry - 2 * a * s);
    carry = 0.5 * s;
  }
  return f + put(out, n - 1, carry);
}

INLINE void cosine_product(OUT) {
  double carry = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], angle = a * a - 0.5 * x[i + 1], change = cos(angle) * (2 * a * v[i] - 0.5 * v[i + 1]);
    out[i] = carry - 2 * a * change + (curved(i) - 2 * sin(angle)) * v[i];
    carry = 0.5 * change;
  }
  out[n - 1] = carry + curved_along(n - 1);
}

INLINE void cosine_hessian(OUT) {
  double carry = 0;
  for (int i = 0; i < n - 1; i++) {
    double a = x[i], angle = a * a - 0.5 * x[i + 1], c = cos(angle);
    out[2 * i] = carry - 4 * a * a * c - 2 * sin(angle) + curved(i);
    out[2 * i + 1] = a * c;
    carry = -0.25 * c;
  }
  out[2 * n - 2] = carry + curved(n - 1);
}

INLINE void find_sines(void) {
  for (int j = 0; j < n; j++) { double a = x[j]; sines[j] = sin(a); cosines[j] = cos(a); firsts[j] = 0; }
}

INLINE double sum_of_six(const double *from, int i) {
  const int *j = variables + 6 * i;
  return from[j[0]] + from[j[1]] + from[j[2]] + from[j[3]] + from[j[4]] + from[j[5]];
}

INLINE void add_to_six(double *to, int i, double amount) { for (int p = 0; p < 6; p++) to[variables[6 * i + p]] += amount; }

INLINE double sparsine_gradient(OUT) {
  double f = 0;
  find_sines();
  for (int i = 0; i < n; i++) {
    double s = sum_of_six(sines, i);
    f += 0.5 * (i + 1) * s * s;
    add_to_six(firsts, i, (i + 1) * s);
  }
  for (int j = 0; j < n; j++) f += put(out, j, cosines[j] * firsts[j]);
  return f;
}

INLINE void sparsine_product(OUT) {
  find_sines();
  for (int j = 0; j < n; j++) { changes[j] = cosines[j] * v[j]; seconds[j] = 0; }
  for (int i = 0; i < n; i++) {
    add_to_six(firsts, i, (i + 1) * sum_of_six(sines, i));
    add_to_six(seconds, i, (i + 1) * sum_of_six(changes, i));
  }
  for (int j = 0; j < n; j++) out[j] = cosines[j] * seconds[j] + (curved(j) - sines[j] * firsts[j]) * v[j];
}

INLINE void sparsine_hessian(OUT) {
  find_sines();
  memset(out, 0, 8L * row_start[n]);
  for (int i = 0, k = 0; i < n; i++) {
    const int *j = variables + 6 * i;
    add_to_six(firsts, i, (i + 1) * sum_of_six(sines, i));
    for (int p = 0; p < 6; p++) {
      double factor = (i + 1) * cosines[j[p]];
      for (int q = 0; q <= p; q++) out[slots[k++]] += (q < p && j[q] == j[p] ? 2 : 1) * factor * cosines[j[q]];
    }
  }
  for (int j = 0; j < n; j++) out[row_start[j + 1] - 1] += curved(j) - sines[j] * firsts[j];
}

INLINE void ringed(const double *from, double *to) { for (int j = 0; j < side; j++) memcpy(to + (j + 1) * width + 1, from + j * side, 8 * side); }
INLINE void clear(double *grid) { memset(grid, 0, 8L * width * width); }
#define EACH_CELL for (int j = 0; j <= side; j++) for (int c = j * width; c <= j * width + side; c++)

INLINE double area(double h, int c, int way) {
  double p = table[c + way] - table[c], q = table[c + way * width] - table[c], root = sqrt(h * h + p * p + q * q), slope = 0.5 * h / root;
  firsts[c] -= slope * (p + q);
  firsts[c + way] += slope * p;
  firsts[c + way * width] += slope * q;
  return 0.5 * h * root;
}

INLINE void area_product(double h, int c, int way) {
  double p = table[c + way] - table[c], q = table[c + way * width] - table[c], inverse = 1 / sqrt(h * h + p * p + q * q);
  double dp = changes[c + way] - changes[c], dq = changes[c + way * width] - changes[c], along = (p * dp + q * dq) * inverse * inverse;
  double first = 0.5 * h * inverse * (dp - p * along), second = 0.5 * h * inverse * (dq - q * along);
  firsts[c] -= first + second;
  firsts[c + way] += first;
  firsts[c + way * width] += second;
}

INLINE void area_hessian(double h, int c, int way) {
  double p = table[c + way] - table[c], q = table[c + way * width] - table[c], inverse = 1 / sqrt(h * h + p * p + q * q);
  double t = 0.5 * h * inverse * inverse * inverse, pp = t * (h * h + q * q), qq = t * (h * h + p * p), pq = -t * p * q;
  firsts[c] += pp + qq + 2 * pq;
  firsts[c + way] += pp;
  firsts[c + way * width] += qq;
  sines[way > 0 ? c + 1 : c] -= pp + pq;
  cosines[way > 0 ? c + width : c] -= qq + pq;
  seconds[way > 0 ? c + width : c - 1] += pq;
}

INLINE double minimal_surface_gradient(OUT) {
  double f = 0, h = 1.0 / (side + 1);
  ringed(x, table); clear(firsts);
  EACH_CELL f += area(h, c, 1) + area(h, c + width + 1, -1);
  for (int j = 0; j < side; j++) for (int i = 0; i < side; i++) f += put(out, j * side + i, firsts[(j + 1) * width + i + 1]);
  return f;
}

INLINE void minimal_surface_product(OUT) {
  double h = 1.0 / (side + 1);
  ringed(x, table); ringed(v, changes); clear(firsts);
  EACH_CELL { area_product(h, c, 1); area_product(h, c + width + 1, -1); }
  for (int j = 0; j < side; j++) for (int i = 0; i < side; i++) out[j * side + i] = firsts[(j + 1) * width + i + 1] + curved_along(j * side + i);
}

INLINE void minimal_surface_hessian(OUT) {
  double h = 1.0 / (side + 1);
  ringed(x, table); clear(firsts); clear(sines); clear(cosines); clear(seconds);
  EACH_CELL { area_hessian(h, c, 1); area_hessian(h, c + width + 1, -1); }
  for (int j = 0, at = 0; j < side; j++) {
    for (int i = 0, c = (j + 1) * width + 1; i < side; i++, c++) {
      if (j > 0) out[at++] = cosines[c];
      if (j > 0 && i + 1 < side) out[at++] = seconds[c];
      if (i > 0) out[at++] = sines[c];
      out[at++] = firsts[c] + curved(j * side + i);
    }
  }
}

// Every array has zeros before and after it, so the first and last rows need no special case.
INLINE double band_row(const double *a, int i) {
  const double *first = table + n + 3, *second = first + n + 3, *third = second + n + 3;
  return table[i] * a[i] + first[i] * a[i - 1] + first[i + 1] * a[i + 1] + second[i] * a[i - 2] + second[i + 2] * a[i + 2]
    + third[i] * a[i - 3] + third[i + 3] * a[i + 3];
}

INLINE double quadratic_gradient(OUT) {
  double f = 0;
  for (int i = 0; i < n; i++) { double slope = band_row(x, i); f += 0.5 * slope * x[i] + put(out, i, slope); }
  return f;
}

INLINE void quadratic_product(OUT) { for (int i = 0; i < n; i++) out[i] = band_row(v, i) + curved_along(i); }

INLINE void quadratic_hessian(OUT) {
  memcpy(out, constant, 8L * row_start[n]);
  for (int i = 0; FUSED && i < n; i++) out[row_start[i + 1] - 1] += curved(i);
}
