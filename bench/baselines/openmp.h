// Value and gradient of kernels.h, shared among threads by OpenMP.
enum { BLOCK = 32768, BAND = 16 };

INLINE double extended_rosenbrock_parallel(OUT) {
  double f = 0;
  #pragma omp parallel for reduction(+:f)
  for (int i = 0; i < n; i += 2) {
    double a = x[i], r = x[i + 1] - a * a, s = a - 1;
    f += 100 * r * r + s * s + put(out, i, 2 * s - 400 * a * r) + put(out, i + 1, 200 * r);
  }
  return f;
}

// Each block finds its own carry again.
INLINE double cosine_parallel(OUT) {
  double f = 0;
  #pragma omp parallel for reduction(+:f)
  for (int from = 0; from < n - 1; from += BLOCK) {
    int to = from + BLOCK < n - 1 ? from + BLOCK : n - 1;
    double carry = from > 0 ? 0.5 * sin(x[from - 1] * x[from - 1] - 0.5 * x[from]) : 0;
    for (int i = from; i < to; i++) {
      double a = x[i], angle = a * a - 0.5 * x[i + 1], s = sin(angle);
      f += cos(angle) + put(out, i, carry - 2 * a * s);
      carry = 0.5 * s;
    }
    if (to == n - 1) f += put(out, n - 1, carry);
  }
  return f;
}

// Neighbouring bands of cells add into the same row, so the even bands go before the odd ones.
INLINE double minimal_surface_parallel(OUT) {
  double f = 0, h = 1.0 / (side + 1);
  #pragma omp parallel reduction(+:f)
  {
    #pragma omp for
    for (int j = 0; j < width; j++) {
      if (j > 0 && j <= side) memcpy(table + j * width + 1, x + (j - 1) * side, 8 * side);
      memset(firsts + j * width, 0, 8 * width);
    }
    for (int wave = 0; wave < 2; wave++) {
      #pragma omp for
      for (int top = wave * BAND; top <= side; top += 2 * BAND) {
        for (int j = top; j < top + BAND && j <= side; j++) {
          for (int c = j * width; c <= j * width + side; c++) f += area(h, c, 1) + area(h, c + width + 1, -1);
        }
      }
    }
    #pragma omp for
    for (int j = 0; j < side; j++) for (int i = 0; i < side; i++) f += put(out, j * side + i, firsts[(j + 1) * width + i + 1]);
  }
  return f;
}
