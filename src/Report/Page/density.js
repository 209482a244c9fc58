// Kernel density estimates in one and two dimensions that respect prior bounds and keep their width.

/** A grid of cells, each partly or wholly allowed by the prior, and the samples binned on it in two halves. */
class Histogram {
  constructor(columns, rows) {
    Object.assign(this, { columns, rows, total: 0 });
    this.allowed = new Float64Array(columns * rows).fill(1);
    this.halves = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  }

  /** Adds a sample at (u, v), where the grid is the unit square. A sample off the grid counts in the total alone. */
  add(u, v, half) {
    if (!known(u + v)) return;
    this.total++;
    if (u < 0 || u > 1 || v < 0 || v > 1) return;
    const row = Math.min(Math.floor(v * this.rows), this.rows - 1);
    this.halves[half][row * this.columns + Math.min(Math.floor(u * this.columns), this.columns - 1)]++;
  }

  get counts() {
    return this.halves[0].map((count, cell) => count + this.halves[1][cell]);
  }

  /** Samples per cell, smoothed with the widest kernel that predicts each half from the other about as well as any. */
  density(widening = 1) {
    // Wider than Scott's rule, as the bias correction allows; a span is about seven standard deviations.
    let width = widening * 0.17 * clamp(this.total, 1, 20000) ** -0.1;
    // The error is mostly the peak's, and a slight gain there would leave the outer contour ragged.
    const worthwhile = Math.max(10 / this.total, this.rows > 1 ? 0.005 : 0);
    let best = this.#error(width);
    for (let narrower = width / 1.5; narrower * this.columns > 0.6; narrower /= 1.5) {
      const error = this.#error(narrower);
      if (!(error < best - Math.abs(best) * worthwhile)) break;
      [width, best] = [narrower, error];
    }
    return this.#estimator(width)(this.counts);
  }

  /** The integrated squared error up to a constant, by cross-validation. */
  #error(width) {
    const estimate = this.#estimator(width);
    const totals = this.halves.map(half => half.reduce((sum, count) => sum + count, 0));
    let error = 0;
    for (const half of [0, 1]) {
      const density = estimate(this.halves[half]);
      const other = this.halves[1 - half];
      for (let cell = 0; cell < density.length; cell++) {
        const share = density[cell] / totals[half];
        error += share * (share * this.allowed[cell] - 2 * other[cell] / totals[1 - half]);
      }
    }
    return error;
  }

  /**
   * Dividing by the kernel's allowed share keeps the density up at a bound. Smoothing the ratio of the counts to that
   * estimate (multiplicative bias correction) undoes the kernel's broadening.
   */
  #estimator(width) {
    const blur = cells => blurAndTranspose(blurAndTranspose(cells, this.columns, width), this.rows, width);
    const share = blur(this.allowed);
    const smooth = cells => divide(blur(cells), share);
    return counts => {
      const first = this.rows === 1 ? withSlope(smooth(counts), counts, width) : smooth(counts);
      const density = smooth(divide(counts.slice(), first));
      for (let cell = 0; cell < density.length; cell++) density[cell] *= first[cell];
      return density;
    };
  }
}

function divide(cells, divisors) {
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = divisors[cell] > 0 ? cells[cell] / divisors[cell] : 0;
  return cells;
}

/** Corrects a smoothed row for its slope at the ends: a local linear fit, in a form that stays positive. */
function withSlope(smoothed, counts, width) {
  const moment = (cells, power) => blurAndTranspose(cells, cells.length, width, power);
  const [a0, a1, a2] = [0, 1, 2].map(power => moment(counts.map(() => 1), power));
  const s1 = moment(counts, 1);
  return smoothed.map((flat, i) => {
    const linear = (a2[i] * a0[i] * flat - a1[i] * s1[i]) / (a0[i] * a2[i] - a1[i] ** 2);
    return flat > 0 ? flat * Math.exp(Math.min(linear / flat, 4) - 1) : 0;
  });
}

/** Blurs each row with a Gaussian whose width is this share of its length, times a power of the distance. */
function blurAndTranspose(cells, length, width, power = 0) {
  const rows = cells.length / length;
  const sigma = width * length;
  const reach = Math.ceil(3.5 * sigma);
  const kernel = new Float64Array(2 * reach + 1)
    .map((_, i) => (i - reach) ** power * Math.exp(-0.5 * ((i - reach) / sigma) ** 2));
  const blurred = new Float64Array(cells.length);
  for (let row = 0; row < rows; row++) {
    for (let from = 0; from < length; from++) {
      const value = cells[row * length + from];
      if (value === 0) continue;
      const last = Math.min(from + reach, length - 1);
      for (let to = Math.max(from - reach, 0); to <= last; to++) blurred[to * rows + row] += value * kernel[to - from + reach];
    }
  }
  return blurred;
}

/** The density at equal steps across a span, ends included, with a peak of 1. */
function marginal(values, { low, high, floor, ceiling }, halves) {
  const histogram = new Histogram(256, 1);
  values.forEach((value, i) => histogram.add((value - low) / (high - low), 0, halves[i]));
  // A posterior that fills its prior spans only half as many standard deviations.
  const density = histogram.density(low === floor && high === ceiling ? 2.25 : 1);
  const peak = Math.max(...density);
  return Array.from(density, height => height / peak);
}

/** The heights above which these shares of the samples lie. Counting samples keeps a contour true under smoothing. */
function levelsHolding(shares, density, histogram) {
  const counts = histogram.counts;
  const cells = [...counts.keys()].filter(cell => counts[cell] > 0).sort((a, b) => density[b] - density[a]);
  return shares.map(share => {
    let held = 0;
    return density[cells.find(cell => (held += counts[cell]) >= share * histogram.total) ?? cells.at(-1)];
  });
}
