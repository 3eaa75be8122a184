(() => {
  const { normal, shared, solvers, tolerance } = zfr;
  const { chart, evenly, require } = shared;
  const { kinds, limits } = zfr.declared;

  const sparse = (...values) => evenly(...values).filter((_, i) => i % 2 === 0);

  function byUnits(n, goal) {
    const span = shared.whole(sparse(Math.max(n / 2, 2), 2 * n + 4));
    return chart((units) => tolerance.factor({ ...goal, n: units }), span, n);
  }

  solvers["tolerance.reliability"] = ({ n, confidence, mean, sd, ...limit }) => {
    require(Object.keys(limit).length === 1, "one_limit", "lower");
    const above = "lower" in limit;
    const margin = (above ? mean - limit.lower : limit.upper - mean) / sd;
    require(Math.abs(margin) <= limits.margin, "far_limit", "sd", { most: limits.margin });
    const shown = (other) => tolerance.reliability(n, other, confidence);
    const charts = [chart(shown, sparse(2, 5, margin), margin)];
    return { answer: shown(margin), margin, above, wrong_side: margin < 0, charts };
  };

  solvers["tolerance.factor"] = (test) => ({
    answer: tolerance.factor(test),
    charts: [byUnits(test.n, test)],
  });

  solvers["tolerance.sample_size"] = (goal) => {
    const [least, { most }] = [normal.quantile(goal.reliability), kinds.measured];
    require(goal.margin > least, "thin_margin", "margin", { least });
    const n = tolerance.sampleSize(goal, most);
    require(n <= most, "many_units", "margin", { most });
    return { answer: n, counted: zfr.binomial.sampleSize(goal), charts: [byUnits(n, goal)] };
  };

  solvers["tolerance.pass_probability"] = ({ margin, ...test }) => {
    const k = tolerance.factor(test);
    const passes = (truth) => tolerance.above(test.n, k, truth);
    const span = evenly(Math.min(k / 2, 2), Math.min(1.5 * k + 0.5, kinds.margin.most), margin);
    return { answer: passes(margin), k, charts: [chart(passes, span, margin)] };
  };
})();
