(() => {
  const { shared, solvers } = zfr;
  const { limits } = zfr.declared;
  const [BOLTZMANN, ZERO_CELSIUS] = [1.380649e-23 / 1.602176634e-19, 273.15];

  const arrhenius = ({ activation_energy: energy, use_celsius: use, test_celsius: test }) =>
    Math.exp((energy / BOLTZMANN) * ((test - use) / (test + ZERO_CELSIUS) / (use + ZERO_CELSIUS)));
  const power = ({ use, test, exponent }) => (test / use) ** exponent;
  const peck = (damp) =>
    arrhenius(damp) * (damp.test_humidity / damp.use_humidity) ** damp.exponent;

  /** A law's factor, with a chart for each value that is `assumed`. */
  function solver(law, ...assumed) {
    return ({ duration = 0, n = 0, ...stresses }) => {
      const answer = law(stresses);
      shared.require(
        answer >= limits.shortest && answer <= limits.longest,
        "wild_factor",
        assumed[0],
      );
      const charts = assumed.map((name) => {
        const given = stresses[name];
        const span = shared.evenly(0.7 * given, 1.3 * given || 0.01);
        return shared.chart((other) => law({ ...stresses, [name]: other }), span, given);
      });
      const [each, all] = [duration * answer, n * duration * answer];
      return { answer, mild: answer < 1, cycles: "use" in stresses, each, all, charts };
    };
  }

  solvers["acceleration.arrhenius"] = solver(arrhenius, "activation_energy");
  solvers["acceleration.power"] = solver(power, "exponent");
  solvers["acceleration.peck"] = solver(peck, "activation_energy", "exponent");

  solvers["exponential.failure_rate"] = (test) => {
    shared.require(test.failures || test.stop === "time", "no_last_failure", "stop");
    const rate = (confidence) => test.per / zfr.exponential.mtbf({ ...test, confidence }).low;
    const charts = [shared.byLevel(rate, test.confidence)];
    return { answer: rate(test.confidence), fit: test.per === 1e9, charts };
  };
})();
