// Numbers as people print them.

const UNKNOWN = '–';
const known = Number.isFinite;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const magnitude = value => Math.floor(Math.log10(Math.abs(value)));
const minus = text => text.replaceAll('-', '−');
const count = value => known(value) ? Math.round(value).toLocaleString('en-US') : UNKNOWN;
const fixed = (value, decimals) => known(value) ? minus(value.toFixed(decimals)) : UNKNOWN;
const percent = share => known(share) ? `${significant(100 * share)}%` : UNKNOWN;
const significant = (value, digits = 2) => known(value) ? minus(String(Number(value.toPrecision(digits)))) : UNKNOWN;

function duration(seconds) {
  const [size, unit] = [[86400, 'days'], [3600, 'h'], [60, 'min']].find(([size]) => seconds >= 2 * size) ?? [1, 's'];
  return known(seconds) ? `${count(Math.ceil(seconds / size))} ${unit}` : UNKNOWN;
}

/** Prints numbers as large as `size` down to the digit 10^`place`, with a shared power of ten if that is shorter. */
function notation(size, place) {
  const lead = Math.max(magnitude(size), place);
  const exponent = lead < -4 || (lead > 5 && place > 0) ? lead : 0;
  const decimals = clamp(exponent - place, 0, 20);
  const digits = value => {
    const rounded = place > exponent ? Math.round(value / 10 ** place) * 10 ** place : value;
    return (rounded / 10 ** exponent).toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
  };
  return { exponent, digits };
}

/** Up to `most` round values, clear of the ends so that neighbouring panels' labels do not collide. */
function roundTicks(low, high, most) {
  const margin = 0.09 * (high - low);
  for (let place = magnitude(high - low) - 1; ; place++) {
    for (const [multiple, extraDigits] of [[1, 0], [2, 0], [2.5, 1], [3, 0], [4, 0], [5, 0]]) {
      const step = multiple * 10 ** place;
      const first = Math.ceil((low + margin) / step);
      const length = Math.floor((high - margin) / step) - first + 1;
      if (length > most) continue;
      const { exponent, digits } = notation(Math.max(-low, high), place - extraDigits);
      const power = exponent ? `×10<sup>${exponent}</sup>` : '';
      return Array.from({ length }, (_, i) => (first + i) * step)
        .map(value => ({ value, text: value === 0 ? '0' : minus(digits(value) + power) }));
    }
  }
}
