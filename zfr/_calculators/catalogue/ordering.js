(() => {
  const { search, shared } = zfr;
  const { require } = shared;

  function range(low, high) {
    if (low === high) return "one";
    if (high < Infinity) return "closed";
    return low ? "open" : "any";
  }

  /** The parameters as `zfr report` takes them. */
  const options = (parameters) =>
    Object.entries(parameters)
      .map(([name, value]) => `-p ${name} ${[value].flat().map(zfr.rounding.code)}`)
      .join(" ");

  zfr.solvers["ordering.reliability"] = ({ levels, at, confidence, ...lists }) => {
    const { tested = [1], failed = [0], shape: ends = [0, Infinity] } = lists;
    const count = levels.length;
    require([1, count].includes(tested.length), "counts", "tested", { count });
    require(failed.length === count || String(failed) === "0", "counts", "failed", { count });
    const [parts, lost] = [tested, failed].map((list) => levels.map((_, i) => list[i] ?? list[0]));
    require(parts.some(Boolean), "no_parts", "tested");
    require(lost.every((failures, i) => failures <= parts[i]), "over_units", "failed");
    const [low, high] = [ends[0], ends.at(-1)];
    require(ends.length <= 2 && low < Infinity && low <= high && high > 0, "shape_range", "shape");
    // zfr takes a count for all levels, or one shape, as a number and not as a list of one.
    const singles = Object.entries(lists).filter(([, list]) => list.length === 1);
    const found = { arguments: Object.fromEntries(singles.map(([key, [one]]) => [key, one])) };
    const claim = { at, confidence, shape: [low, high] };
    if (lost.some(Boolean)) {
      const command = options({ levels, tested: parts, failed: lost, ...claim });
      return { ...found, answer: null, failures: search.sum(lost), options: command, charts: [] };
    }
    const used = levels.filter((_, i) => parts[i]);
    const test = { ...claim, levels: used, tested: parts.filter(Boolean) };
    const bound = (level) => zfr.ordering.reliability({ ...test, at: level });
    const span = shared.spaced(Math.min(at, ...used) / 2, 1.2 * Math.max(at, ...used));
    return {
      ...found,
      answer: bound(at),
      parts: search.sum(parts),
      rows: count,
      range: range(low, high),
      low,
      high,
      above_all: at > Math.max(...used),
      charts: [shared.chart(bound, span, at)],
    };
  };
})();
