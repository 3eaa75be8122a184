(() => {
  const { bx, shared, solvers } = zfr;
  const { chart, require } = shared;

  function check(test) {
    const spreads = ["shape", "sigma"].filter((name) => name in test);
    require(spreads.length === 1, "one_spread", "shape");
    require(!("n" in test) || test.failures <= test.n, "over_units", "failures");
  }

  /** The answer, with a chart of `measure` against the life. */
  function byLife(answer, measure, test) {
    const unit = { ...test, life: 1, failures: Math.min(test.failures, test.n - 1) };
    const end = (confidence) => test.duration / bx.duration({ ...unit, confidence });
    const span = shared.spaced(...shared.OC_ENDS.map(end), test.life);
    const drawn = chart((life) => measure({ ...test, life }), span, test.life);
    return { answer, bx: shared.bNumber(test.reliability), charts: [drawn] };
  }

  solvers["bx.duration"] = (goal) => {
    check(goal);
    require(goal.failures < goal.n, "all_allowed", "failures");
    const duration = shared.amount(bx.duration(goal));
    return byLife(duration, bx.passProbability, { ...goal, duration });
  };

  solvers["bx.sample_size"] = (goal) => {
    check(goal);
    const n = shared.units(bx.sampleSize(goal));
    return byLife(n, bx.passProbability, { ...goal, n });
  };

  solvers["bx.pass_probability"] = (test) => {
    check(test);
    return byLife(bx.passProbability(test), bx.passProbability, test);
  };

  solvers["bx.confidence"] = (test) => {
    check(test);
    return byLife(bx.confidence(test), bx.confidence, test);
  };

  solvers["bx.reliability"] = (test) => {
    check(test);
    const span = shared.spaced(test.life / 5, 1.5 * test.life, test.duration);
    return {
      answer: bx.reliability(test),
      survivors: test.n - test.failures,
      charts: [chart((life) => bx.reliability({ ...test, life }), span, test.life)],
    };
  };
})();
