zfr.solvers["weibull.weibayes"] = (test) => {
  const { shared } = zfr;
  const { shape, reliability, suspensions = [], failures = [] } = test;
  const counts = test.suspension_counts ?? suspensions.map(() => 1);
  const count = suspensions.length;
  shared.require(counts.length === count, "counts", "suspension_counts", { count });
  const ages = [
    ...suspensions.map((time, i) => [time, counts[i]]),
    ...failures.map((time) => [time, 1]),
  ];
  const ran = ages.filter(([time, units]) => time && units);
  shared.require(ran.length, "no_time", "suspensions");
  const low = zfr.weibull.weibayes({ ...test, ages: ran, failed: failures.length });
  const bound = shared.amount(low(shape));
  return {
    answer: bound,
    far: ran.every(([time]) => bound > (reliability ? 3 : 10) * time),
    bx: shared.bNumber(reliability ?? 0),
    failed: failures.length,
    units: failures.length + zfr.search.sum(counts),
    rows: ages.length,
    charts: [shared.chart(low, shared.evenly(Math.max(shape / 2, 0.1), 2 * shape), shape)],
  };
};
