// Finding the number and its unit in what a learner typed, such as "n = 45 valves, none failed".
zfr.typed = (() => {
  const { units } = zfr.feedback;
  const SPELLINGS = units.spellings.map((line) => line.split(" "));
  /** Words, one number and more words. A digit in a word, as in B10, is part of a name. */
  const ANSWER = new RegExp(
    String.raw`^((?:\p{L}[\p{L}\p{N}]*\.? *[ ≥≤<>]|[ ~≥≤<>])*)` +
      String.raw`([-+−]?[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+−]?\d+|(?: ?× ?10)?⁻?[⁰¹²³⁴-⁹]+)?)` +
      String.raw`([\p{L} %°/().,'!-]*)$`,
    "u",
  );
  const NUMBER = /(?<![\p{L}\d])\d/u;
  const PER_CENT = /%|\bper ?cent\b|\bpct\b/i;
  const CONFIDENCE = /\b(with|at) [\d.,]+ ?(%|per ?cent) confidence/i;
  const ARITHMETIC = /\b(ln|log|exp|sqrt|minus|not)\b/i;
  const MULTIPLIED = /(\d) *[x*×] *10 *(?:\^|\*\*) *\(?([-−]?\d+)\)?/;
  const RATIO = /^ *(\d{1,6}) *\/ *([1-9]\d{0,5}) *$/;
  const LONGEST = 200;

  const wordsOf = (text) => text.match(/\p{L}+/gu) ?? [];
  const unitOf = (word) => SPELLINGS.find((spellings) => spellings.includes(word.toLowerCase()));

  /** The power of ten that a text's first word stands for, as "million" does. */
  function powerOf(text) {
    const [first] = wordsOf(text);
    return Object.hasOwn(units.powers, first) ? units.powers[first] : 0;
  }

  const unitsIn = (text) =>
    wordsOf(text)
      .filter((word) => !powerOf(word))
      .map(unitOf)
      .filter(Boolean);

  /** Without the numbers that only repeat the question: its confidence, or "per 10,000 hours". */
  function withoutGivens(typed, unit) {
    const digitsOf = (text) => text.replace(/\D/g, "");
    const ownUnit = (per) => (digitsOf(per) === digitsOf(unit) ? " per " : per);
    return typed.replace(CONFIDENCE, "").replace(/(per|in|\/) *\d[\d,' ]*/i, ownUnit);
  }

  /** The one number's digits, power of ten and units; or null if there is no such number. */
  function read(typed, key) {
    if (typed.length > LONGEST) return null;
    const unit = key.unit ?? "";
    const clauses = zfr.numbers.tidy(withoutGivens(typed, unit)).split(/;|, /);
    const numbered = clauses.filter((clause) => NUMBER.test(clause));
    if (numbered.length !== 1) return null;

    let stated = numbered[0].replace(/^.*[=≈:]/, "").replace(MULTIPLIED, "$1e$2");
    if (key.fraction) stated = stated.replace(RATIO, (_, part, whole) => part / whole);
    const [, before, digits, after] = stated.match(ANSWER) ?? [];
    if (!digits || ARITHMETIC.test(before)) return null;
    return {
      digits,
      // If the unit is "thousand cycles", a bare 45 is 45,000 cycles.
      power: wordsOf(after).length ? powerOf(after) - powerOf(unit) : 0,
      perCent: PER_CENT.test(after),
      units: unitsIn(after),
      saysMore: clauses.some((clause) => clause !== numbered[0] && clause.trim()),
    };
  }

  return { read, unitsIn };
})();
