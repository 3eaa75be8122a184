// Both tails of the binomial, Poisson and beta laws, as { atMost, over }.
// The tail that leads away from the mode is summed, and the other is what it leaves.
zfr.tails = (() => {
  /** ln(n!) less Stirling's approximation to it. */
  function stirlingError(n) {
    if (n > 20) {
      const s = 1 / (n * n);
      return (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / n;
    }
    if (n % 1) return stirlingError(n + 1) + (n + 0.5) * Math.log1p(1 / n) - 1;
    let factorial = 1;
    for (let i = 2; i <= n; i++) factorial *= i;
    return Math.log(((factorial / n ** n) * Math.exp(n)) / Math.sqrt(2 * Math.PI * n));
  }

  /**
   * The Poisson probability of `count`. Its logarithm is built from small corrections to
   * Stirling's formula, since a difference of log-factorials would lose digits in a large test.
   */
  function poissonTerm(count, mean) {
    if (count === 0) return Math.exp(-mean);
    const gap = count - mean;
    const logRatio = count > mean / 2 ? Math.log1p(gap / mean) : Math.log(count / mean);
    const exponent = gap - count * logRatio - stirlingError(count);
    return Math.exp(exponent) / Math.sqrt(2 * Math.PI * count);
  }

  /** Two Poisson counts are binomial, given their sum. */
  function binomialTerm(n, count, p, q) {
    if (count === 0) return Math.exp(n * (p < 0.5 ? Math.log1p(-p) : Math.log(q)));
    if (count === n) return binomialTerm(n, 0, q, p);
    return (poissonTerm(count, n * p) * poissonTerm(n - count, n * q)) / poissonTerm(n, n);
  }

  /** Each term is the last times (units - spent × i) × p / ((i + 1) × q), for either law. */
  function split(count, modeIsAbove, term, [units, spent, p, q]) {
    const rise = (i) => ((units - spent * i) * p) / ((i + 1) * q);
    let place = modeIsAbove ? count : count + 1;
    let [next, sum] = [term(place), 0];
    while (next > 1e-18 * sum) {
      sum += next;
      if (!modeIsAbove) next *= rise(place++);
      else next = place > 0 ? next / rise(--place) : 0;
    }
    return modeIsAbove ? { atMost: sum, over: 1 - sum } : { atMost: 1 - sum, over: sum };
  }

  /** The beta law's area below `p`, by a continued fraction in which nothing cancels. */
  function betaArea(a, b, p, q) {
    const lead = a * q - b * p + 1;
    let fraction = (a * lead) / (a + 1);
    for (let m = 1, top = fraction, bottom = 0; Math.abs(top * bottom - 1) > 1e-15; m++) {
      const [odd, part] = [a + 2 * m - 1, (m * (b - m) * p) / (a + 2 * m - 1)];
      const above = ((a + m - 1) / odd) * (a + b + m - 1) * p * part;
      const beside = m + part + ((a + m) * (lead + m * (1 + q))) / (odd + 2);
      top = beside + above / top;
      bottom = 1 / (beside + above * bottom);
      fraction *= top * bottom;
    }
    const term =
      (poissonTerm(a, (a + b) * p) * poissonTerm(b, (a + b) * q)) / poissonTerm(a + b, a + b);
    return (term * a * b) / (a + b) / fraction;
  }

  return {
    stirlingError,

    /** The binomial tails for counts that need not be whole: `over` is Beta(a, b)'s area below `p`. */
    beta(a, b, p, q = 1 - p) {
      const below = p * (b + 1) < q * (a + 1);
      const area = below ? betaArea(a, b, p, q) : betaArea(b, a, q, p);
      return below ? { atMost: 1 - area, over: area } : { atMost: area, over: 1 - area };
    },

    /** Failures among `n` that each fail with `p`. Give `q` if 1 - p would lose its digits. */
    binomial(n, count, p, q = 1 - p) {
      if (count >= n || p === 0) return { atMost: 1, over: 0 };
      if (q === 0) return { atMost: 0, over: 1 };
      return split(count, count + 1 <= (n + 1) * p, (i) => binomialTerm(n, i, p, q), [n, 1, p, q]);
    },

    poisson(count, mean) {
      return split(count, count + 1 <= mean, (i) => poissonTerm(i, mean), [mean, 0, 1, 1]);
    },
  };
})();
