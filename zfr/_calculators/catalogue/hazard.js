(() => {
  const { hazard, shared, solvers } = zfr;

  function byAge(fleet) {
    const halved = fleet.decay ? 1 / fleet.decay : fleet.mission;
    const span = shared.evenly(0, 2 * fleet.age, 4 * halved);
    return shared.chart((age) => hazard.survival({ ...fleet, age }), span, fleet.age);
  }

  solvers["hazard.survival"] = (fleet) => ({
    answer: hazard.survival(fleet),
    falls: fleet.decay * (fleet.age + fleet.mission) > 1e-8,
    charts: [byAge(fleet)],
  });

  solvers["hazard.Fit.fleet_survival"] = (fleet) => {
    const { lamps } = zfr.declared;
    const { low, high, far } = hazard.fleetLimits(lamps, fleet);
    const fitted = { ...fleet, rate: lamps.rate, decay: lamps.decay };
    const drawn = byAge(fitted);
    drawn.lines.push([low, high].map((limit) => [fleet.age, limit]));
    const estimate = hazard.survival(fitted);
    return { answer: low, estimate, high, far, data: lamps.data, charts: [drawn] };
  };
})();
