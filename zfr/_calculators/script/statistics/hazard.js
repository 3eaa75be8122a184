// zfr.hazard, for the hyperbolic model.
zfr.hazard = (() => {
  const { normal, search } = zfr;

  /** The area under 1 / (1 + decay * age) over a mission. */
  function area(decay, age, mission) {
    const flat = mission / (1 + decay * age);
    return decay === 0 ? flat : Math.log1p(decay * flat) / decay;
  }

  /** The y, with the sign of `side`, at which exp(y) - 1 - y equals `cost`. */
  const rateShift = (cost, side) =>
    side * search.turning((y) => Math.expm1(side * y) - side * y >= cost, 1e-12, 100);

  /**
   * Two-sided profile-likelihood limits, by the method of zfr/_core/profile.py. It starts from
   * zfr's own fit, and needs the decays that the data allow to form one stretch, as the lamps' do.
   */
  function fleetLimits({ data, decay: fitted }, { units, age, mission, confidence }) {
    const { failures, suspensions, suspension_counts: counts } = data;
    const longest = Math.max(...failures, ...suspensions);

    /** The best rate for a decay, and the log-likelihood there, up to a constant. */
    function fit(decay) {
      const survivors = suspensions.map((time, i) => counts[i] * area(decay, 0, time));
      const exposure = search.sum([...failures.map((time) => area(decay, 0, time)), ...survivors]);
      const rate = failures.length / exposure;
      const loglik = search.sum(failures.map((time) => Math.log(rate / (1 + decay * time))));
      return { rate, loglik };
    }

    const floor = fit(fitted).loglik - normal.quantile((1 - confidence) / 2) ** 2 / 2;
    const inside = (decay) => fit(decay).loglik >= floor;
    const least = search.turning(inside, Math.exp(-30) / longest, fitted);
    const most = search.turning((decay) => !inside(decay), fitted, 1e100);
    const grid = search.steps(Math.log(least), Math.log(most), 100);

    function limit(side) {
      const signedLogHazard = (logDecay) => {
        const decay = Math.exp(logDecay);
        const { rate, loglik } = fit(decay);
        const shift = rateShift((loglik - floor) / failures.length, side);
        return side * (Math.log(rate * area(decay, age, mission)) + shift);
      };
      return Math.exp(-units * Math.exp(side * search.greatest(signedLogHazard, grid)));
    }

    return { low: limit(1), high: limit(-1), far: age + mission > 3 * longest };
  }

  return {
    fleetLimits,
    survival: ({ rate, decay, age, mission, units }) =>
      Math.exp(-units * rate * area(decay, age, mission)),
  };
})();
