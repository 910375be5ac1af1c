/** A list that grows, without the cost in memory of an ordinary array. */
export class NumberList {
  length = 0;
  private room = new Float64Array(16);

  get values(): Float64Array {
    return this.room.subarray(0, this.length);
  }

  at(index: number): number {
    return this.room[index];
  }

  push(value: number): void {
    if (this.length === this.room.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.length++] = value;
  }
}
