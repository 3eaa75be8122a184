// zfr.weibull.weibayes.
zfr.weibull = {
  /** The lower limit, as a function of the shape. Each of `ages` is [time, units]. */
  weibayes({ ages, failed, confidence, reliability = Math.exp(-1) }) {
    const longest = Math.max(...ages.map(([time]) => time));
    const mean = zfr.sampling.meanBound(failed, confidence);
    const logs = ages.map(([time]) => Math.log(time / longest));
    return (shape) => {
      const total = logs.reduce((sum, log, i) => sum + ages[i][1] * Math.exp(shape * log), 0);
      return longest * ((-Math.log(reliability) * total) / mean) ** (1 / shape);
    };
  },
};
