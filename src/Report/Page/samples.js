// The thinned chains, as PageData.cs packs them.

/** One parameter's samples: every chain, end to end. */
class Column {
  #sorted;

  constructor(values, spectrum) {
    this.values = values;
    this.spectrum = spectrum;
  }

  static unpack({ origin, unit, values, spectrum }) {
    const text = atob(values);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
    return new Column(new Float64Array(new Float32Array(bytes.buffer)).map(value => origin + unit * value), spectrum);
  }

  quantile(share) {
    this.#sorted ??= this.values.filter(known).sort();
    return this.#sorted[Math.round(share * (this.#sorted.length - 1))];
  }

  /** The figures that the summary gives of the chains. */
  get figures() {
    const mean = this.values.reduce((sum, value) => sum + value, 0) / this.values.length;
    const sd = Math.sqrt(this.values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / this.values.length);
    const central = share => [this.quantile((1 - share) / 2), this.quantile((1 + share) / 2)];
    return { mean, sd: this.varies ? sd : 0, interval_68: central(0.68), interval_95: central(0.95) };
  }

  /** Whether there is a spread to draw, beyond the rounding of a constant. */
  get varies() {
    const [low, high] = [this.quantile(0.005), this.quantile(0.995)];
    return high - low > 1e-13 * Math.abs(high);
  }

  /** The ends of all but the furthest samples, with a margin. */
  get reach() {
    const [first, last] = [this.quantile(0.005), this.quantile(0.995)];
    return { low: first - 0.15 * (last - first), high: last + 0.15 * (last - first) };
  }

  /** The reach, cut at a floor and a ceiling: the prior's bounds, or else edges that the samples themselves show. */
  span(min, max) {
    const { low, high } = this.reach;
    const rounding = 1e-3 * (high - low);
    // A bound that the samples ignore is not theirs.
    const floor = known(min) && min > low && min <= this.quantile(0.005) + rounding ? min : this.#edge(0, 0.03) ?? -Infinity;
    const ceiling = known(max) && max < high && max >= this.quantile(0.995) - rounding ? max : this.#edge(1, 0.97) ?? Infinity;
    return { low: Math.max(low, floor), high: Math.min(high, ceiling), floor, ceiling };
  }

  /** The outermost sample, if many different ones crowd up to it nearly as densely as they do in the bulk. */
  #edge(end, within) {
    const density = (from, to) => (to - from) / (this.quantile(to) - this.quantile(from));
    if (!(density(end, within) > 0.5 * density(0.25, 0.75))) return null;
    const [from, to] = [Math.min(end, within), Math.max(end, within)].map(share => share * this.#sorted.length);
    return new Set(this.#sorted.subarray(from, to)).size >= 30 ? this.quantile(end) : null;
  }
}

class Samples {
  constructor({ stride, rows, columns }) {
    this.stride = stride;
    this.rows = rows;
    this.columns = new Map(columns.map(column => [column.name, Column.unpack(column)]));
    this.halves = Samples.halves(rows);
  }

  /** Deals the rows into two halves, in runs so long that the halves are nearly independent. */
  static halves(rows) {
    return Uint8Array.from(rows.flatMap(length => Array.from({ length }, (_, row) => Math.floor(6 * row / length) % 2)));
  }
}

/** A periodic parameter's samples come unwrapped, so it is drawn over the period about its mean. */
function shownBounds({ periodic, mean, min, max }) {
  return periodic && known(mean) ? { min: mean - (max - min) / 2, max: mean + (max - min) / 2 } : {};
}

/** The summary's parameters in order, each with its label and, where chains are kept, its samples. */
function parametersOf({ summary, names }, samples) {
  return names.map(name => {
    const [figures, column] = [summary.params[name], samples.columns.get(name)];
    return { ...figures, ...shownBounds(figures), name, label: Label.of(name, figures.latex), column, halves: samples.halves };
  });
}

/** The same parameters with the smooth sample's columns and figures, where it has them. */
function smoothed(parameters, smooth, ess) {
  return parameters.map(parameter => {
    const column = smooth.columns.get(parameter.name);
    return column ? { ...parameter, ...column.figures, column, halves: smooth.halves, ess, emulated: true } : parameter;
  });
}
