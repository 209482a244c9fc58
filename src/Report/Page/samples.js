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

  /** Whether there is a spread to draw, beyond the rounding of a constant. */
  get varies() {
    const [low, high] = [this.quantile(0.005), this.quantile(0.995)];
    return high - low > 1e-13 * Math.abs(high);
  }

  /** The span that holds all but the furthest samples, with a margin, and never beyond the prior's bounds. */
  span(min, max) {
    const [first, last] = [this.quantile(0.005), this.quantile(0.995)];
    const margin = 0.15 * (last - first);
    // A bound that the samples ignore is not theirs.
    const floor = known(min) && min <= first + margin / 100 ? min : -Infinity;
    const ceiling = known(max) && max >= last - margin / 100 ? max : Infinity;
    return { low: Math.max(first - margin, floor), high: Math.min(last + margin, ceiling), floor, ceiling };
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

/** The summary's parameters in order, each with its label and, where chains are kept, its samples. */
function parametersOf({ summary, names }, samples) {
  return names.map(name => {
    const figures = summary.params[name];
    return { ...figures, name, label: Label.of(name, figures.latex), column: samples.columns.get(name) };
  });
}
