// MINPACK-2 pressure in a journal bearing on (0, 2 pi) x (0, 2 b), with eccentricity 0.1 and b = 10: half the weighted
// squared differences along the grid lines, less a load times u at each node. Weights and load depend on i alone.
import { grid, sideOf, TABLES } from "../../drivers/grid";
import { A, B, C, Job, Sum, table, x } from "../../formula";
import { spring } from "../parts";

const ECCENTRICITY = 0.1;
const HALF_LENGTH = 10.0;
const ACROSS = TABLES;
const ALONG = TABLES + 1;
const LOAD = TABLES + 2;

class JournalBearing {
  @inline get ring(): bool { return true; }

  @inline term<O>(f: Sum<O>): void {
    spring<O>(f, B, A, table(ACROSS));
    spring<O>(f, C, A, table(ALONG));
    f.add(table(LOAD) * x[A]);
    f.d(A, table(LOAD));
  }
}

function filmCubed(angle: f64): f64 {
  const film = 1 + ECCENTRICITY * Math.cos(angle);
  return film * film * film;
}

function fillTables(job: Job): void {
  const side = sideOf(job.n);
  const hx = 2 * Math.PI / (side + 1);
  const hy = 2 * HALF_LENGTH / (side + 1);
  for (let i = 0; i <= side; i++) {
    const before = filmCubed((i - 1) * hx);
    const here = filmCubed(i * hx);
    const after = filmCubed((i + 1) * hx);
    job.vector(ACROSS)[i] = hy / hx * (here + after) / 2;
    job.vector(ALONG)[i] = hx / hy * (before + 4 * here + after) / 6;
    job.vector(LOAD)[i] = -ECCENTRICITY * hx * hy * Math.sin(i * hx);
  }
}

export function journalBearing(job: Job): void {
  grid<JournalBearing>(job);
  job.onPrepare(fillTables);
}
