// From what a learner typed to what the exercise says. _marking.py makes the key.
zfr.judging = (() => {
  const { words, units } = zfr.feedback;
  const SPELLINGS = units.spellings.map((line) => line.split(" "));
  /** Words, one number and more words. A digit in a word, as in B10, is part of a name. */
  const ANSWER = new RegExp(
    String.raw`^(?:\p{L}[\p{L}\p{N}]*\.? +|~ *)*` +
      String.raw`([-+−]?[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+−]?\d+|(?: ?× ?10)?⁻?[⁰¹²³⁴-⁹]+)?)` +
      String.raw`([\p{L} %°/().,-]*)$`,
    "u",
  );
  const PER_CENT = /%|\bper ?cent\b|\bpct\b/i;
  const CONFIDENCE = /\b(with|at) [\d.,]+ ?(%|per ?cent) confidence/i;
  const ARITHMETIC = /\b(ln|log|exp|sqrt|minus|not)\b/i;
  const MULTIPLIED = /(\d) *[x*×] *10 *(?:\^|\*\*) *\(?([-−]?\d+)\)?/;

  const wordsOf = (text) => text.match(/\p{L}+/gu) ?? [];
  const unitOf = (word) => SPELLINGS.find((spellings) => spellings.includes(word.toLowerCase()));

  /** The power of ten that a text's first word stands for, as "million" does. */
  function powerOf(text) {
    const [first] = wordsOf(text);
    return Object.hasOwn(units.powers, first) ? units.powers[first] : 0;
  }

  /** What to say of a number, and whether the key knows that number. */
  function judge(key, value) {
    const holds = ([low, high]) => low <= value && value <= high;
    const right = key.right.find(holds);
    const [, , message = "wrong"] = right ?? key.wrong.find(holds) ?? [];
    return { right: Boolean(right), known: message !== "wrong", said: words[message] ?? message };
  }

  /** The digits, their power of ten and their units; or null. "n = 45" is read after its sign. */
  function parts(typed, unit) {
    // The number in a unit such as "per 10,000 hours" is not a second answer.
    const digitsOf = (text) => text.replace(/\D/g, "");
    const ownUnit = (per) => (digitsOf(per) === digitsOf(unit ?? "") ? " per " : per);
    const claim = typed.replace(CONFIDENCE, "").replace(/(per|in|\/) *\d[\d,' ]*/i, ownUnit);
    const stated = zfr.numbers.tidy(claim.replace(/^.*[=≈≥≤<>:]/s, ""));
    const [, digits, after] = stated.replace(MULTIPLIED, "$1e$2").match(ANSWER) ?? [];
    if (!digits || ARITHMETIC.test(stated)) return null;
    return {
      digits,
      // If the unit is "thousand cycles", a bare 45 is 45,000 cycles.
      power: wordsOf(after).length ? powerOf(after) - powerOf(unit ?? "") : 0,
      perCent: PER_CENT.test(after),
      units: wordsOf(after)
        .filter((word) => !powerOf(word))
        .map(unitOf)
        .filter(Boolean),
    };
  }

  /** A key whose unit is null comes from a notebook that does not say, and takes any. */
  function wrongUnit(key, given) {
    if (key.unit === null) return false;
    const asked = wordsOf(key.unit).map(unitOf);
    return (given.perCent && key.unit !== "") || given.units.some((one) => !asked.includes(one));
  }

  /** The numbers that may be meant, the likeliest first. */
  function readings(key, { digits, power, perCent }) {
    // "4.130" is 4130 only to someone who writes decimal commas.
    const decimalComma = (1.5).toLocaleString().includes(",");
    const twoWays = decimalComma || digits.includes(",") || /\..*\./.test(digits);
    return (twoWays ? ["point", "comma"] : ["point"]).flatMap((mark) => {
      const value = zfr.numbers.number(digits, mark, power);
      if (value === null) return [];
      const plain = { value, shown: value, sign: "" };
      const hundredths = {
        ...plain,
        value: zfr.numbers.number(digits, mark, power - 2),
        sign: "%",
      };
      if (perCent) return [hundredths];
      if (!key.fraction) return [plain];
      return value > 1 && value <= 100 ? [hundredths] : [plain, hundredths];
    });
  }

  /** `counts` is false for a text that holds no number, which is not an attempt. */
  function feedback(key, typed) {
    const given = parts(typed, key.unit);
    const judged = (given ? readings(key, given) : []).map((one) => ({
      ...one,
      ...judge(key, one.value),
    }));
    if (!judged.length) return { right: false, counts: false, said: words.no_number };
    if (wrongUnit(key, given)) {
      const said = key.unit ? words.other_unit.replace("{unit}", key.unit) : words.no_unit;
      return { right: false, counts: true, said };
    }
    const chosen = judged.find((one) => one.right) ?? judged.find((one) => one.known) ?? judged[0];
    const asTyped = chosen.shown === Number(given.digits.replaceAll(",", ""));
    const obvious = asTyped && given.perCent === (chosen.sign === "%");
    const value = chosen.shown.toLocaleString("en", { maximumSignificantDigits: 15 }) + chosen.sign;
    const read = obvious ? "" : words.read.replace("{value}", value);
    return { right: chosen.right, counts: true, said: read + chosen.said };
  }

  return { judge, feedback };
})();
