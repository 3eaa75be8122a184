(() => {
  const { binomial, overtest, shared, solvers } = zfr;

  const remarks = ({ n, factor, confidence, tail }) => {
    const failing = 1 - (1 - Math.max(confidence, 0.8)) ** (1 / n);
    return {
      overtested: factor > 1,
      too_few: ["wedge", "uniform"].includes(tail) && factor > 1 && failing > 0.37,
    };
  };

  function byFactor(test) {
    const span = shared.spaced(1, 2 * test.factor);
    const bound = (factor) => overtest.reliability({ ...test, factor });
    const drawn = shared.chart(bound, span, test.factor);
    drawn.lines.push([span[0], span.at(-1)].map((factor) => [factor, binomial.reliability(test)]));
    return drawn;
  }

  solvers["overtest.reliability"] = (test) => ({
    ...remarks(test),
    answer: overtest.reliability(test),
    plain: binomial.reliability(test),
    charts: [byFactor(test)],
  });

  solvers["overtest.factor"] = (goal) => {
    const test = { ...goal, factor: shared.amount(overtest.factor(goal)) };
    const plain = binomial.sampleSize(goal);
    return { ...remarks(test), answer: test.factor, plain, charts: [byFactor(test)] };
  };

  solvers["overtest.sample_size"] = (goal) => {
    const test = { ...goal, n: shared.units(overtest.sampleSize(goal)) };
    // A product at the bound shown with some confidence passes the rest of the time.
    const point = (confidence) => [overtest.reliability({ ...test, confidence }), 1 - confidence];
    const line = shared
      .evenly(...shared.OC_ENDS, goal.confidence)
      .reverse()
      .map(point);
    return {
      ...remarks(test),
      answer: test.n,
      several: test.n > 1,
      plain: binomial.sampleSize(goal),
      charts: [{ lines: [line], marks: [point(goal.confidence)] }],
    };
  };
})();
