// Numbers as text, as zfr/_core/rounding.py writes them. None is rounded in binary.
zfr.rounding = (() => {
  /** A number as whole × 10 ** power, with the place of its leading digit. */
  function decimal(value, decimals) {
    const [mantissa, exponent] = Math.abs(value).toExponential(decimals).split("e");
    const digits = mantissa.replace(".", "");
    const lead = Number(exponent);
    return { whole: BigInt(digits), power: lead - digits.length + 1, lead };
  }

  /** Fourteen digits drop the last bits of noise, so that 0.8999999999999999 shows as 0.9. */
  const clean = (value) => decimal(value, 13);

  /** The multiple of 10 ** place that lies "down", "up" or "nearest", with ties to even. */
  function rounded({ whole, power }, place, direction) {
    if (place <= power) return { whole, power };
    const unit = 10n ** BigInt(place - power);
    const [kept, rest] = [whole / unit, whole % unit];
    const nearer = 2n * rest > unit || (2n * rest === unit && kept % 2n === 1n);
    const rises = { down: false, up: rest > 0n, nearest: nearer }[direction];
    return { whole: rises ? kept + 1n : kept, power: place };
  }

  function written({ whole, power }) {
    if (whole === 0n) return "0";
    if (power >= 0) return String(whole) + "0".repeat(power);
    const digits = String(whole).padStart(1 - power, "0");
    return `${digits.slice(0, power)}.${digits.slice(power)}`.replace(/\.?0*$/, "");
  }

  const withCommas = (text) =>
    text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  const sign = (value) => (value < 0 ? "-" : "");
  const hundredfold = ({ whole, power }) => ({ whole, power: power + 2 });

  /** Every digit, as Python and spreadsheets read it. */
  function code(value) {
    if (value === Infinity) return "inf";
    const plain = String(value);
    return /^[\d.]+$/.test(plain) ? plain : sign(value) + written(decimal(value));
  }

  function number(value, direction = "nearest", digits = 4) {
    if (value === Infinity) return "infinity";
    if (value < 0) return `-${number(-value, { down: "up", up: "down" }[direction], digits)}`;
    const exact = clean(value);
    const place = exact.lead - digits + 1;
    if (exact.lead >= -5 && exact.lead < 9) {
      return withCommas(written(rounded(exact, Math.min(place, 0), direction)));
    }
    return Number(written(rounded(exact, place, direction))).toExponential();
  }

  /** Per cent, with enough decimals to tell the value from 0% and from 100%. */
  function percent(value, direction = "nearest") {
    const exact = hundredfold(clean(direction === "down" ? Math.min(value, 1 - 1e-12) : value));
    const rest = 10n ** BigInt(2 - exact.power) - exact.whole;
    const gap = rest < exact.whole ? rest : exact.whole;
    const decimals = gap > 0n ? 2 - String(gap).length - exact.power : 2;
    return `${written(rounded(exact, -Math.min(Math.max(decimals, 2), 10), direction))}%`;
  }

  /** A product of typed numbers, without the noise in its last digits. */
  function tidy(value) {
    const exact = decimal(value, 60);
    return Number(written(rounded(exact, exact.lead - 13, "nearest")));
  }

  return {
    tidy,
    code,
    number,
    percent,
    grouped: (value) => (value === Infinity ? "infinity" : withCommas(code(value))),
    givenPercent: (value) => `${sign(value)}${written(hundredfold(clean(value)))}%`,
    counted: (amount, noun) => `${withCommas(code(amount))} ${noun}${amount === 1 ? "" : "s"}`,
  };
})();
