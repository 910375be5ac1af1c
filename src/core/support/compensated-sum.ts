/** Kahan's summation, as accurate as the kernels' sums by tiles. */
export class CompensatedSum {
  total = 0;
  private lost = 0;

  add(term: number): void {
    const next = term - this.lost;
    const raised = this.total + next;
    this.lost = Number.isFinite(raised) ? raised - this.total - next : 0;
    this.total = raised;
  }
}
