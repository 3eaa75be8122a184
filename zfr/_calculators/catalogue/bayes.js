(() => {
  const { bayes, binomial, sampling, shared, solvers } = zfr;
  const { chart, evenly, require, together, whole } = shared;
  const { limits } = zfr.declared;

  /** A beta prior counts units in both a and b. A gamma prior's b is a time. */
  function pair({ prior }, beta = true) {
    const [[a, b], most] = [prior, limits.prior];
    require(prior.length === 2, "pair", "prior");
    const worth = beta ? Math.max(a, b) : a;
    require(worth <= most, "strong_prior", "prior", { most });
    require(b || !beta, "sure_prior", "prior");
    return { a, b };
  }

  const check = (test) => require(test.failures <= test.n, "over_units", "failures");
  const conflict = (surprise) => ({ surprise, conflict: surprise < 0.05 - 1e-9 });

  /** The prior's probability of so many failures or more. With no passes, it expects them. */
  const predicted = (n, { failures, prior }) =>
    conflict(failures && prior[0] ? 1 - bayes.assurance({ n, failures: failures - 1, prior }) : 1);

  /** Both bounds against the units tested, marked at `n` and at `classical`. */
  function byUnits(n, classical, test) {
    const fewest = Math.max(Math.min(n, classical) / 2, test.failures);
    const span = whole(evenly(fewest, 1.5 * Math.max(n, classical) + 4));
    const bound = (prior) => (units) => bayes.reliability({ ...test, n: units, prior });
    return together(chart(bound(test.prior), span, n), chart(bound([0, 1]), span, classical));
  }

  solvers["bayes.sample_size"] = (goal) => {
    const prior = pair(goal);
    const [n, classical] = [bayes, binomial].map((law) => shared.units(law.sampleSize(goal)));
    const enough = !bayes.sampleSize({ ...goal, failures: 0 });
    const charts = [byUnits(n, classical, goal)];
    const consumer = n > goal.failures ? binomial.passProbability({ ...goal, n }) : 1;
    return { ...prior, ...predicted(n, goal), answer: n, consumer, classical, enough, charts };
  };

  solvers["bayes.reliability"] = (test) => {
    const prior = pair(test);
    check(test);
    return {
      ...prior,
      ...predicted(test.n, test),
      answer: bayes.reliability(test),
      passes: prior.a + test.n - test.failures,
      classical: binomial.reliability(test),
      alone: bayes.reliability({ ...test, n: 0, failures: 0 }),
      charts: [byUnits(test.n, test.n, test)],
    };
  };

  solvers["bayes.assurance"] = (test) => {
    const { a, b } = pair(test);
    require(a, "empty_prior", "prior");
    check(test);
    const mean = a / (a + b);
    const span = whole(evenly(Math.max(test.failures, 1, test.n / 8), 2 * test.n + 4));
    const passes = (n) => bayes.assurance({ ...test, n });
    const atMean = (n) => binomial.passProbability({ ...test, n, reliability: mean });
    const charts = [together(chart(passes, span, test.n), chart(atMean, span))];
    return { a, b, answer: passes(test.n), mean, classical: atMean(test.n), charts };
  };

  solvers["bayes.mtbf"] = (test) => {
    const [{ a, b }, { total_time: time, failures, confidence }] = [pair(test, false), test];
    require(a + failures >= limits.gamma, "no_rate", "prior", { least: limits.gamma });
    const [credible, classical] = [
      [a, b],
      [1, 0],
    ].map(([count, earlier]) => {
      const mean = sampling.gammaBound(count + failures, confidence);
      return chart((other) => (earlier + other) / mean, evenly(time / 2, 2 * time), time);
    });
    // Averaged over a gamma prior, the count of failures is negative binomial.
    const surprise = () => a && zfr.tails.beta(failures, a, time / (b + time), b / (b + time)).over;
    return {
      a,
      b,
      ...conflict(failures && b ? surprise() : 1),
      answer: credible.marks[0][1],
      classical: classical.marks[0][1],
      charts: [together(credible, classical)],
    };
  };

  solvers["bayes.prior"] = ({ n, failures, weight }) => {
    check({ n, failures });
    const prior = (share) => [share * (n - failures), share * failures + 1];
    const alone = (share) => sampling.betaBound(...prior(share), 0.9);
    const [a, b, units] = [...prior(weight), weight * n].map(zfr.rounding.tidy);
    const charts = [chart(alone, evenly(0.1, 1, weight), weight)];
    return { answer: prior(weight)[0], a, b, units, charts };
  };
})();
