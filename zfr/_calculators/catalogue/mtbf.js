(() => {
  const { exponential, shared, solvers } = zfr;
  const { amount, chart, require } = shared;

  function ocCurve(time, failures, ...marked) {
    const passes = (mtbf) => exponential.passProbability({ mtbf, total_time: time, failures });
    const end = (confidence) => time / exponential.totalTime({ mtbf: 1, failures, confidence });
    return chart(passes, shared.spaced(...shared.OC_ENDS.map(end), ...marked), ...marked);
  }

  solvers["exponential.mtbf"] = (test) => {
    require(test.failures || test.stop === "time", "no_last_failure", "stop");
    const { low, high } = exponential.mtbf(test);
    const limits = shared.byLevel(
      (confidence) => exponential.mtbf({ ...test, confidence }),
      test.confidence,
    );
    const ends = high < Infinity ? ["low", "high"] : ["low"];
    const pick = (points, end) => points.map(([level, found]) => [level, found[end]]);
    const drawn = {
      lines: ends.map((end) => pick(limits.lines[0], end)),
      marks: ends.flatMap((end) => pick(limits.marks, end)),
    };
    return { answer: amount(low), high, charts: [drawn] };
  };

  solvers["exponential.total_time"] = (goal) => {
    const time = amount(exponential.totalTime(goal));
    return { answer: time, charts: [ocCurve(time, goal.failures, goal.mtbf)] };
  };

  solvers["exponential.pass_probability"] = (test) => ({
    answer: exponential.passProbability(test),
    charts: [ocCurve(test.total_time, test.failures, test.mtbf)],
  });

  solvers["exponential.plan"] = (risks) => {
    const { total_time, failures } = shared.twoRiskPlan(exponential.plan, risks);
    // The sentence rounds the time up, which raises the producer's risk: it quotes that test's.
    const time = Number(zfr.rounding.number(amount(total_time), "up").replaceAll(",", ""));
    const passes = (mtbf) => exponential.passProbability({ mtbf, total_time: time, failures });
    return {
      answer: total_time,
      accept: failures,
      consumer: passes(risks.bad),
      producer: 1 - passes(risks.good),
      charts: [ocCurve(time, failures, risks.bad, risks.good)],
    };
  };
})();
