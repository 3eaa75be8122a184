// An exercise's answer box, which judges as Exercise.feedback does.
zfr.exercise = (() => {
  const words = zfr.feedback;

  /** `key` holds the answer, whether it is whole, and the slips as [message, value]. */
  function judge({ answer, whole, slips }, given) {
    const matches = (target, slack = 1) => {
      const scale = target > 0 && target < 1 ? 2 * Math.min(target, 1 - target) : Math.abs(target);
      return whole ? given === target : Math.abs(given - target) <= 0.005 * slack * scale;
    };
    const distance = ([, value]) => Math.abs(value - given);
    const known = [[words.correct, answer], ...slips].sort((a, b) => distance(a) - distance(b));
    if (matches(known[0][1])) return known[0][0];
    if (answer > 0 && answer < 1 && given > 1) return words.per_cent;
    if (whole && given > answer - 1 && given < answer) return words.whole;
    return matches(answer, 10) ? words.close : words.wrong;
  }

  /** The same for typed text, which may be per cent and may use either decimal mark. */
  function feedback(key, typed) {
    const text = zfr.reading.tidy(typed);
    const digits = text.replace(/ *%$/, "");
    const reading = (shift) =>
      (digits.includes(",") ? ["point", "comma"] : ["point"])
        .map((mark) => zfr.reading.number(digits, mark, shift))
        .filter((value) => value !== null)
        .sort((a, b) => Math.abs(a - key.answer) - Math.abs(b - key.answer))[0];
    if (reading(0) === undefined) return words.no_number;
    const perCent = digits !== text || judge(key, reading(0)) === words.per_cent;
    const given = reading(perCent ? -2 : 0);
    const value = perCent ? zfr.rounding.givenPercent(given) : zfr.rounding.code(given);
    return (value === text ? "" : zfr.wording.fill(words.read, { value })) + judge(key, given);
  }

  for (const form of document.querySelectorAll("form.zfr-check")) {
    const [input, said] = [form.querySelector("input"), form.querySelector(".zfr-feedback")];
    const say = (text) => {
      said.textContent = text;
      said.classList.toggle("zfr-right", text.endsWith(words.correct));
    };
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      say(feedback(JSON.parse(form.dataset.key), input.value));
    });
    input.addEventListener("input", () => say(""));
    for (const control of form.elements) control.disabled = false;
  }

  return { judge, feedback };
})();
