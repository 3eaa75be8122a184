// zfr.weibull.weibayes.
zfr.weibull = {
  /** The lower limit, as a function of the shape. Each of `ages` is [time, units]. */
  weibayes({ ages, failed, confidence, reliability = Math.exp(-1) }) {
    const longest = Math.max(...ages.map(([time]) => time));
    const mean = zfr.sampling.meanBound(failed, confidence);
    return (shape) => {
      const total = zfr.search.sum(ages.map(([time, units]) => units * (time / longest) ** shape));
      return longest * ((-Math.log(reliability) * total) / mean) ** (1 / shape);
    };
  },
};
