// Whether a parameter is measured, limited on one side, or unconstrained, by GetDist's rules (Lewis, arXiv:1910.13970).

// For each share, the height of a Gaussian at the ends of its central interval.
const GAUSSIAN_EDGE = new Map([[0.68, 0.61], [0.95, 0.1465]]);
// Equal tails are kept if the density at their ends differs by less than this share of its peak.
const ALIKE_ENDS = 0.05;

/**
 * For 68% and 95%, one of `{ sign, value }` for a limit, `{ ends }` for an interval, and `{ unconstrained }`. An interval is
 * that of highest density unless equal tails are much the same. It becomes a limit where it would reach a bound of the prior.
 */
function limitsOf({ column, halves, min, max, periodic, interval_68: central68, interval_95: central95 }) {
  if (!(column?.values.length >= FEWEST_SAMPLES && column.varies)) return [{ ends: central68 }, { ends: central95 }];
  const span = column.span(min, max);
  const density = marginal(column.values, span, halves);
  const [floor, ceiling] = [span.low === min, span.high === max];
  const cell = (span.high - span.low) / density.length;
  const heightAt = value => density[clamp(Math.floor((value - span.low) / cell), 0, density.length - 1)];
  const heights = Array.from(column.values.filter(known), value => value < span.low || value > span.high ? 0 : heightAt(value))
    .sort((a, b) => b - a);
  return [[0.68, central68], [0.95, central95]].map(([share, central]) => {
    const piled = height => height > GAUSSIAN_EDGE.get(share);
    const level = heights[Math.floor(share * heights.length)];
    const [below, above] = [floor && density[0] >= level, ceiling && density.at(-1) >= level];
    if ((floor && ceiling && piled(density[0]) && piled(density.at(-1))) || (below && above)) return { unconstrained: true };
    if (!periodic && below) return { sign: '<', value: column.quantile(share) };
    if (!periodic && above) return { sign: '>', value: column.quantile(1 - share) };
    if (!central || Math.abs(heightAt(central[0]) - heightAt(central[1])) < ALIKE_ENDS) return { ends: central };
    const high = height => height >= level;
    return { ends: [density.findIndex(high), density.findLastIndex(high) + 1].map(i => span.low + i * cell) };
  });
}
