// zfr.bayes. A prior is [a, b].
zfr.bayes = (() => {
  const { sampling, search, tails } = zfr;
  const { stirlingError } = tails;

  const reliability = ({ n, failures, confidence, prior: [a, b] }) =>
    sampling.betaBound(a + (n - failures), b + failures, confidence);

  function sampleSize({ reliability: claim, confidence, failures, prior: [a, b] }) {
    const error = Number.EPSILON * (16 + 1 / (1 - claim) + 1 / (1 - confidence));
    const meets = (passes) => {
      const good = a + passes;
      const failing = (1 - claim) * (1 + Math.min(error, 0.01 / (1 + good)));
      const { atMost, over } = tails.beta(b + failures, good, failing);
      return good > 0 && (confidence < 0.999 ? over >= confidence : atMost <= 1 - confidence);
    };
    return search.smallest(meets, -1, 1e15) + failures;
  }

  function assurance({ n, failures, prior: [a, b] }) {
    if (failures >= n) return 1;
    const [few, many] = [Math.min(n, b), Math.max(n, b)];
    const rise = (x) => (x - 0.5) * Math.log1p(few / x) + stirlingError(x + few) - stirlingError(x);
    const clean = rise(a) - rise(a + many) - few * Math.log1p(many / (a + few));
    let [logRatio, sum] = [0, 0];
    for (let i = 0; i <= failures; i++) {
      if (clean + logRatio > -80) sum += Math.exp(clean + logRatio);
      logRatio += Math.log((((n - i) / (i + 1)) * (b + i)) / (a + (n - i - 1)));
    }
    return Math.min(sum, 1);
  }

  return { reliability, sampleSize, assurance };
})();
