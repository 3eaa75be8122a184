// zfr.exponential.
zfr.exponential = (() => {
  const { sampling, tails } = zfr;

  function mtbf({ total_time, failures, confidence, stop, sides = 1 }) {
    const level = sides === 1 ? confidence : (1 + confidence) / 2;
    const low = total_time / sampling.meanBound(stop === "time" ? failures : failures - 1, level);
    if (sides === 1 || failures === 0) return { low, high: Infinity };
    return { low, high: total_time / sampling.meanBound(failures - 1, (1 - confidence) / 2) };
  }

  function plan({ bad, good, consumer_risk, producer_risk }) {
    const size = (failures) => bad * sampling.meanBound(failures, 1 - consumer_risk, consumer_risk);
    const fair = (time, failures) => tails.poisson(failures, time / good).over <= producer_risk;
    const failures = sampling.fewestFailures(size, fair);
    return failures === null ? null : { total_time: size(failures), failures };
  }

  return {
    mtbf,
    plan,
    totalTime: (goal) => goal.mtbf * sampling.meanBound(goal.failures, goal.confidence),
    passProbability: (test) => tails.poisson(test.failures, test.total_time / test.mtbf).atMost,
  };
})();
