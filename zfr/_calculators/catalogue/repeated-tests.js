zfr.solvers.repeated_tests = ({ reliability, n, confidence, runs }) => {
  const { binomial, search } = zfr;
  const bounds = [];
  const bound = (failures) => {
    bounds[failures] ??= binomial.reliability({ n, failures, confidence });
    return bounds[failures];
  };
  const isTrue = (failures) => bound(failures) <= reliability + 1e-12;
  const lucky = search.smallest(isTrue, -1, n) - 1; // the most failures that give a false claim
  const [right, wrong, shares] = [[], [], []];
  for (let test = 1; test <= runs; test++) {
    let failures = 0;
    for (let unit = 0; unit < n; unit++) {
      if (Math.random() >= reliability) failures++;
    }
    const claims = isTrue(failures) ? right : wrong;
    claims.push([test, bound(failures)]);
    shares.push([test, wrong.length / test]);
  }
  const level = (height) => [0, runs].map((test) => [test, height]);
  return {
    answer: wrong.length,
    rate: lucky < 0 ? 0 : binomial.passProbability({ n, failures: lucky, reliability }),
    promise: 1 - confidence,
    charts: [
      { lines: [right, wrong, level(reliability)], marks: [] },
      { lines: [shares, level(1 - confidence)], marks: [] },
    ],
  };
};
