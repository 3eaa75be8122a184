// zfr.ordering.reliability, for a test with no failure.
zfr.ordering = (() => {
  /** The least sum of (level / at) ** shape over a range of shapes. */
  function equivalentUnits(levels, tested, at, [low, high]) {
    const ratios = new Float64Array(levels.length);
    let [top, nearest] = [-Infinity, Infinity];
    for (let i = 0; i < levels.length; i++) {
      const ratio = Math.log(levels[i] / at);
      if (Math.abs(ratio) > 8 * Number.EPSILON) ratios[i] = ratio;
      if (ratios[i]) nearest = Math.min(nearest, Math.abs(ratio));
      top = Math.max(top, ratios[i]);
    }
    if (high === Infinity && top < 0) return 0;
    // Nothing changes beyond this shape, so it stands in for an infinite one.
    const steepest = 200 / nearest || 1;
    const last = Math.min(high, Math.max(low, steepest));

    /** The sum over exp(shape * top), and its slope in the shape over the same. */
    function sums(shape) {
      let [sum, slope] = [0, 0];
      for (let i = 0; i < ratios.length; i++) {
        const term = tested[i] * Math.exp(shape * (ratios[i] - top));
        sum += term;
        slope += term * ratios[i];
      }
      return { sum, slope };
    }

    function worstShape() {
      if (sums(low).slope >= 0) return low;
      if (sums(last).slope <= 0) return last;
      // The sum is flat at its least, so nine digits of the shape give all of its own.
      let [left, right] = [Math.max(low, 1e-12), last];
      while (right > left * (1 + 1e-9)) {
        const middle = Math.sqrt(left * right);
        if (sums(middle).slope < 0) left = middle;
        else right = middle;
      }
      return right;
    }

    const worst = worstShape();
    return Math.exp(Math.min(worst * top + Math.log(sums(worst).sum), 700));
  }

  return {
    /** Every count in `tested` must be above 0. */
    reliability: ({ levels, tested, at, confidence, shape }) =>
      Math.exp(Math.log1p(-confidence) / equivalentUnits(levels, tested, at, shape)),
  };
})();
