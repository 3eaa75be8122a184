// One number in a text, with either decimal mark. Calculators and exercises both read it so.
zfr.numbers = (() => {
  const { patterns } = zfr.declared;
  const PATTERNS = { point: new RegExp(patterns.point), comma: new RegExp(patterns.comma) };
  const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  function strip(text, letters) {
    let [start, end] = [0, text.length];
    while (start < end && letters.includes(text[start])) start++;
    while (start < end && letters.includes(text[end - 1])) end--;
    return text.slice(start, end);
  }

  /** Spreadsheets group thousands with fixed spaces, which must not split a list. */
  function tidy(text) {
    const grouped = text.replace(/([0-9])[\xa0\u202f\u2009’](?=[0-9])/g, "$1'");
    return strip(grouped.replace(/[\xa0\u202f\u2009]/g, " ").replace(/\r/g, "\n"), " \t\n");
  }

  /** 1.5 × 10⁻⁵ as 1.5e-5, and 10⁹ as 1e9. */
  function withPlainPower(text) {
    const [, digits = "1", sign, raised] = text.match(/^(?:(.+?) ?× ?)?10(⁻?)([⁰¹²³⁴-⁹]+)$/) ?? [];
    if (!raised) return text;
    return `${digits}e${sign && "-"}${[...raised].map((one) => RAISED.indexOf(one)).join("")}`;
  }

  /** The value, times 10 ** shift, if the decimal mark is the "point" or the "comma"; or null. */
  function number(typed, mark, shift = 0) {
    const text = withPlainPower(typed.replaceAll("−", "-"));
    if (!PATTERNS[mark].test(text)) return null;
    const plain = text.replace(mark === "point" ? /[,' ]/g : /[.' ]/g, "").replace(",", ".");
    const [digits, power = 0] = plain.split(/e/i);
    const value = Number(`${digits}e${Number(power) + shift}`) + 0; // adding 0 mends a negative zero
    return Number.isFinite(value) ? value : null;
  }

  return { strip, tidy, number };
})();
