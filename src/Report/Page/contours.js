// The regions of a pair of parameters that hold given shares of the samples.

/**
 * For each share, the closed outlines of its region as lists of [x, y]. Outer outlines and holes wind opposite ways.
 * The grid is sheared along the regression of y on x, so it resolves a degeneracy however thin, and the kernel follows it.
 * `x` and `y` each hold `values` and the fields of a span.
 */
function credibleRegions(x, y, halves, shares, cells) {
  const slope = regressionSlope(x, y);
  const residuals = y.values.map((value, i) => value - slope * (x.values[i] - x.low));
  const band = bandOf(residuals, 1e-3 * (y.high - y.low));
  const toX = u => x.low + u * (x.high - x.low);
  const toY = (u, v) => band.low + v * (band.high - band.low) + slope * u * (x.high - x.low);

  const histogram = new Histogram(cells, cells);
  const cellHeight = (band.high - band.low) / cells;
  histogram.allowed = histogram.allowed.map((_, cell) => {
    const bottom = toY((cell % cells + 0.5) / cells, Math.floor(cell / cells) / cells);
    return clamp((Math.min(bottom + cellHeight, y.ceiling) - Math.max(bottom, y.floor)) / cellHeight, 0, 1);
  });
  for (let i = 0; i < residuals.length; i++) {
    histogram.add((x.values[i] - x.low) / (x.high - x.low), (residuals[i] - band.low) / (band.high - band.low), halves[i]);
  }

  const density = histogram.density();
  const inPanel = outline => cutAt(cutAt(outline.map(([u, v]) => [toX(u), toY(u, v)]), y.low, 1), y.high, -1);
  return levelsHolding(shares, density, histogram).map(level =>
    outlines(density, cells, level).map(inPanel).filter(outline => outline.length > 0));
}

/** The part of a closed outline above a height (side 1) or below it (side -1), by Sutherland and Hodgman's method. */
function cutAt(outline, height, side) {
  const inside = point => side * (point[1] - height) >= 0;
  const kept = [];
  for (let i = 1; i < outline.length; i++) {
    const [from, to] = [outline[i - 1], outline[i]];
    if (inside(from) !== inside(to)) kept.push([from[0] + (to[0] - from[0]) * (height - from[1]) / (to[1] - from[1]), height]);
    if (inside(to)) kept.push(to);
  }
  return [...kept, ...kept.slice(0, 1)];
}

/** Only samples within both spans count, so that a few far ones cannot tilt it. */
function regressionSlope(x, y) {
  let n = 0, sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;
  for (let i = 0; i < x.values.length; i++) {
    const u = (x.values[i] - x.low) / (x.high - x.low);
    const v = (y.values[i] - y.low) / (y.high - y.low);
    if (!(u >= 0 && u <= 1 && v >= 0 && v <= 1)) continue;
    n++;
    sumX += u;
    sumY += v;
    sumXX += u * u;
    sumXY += u * v;
  }
  const slope = (n * sumXY - sumX * sumY) / (n * sumXX - sumX * sumX);
  return known(slope) ? slope * (y.high - y.low) / (x.high - x.low) : 0;
}

/** The residuals' span, from a few thousand of them, as sorting them all for every panel would take most of the time. */
function bandOf(residuals, narrowest) {
  const stride = Math.ceil(residuals.length / 3000);
  const some = new Float64Array(Math.floor(residuals.length / stride)).map((_, i) => residuals[i * stride]);
  const { low, high } = new Column(some).reach;
  // Where y is a linear function of x, the regions become lines.
  const padding = Math.max(narrowest - (high - low), 0) / 2;
  return { low: low - padding, high: high + padding };
}

/**
 * Marching squares on the unit square. Plotly's own contours need an upright grid, and a subplot for every panel. A border of
 * empty cells closes each outline along the edge of the grid.
 */
function outlines(density, cells, level) {
  const side = cells + 2;
  const padded = new Float64Array(side * side).fill(-Infinity);
  for (let row = 0; row < cells; row++) padded.set(density.subarray(row * cells, (row + 1) * cells), (row + 1) * side + 1);

  // A crossing is named by its two cells, inside and outside, and leads to the next crossing along the outline.
  const next = new Map();
  const crossing = (inside, outside) => inside * padded.length + outside;
  for (let cell = 0; cell < padded.length - side - 1; cell++) {
    const corners = [cell, cell + 1, cell + side + 1, cell + side];
    const corner = k => corners[k & 3];
    for (let k = 0; k < 4; k++) {
      if (!(padded[corner(k)] >= level) || padded[corner(k + 1)] >= level) continue;
      let back = k + 1;
      while (!(padded[corner(back + 1)] >= level)) back++;
      next.set(crossing(corner(k), corner(k + 1)), crossing(corner(back + 1), corner(back)));
    }
  }

  const place = name => {
    const [inside, outside] = [Math.floor(name / padded.length), name % padded.length];
    const way = known(padded[outside]) ? (padded[inside] - level) / (padded[inside] - padded[outside]) : 0.5;
    const between = (from, to) => (from + way * (to - from) - 0.5) / cells;
    return [between(inside % side, outside % side), between(Math.floor(inside / side), Math.floor(outside / side))];
  };
  return loopsOf(next).map(loop => loop.map(place));
}

/** Takes a map from each item to the next apart into its loops, each ending where it starts. */
function loopsOf(next) {
  const loops = [];
  for (const start of next.keys()) {
    const loop = [start];
    for (let at = start; next.has(at); at = loop.at(-1)) {
      loop.push(next.get(at));
      next.delete(at);
    }
    loops.push(loop);
  }
  return loops;
}
