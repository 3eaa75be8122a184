// The standard normal distribution, by its logarithm so that far tails keep their digits.
zfr.normal = (() => {
  const logDensity = (z) => -0.5 * (z * z + Math.log(2 * Math.PI));

  /** ln P(Z < z). */
  function logCdf(z) {
    if (z > 0) return Math.log1p(-Math.exp(logCdf(-z)));
    if (z > -1.5) {
      // The area from 0 to z is the density times z + z³/3 + z⁵/15 + ...
      let [term, series] = [z, z];
      for (let odd = 3; odd < 60; odd += 2) {
        term *= (z * z) / odd;
        series += term;
      }
      return Math.log(0.5 + Math.exp(logDensity(z)) * series);
    }
    // The density over the tail's area is x + 1/(x + 2/(x + 3/...)), with x = -z.
    let fraction = -z;
    for (let depth = Math.ceil(14 + 420 / z ** 2); depth > 0; depth--) {
      fraction = -z + depth / fraction;
    }
    return logDensity(z) - Math.log(fraction);
  }

  /** The inverse of logCdf. It is concave, so Newton's method climbs to the root from below. */
  function fromLog(logP) {
    if (logP === -Infinity) return -Infinity;
    if (logP > -Math.LN2) return -fromLog(Math.log(-Math.expm1(logP)));
    let z = -Math.sqrt(-2 * logP);
    for (let step = 0; step < 8; step++) {
      const here = logCdf(z);
      z -= (here - logP) * Math.exp(here - logDensity(z));
    }
    return z;
  }

  return {
    logCdf,
    fromLog,
    cdf: (z) => Math.exp(logCdf(z)),
    quantile: (p) => (p === 0.5 ? 0 : fromLog(Math.log(p))),
  };
})();
