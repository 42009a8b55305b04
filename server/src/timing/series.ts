/** A quantity summed over slices of time. The slices double in length as the run goes on, so their number is bounded. */
export class Series {
  private width = 1;
  private sums: Float64Array;

  constructor(slices: number) {
    this.sums = new Float64Array(4 * Math.ceil(slices / 2));
  }

  /** The quantity has this level from one time to another. */
  add(from: number, to: number, level: number): void {
    if (to <= from || level === 0) return;
    const { sums } = this;
    while (to > this.width * sums.length) {
      for (let index = 0; index < sums.length / 2; index++) sums[index] = sums[2 * index] + sums[2 * index + 1];
      sums.fill(0, sums.length / 2);
      this.width *= 2;
    }
    const { width } = this;
    for (let index = Math.floor(from / width); index * width < to; index++) {
      sums[index] += level * (Math.min(to, (index + 1) * width) - Math.max(from, index * width));
    }
  }

  copy(): Series {
    return Object.assign(new Series(0), { width: this.width, sums: this.sums.slice() });
  }

  /** The mean level in each slice up to `end`. `sliceWidth` is a power of two. */
  means(sliceWidth: number, end: number): number[] {
    const { width, sums } = this;
    return Array.from({ length: Math.ceil(end / sliceWidth) }, (_, slice) => {
      const from = slice * sliceWidth;
      if (width > sliceWidth) return (sums[Math.floor(from / width)] ?? 0) / width;
      const to = Math.min(end, from + sliceWidth);
      let sum = 0;
      for (let index = from / width; index * width < to && index < sums.length; index++) sum += sums[index];
      return sum / (Math.ceil((to - from) / width) * width);
    });
  }
}
