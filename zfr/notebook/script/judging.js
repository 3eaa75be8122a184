// From what a learner typed to what the exercise says. _marking.py makes the key.
zfr.judging = (() => {
  const { words } = zfr.feedback;

  /** What to say of a number, and whether the key knows that number. */
  function judge(key, value) {
    const holds = ([low, high]) => low <= value && value <= high;
    const right = key.right.find(holds);
    const [, , message = "wrong"] = right ?? key.wrong.find(holds) ?? [];
    return { right: Boolean(right), known: message !== "wrong", said: words[message] ?? message };
  }

  /** A key whose unit is null comes from a notebook that does not say, and takes any. */
  function wrongUnit(key, given) {
    if (key.unit === null) return false;
    const asked = zfr.typed.unitsIn(key.unit);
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
    const given = zfr.typed.read(typed, key);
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
    const limit = chosen.right && given.saysMore ? ` ${words.only_number}` : "";
    return { right: chosen.right, counts: true, said: read + chosen.said + limit };
  }

  return { judge, feedback };
})();
