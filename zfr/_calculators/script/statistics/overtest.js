// zfr.overtest.
zfr.overtest = (() => {
  const { normal, sampling } = zfr;

  /** The logarithm of the stress, up to a constant, at which this fraction has failed. */
  function score(failing, tail, sigma) {
    if (tail === "wedge") return Math.log(failing) / 2;
    if (tail === "uniform") return Math.log(failing);
    if (tail === "triangle") return Math.log(failing / (1 + Math.sqrt(1 - failing)));
    if (tail === "lognormal") return sigma * normal.quantile(failing);
    return Math.log(-Math.log1p(-failing));
  }

  /** The inverse of `score`. */
  function failingAt(logStress, tail, sigma) {
    if (tail === "lognormal") return normal.cdf(logStress / sigma);
    if (tail.startsWith("exponential")) return -Math.expm1(-Math.exp(logStress));
    const stress = Math.min(Math.exp(logStress), 1);
    return { wedge: stress ** 2, uniform: stress, triangle: stress * (2 - stress) }[tail];
  }

  const atSpecification = (tail) => (tail === "exponential-linear" ? "uniform" : tail);
  const weaker = (n, confidence) => -Math.expm1(-sampling.hazardBound(n, 0, confidence));

  return {
    reliability({ n, factor, confidence, tail, sigma }) {
      if (factor === 1) return 1 - weaker(n, confidence);
      const logStress = score(weaker(n, confidence), tail, sigma) - Math.log(factor);
      return 1 - failingAt(logStress, atSpecification(tail), sigma);
    },

    factor({ n, reliability, confidence, tail, sigma }) {
      const tested = weaker(n, confidence);
      if (1 - tested >= reliability - 4 * Number.EPSILON) return 1;
      const specified = score(1 - reliability, atSpecification(tail), sigma);
      return Math.exp(score(tested, tail, sigma) - specified);
    },

    sampleSize({ factor, reliability, confidence, tail, sigma }) {
      const logStress = score(1 - reliability, atSpecification(tail), sigma) + Math.log(factor);
      const failing = factor === 1 ? 1 - reliability : failingAt(logStress, tail, sigma);
      return sampling.unitsNeeded(failing, confidence, 0, reliability);
    },
  };
})();
