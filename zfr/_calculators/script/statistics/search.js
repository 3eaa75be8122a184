// Searches that keep their answer between two bounds, and so cannot go astray.
zfr.search = {
  /** The least positive number at which `holds` turns true, to the last digit. */
  turning(holds, low, high) {
    let [fails, passes] = [low, high];
    for (;;) {
      const middle = passes > 2 * fails ? Math.sqrt(fails * passes) : (fails + passes) / 2;
      if (!(middle > fails && middle < passes)) return passes;
      if (holds(middle)) passes = middle;
      else fails = middle;
    }
  },

  /** The smallest whole number that `meets`, between one that fails and one that passes. */
  smallest(meets, low, high) {
    let [fails, passes] = [low, high];
    while (passes - fails > 1) {
      const middle = Math.floor((fails + passes) / 2);
      if (meets(middle)) passes = middle;
      else fails = middle;
    }
    return passes;
  },

  /** The root of a rising, nearly straight curve, by secants. One that strays gives way to halving. */
  root(curve, low, high, guess) {
    let [left, right, here, before, was] = [low, high, guess];
    for (;;) {
      const value = curve(here);
      if (value < 0) left = here;
      else right = here;
      const slope = (value - was) / (here - before);
      let next = here - value / (before === undefined ? 10 * Math.abs(value) + 1 : slope);
      if (!(next >= left && next <= right) || slope === Infinity) next = (left + right) / 2;
      if (Math.abs(next - here) < 1e-12) return next;
      [before, was, here] = [here, value, next];
    }
  },

  /** The greatest value between the ends of a rising grid, which finds its neighbourhood. */
  greatest(curve, grid) {
    const values = grid.map(curve);
    const best = values.indexOf(Math.max(...values));
    let [left, right] = [grid[best - 1] ?? grid[best], grid[best + 1] ?? grid[best]];
    for (let step = 0; step < 60; step++) {
      const third = (right - left) / 3;
      if (curve(left + third) < curve(right - third)) left += third;
      else right -= third;
    }
    return Math.max(values[best], curve((left + right) / 2));
  },

  /** `count` even steps from `start` to `stop`. */
  steps: (start, stop, count) =>
    Array.from({ length: count }, (_, i) =>
      i === count - 1 ? stop : start + i * ((stop - start) / (count - 1)),
    ),

  sum: (values) => values.reduce((total, value) => total + value, 0),
};
