// Reading what was typed or pasted into a field. Where a text can be read in two ways, it is read
// as the book prints numbers, with a point for decimals, and the answer gets a caution.
zfr.reading = (() => {
  const { code } = zfr.rounding;
  const { fill, Refusal } = zfr.wording;
  const { number, strip, tidy } = zfr.numbers;
  const { kinds, limits, doubts } = zfr.declared;
  const INFINITY = ["inf", "infinity", "∞"];
  /** A caution quotes this many values of each reading. */
  const QUOTED = 3;

  const count = (text, letter) => text.split(letter).length - 1;

  function refusal(message, text, values = {}) {
    const line = [...text.replace(/[ \t\n]+/g, " ")];
    const quoted = line.slice(0, limits.text).join("") + (line.length > limits.text ? "…" : "");
    return new Refusal(message, { ...values, text: quoted });
  }

  /** The decimal marks to try. A count has no decimals, so its comma groups thousands. */
  const marks = (text, kind) =>
    kind.whole && !text.includes(".") ? ["point"] : ["point", "comma"];

  function notANumber(message, text) {
    return refusal(/^[0-9.%]+\/[0-9.%]+$/.test(text) ? "fraction" : message, text);
  }

  function allowed(value, kind) {
    if ((value === 0 && kind.zero) || (value === Infinity && kind.infinity)) return true;
    return value >= kind.least && value <= kind.most && !(kind.whole && value % 1);
  }

  function checked(value, kind) {
    if (!allowed(value, kind)) throw new Refusal("range", { ...kind, value });
    return value;
  }

  /** The first reading that lies in range. Each is a list, and `doubt` is told of a second one. */
  function chosen(readings, kind, doubt) {
    const possible = readings.filter((values) => values.every((value) => allowed(value, kind)));
    const [first = readings[0]] = possible;
    const second = possible.find((values) => String(values) !== String(first));
    if (second) doubt(first, second);
    if (first.length > limits.list) throw new Refusal("long_list", { most: limits.list });
    return first.map((value) => checked(value, kind));
  }

  function single(text, kind, doubt) {
    const signed = kind.percent && text.endsWith("%");
    const digits = signed ? strip(text.slice(0, -1), " ") : text;
    const readings = marks(digits, kind).flatMap((mark) => {
      const value = number(digits, mark);
      if (value === null) return [];
      if (kind.percent && value === 1 && !signed) throw refusal("one", text);
      return signed || (kind.percent && value > 1) ? number(digits, mark, -2) : value;
    });
    if (!readings.length) throw notANumber(kind.percent ? "no_percent" : "no_number", text);
    const lists = readings.map((value) => [value]);
    return chosen(lists, kind, doubt)[0];
  }

  function item(text, mark, kind) {
    if (kind.infinity && INFINITY.includes(text.toLowerCase())) return Infinity;
    // A leading zero betrays the tail of a larger number, as in "1 000".
    return /^0[0-9]/.test(text) ? null : number(text, mark);
  }

  const wordsOf = (text) => text.split(/[ \t\n;]+/).flatMap((word) => strip(word, ",") || []);
  const cellsOf = (text) => text.split(/[\t\n;]/).flatMap((cell) => strip(cell, " ,") || []);
  const isNumber = (cell) => (number(cell, "point") ?? number(cell, "comma")) !== null;

  /** Whether the text has a heading, or several rows of several cells. */
  function isTable(text) {
    const lines = text.split("\n").flatMap((line) => strip(line, " \t;") || []);
    if (lines.length < 2) return false;
    if (/^"?\p{L}/u.test(lines[0]) || lines.some((line) => /[\t;]/.test(line))) return true;
    if (lines.every((line) => /[0-9][ ,]+\p{L}/u.test(line))) return true;
    const widths = lines.map((line) => (isNumber(line) ? 1 : wordsOf(line).length));
    return widths.every((width) => width > 1 && width === widths[0]);
  }

  /** The ways to read a list, the likeliest first. A mark has one meaning in all of its values. */
  function listReadings(text, kind) {
    const [cells, parts] = [cellsOf(text), wordsOf(text)];
    const inMarks = (items, tried) =>
      [...new Set(tried)]
        .map((mark) => items.map((one) => item(one, mark, kind)))
        .filter((values) => !values.includes(null));
    const usual = (items) =>
      inMarks(
        items,
        items.flatMap((one) => marks(one, kind)),
      );
    const [byCells, bySpaces] = [usual(cells), usual(parts)];
    const byCommas = inMarks(parts.join(",").split(","), ["point"]);
    const chain = parts.some((part) => count(part, ",") > 1);
    if (parts.length === 1) return chain ? [...byCommas, ...bySpaces] : [...bySpaces, ...byCommas];
    const spaced = cells.length > 1 ? [...byCells, ...bySpaces] : [...bySpaces, ...byCells];
    return chain || !spaced.length ? [...spaced, ...byCommas] : spaced;
  }

  function several(text, field, doubt) {
    const [kind, parts] = [kinds[field.kind], wordsOf(text)];
    if (isTable(text)) throw new Refusal(field.if_table ?? "columns");
    if (!parts.length) throw refusal("no_numbers", text);
    // In "1 200, 1 500" a space groups thousands, and in "100, 200 300" a comma is missing.
    const typed = /[\t\n;]/.test(text) ? [] : text.split(", ").map((cell) => strip(cell, " "));
    const spaced = typed.length > 1 && typed.every(isNumber) && typed.find((c) => c.includes(" "));
    if (spaced) throw refusal("two_lists", spaced);
    const readings = listReadings(text, kind);
    if (!readings.length) {
      const wrong = parts.find((part) => !listReadings(part, kind).length);
      throw wrong ? notANumber("no_numbers", wrong) : refusal("two_lists", text);
    }
    const pairs = readings.filter((values) => field.pair && values.length === 2);
    return chosen(pairs.length ? pairs : readings, kind, doubt);
  }

  /** Whether the last of at least four values is the sum of the others, as under a sheet's column. */
  function endsInTotal(values) {
    const [last, others] = [values.at(-1), zfr.search.sum(values.slice(0, -1))];
    return values.length > 3 && last > 0 && Math.abs(last - others) <= 1e-9 * last;
  }

  /** A reading's values, from the first at which it differs from the `other`. */
  function quoted(values, other) {
    const from = values.findIndex((value, i) => value !== other[i]);
    const shown = values.slice(from, from + QUOTED).map(code);
    return [from > 0 && "…", ...shown, values.length > from + QUOTED && "…"]
      .filter(Boolean)
      .join("; ");
  }

  /** The field's value, or null if it may be left empty and is. Any caution joins `cautions`. */
  function read(typed, field, cautions = []) {
    if (field.options) {
      const option = field.options.find(([value]) => String(value) === typed);
      if (!option) throw new Refusal("choose");
      return option[0];
    }
    const text = tidy(typed) || (field.blank ?? false);
    if (text === false) throw new Refusal("empty");
    if (text === "") return null;
    if (field.kind === "text") {
      if ([...text].length > limits.text) throw new Refusal("long_text", { most: limits.text });
      return text;
    }
    const { label = "" } = field;
    const caution = (name, values) =>
      cautions.push({ ...doubts[name], text: fill(doubts[name].text, { label, ...values }) });
    if (field.table) return zfr.table.read(typed, field.table, caution);
    if (field.headed && isTable(text)) return zfr.table.values(typed, field.kind, caution);
    const doubt = (first, second) => {
      const both = { first: quoted(first, second), second: quoted(second, first) };
      // The book prints no count as 2.000, so neither reading of that has the better claim.
      if (kinds[field.kind].whole && text.includes(".")) throw refusal("two_numbers", text, both);
      caution("two_ways", both);
    };
    if (!field.list) {
      const value = single(text, kinds[field.kind], doubt);
      if (field.often_inverted && value < 0.5) caution("inverted", { value, rest: 1 - value });
      return value;
    }
    const listed = field.range ? text.replace(/([0-9]) *(to|-|–) */g, "$1, ") : text;
    const values = several(listed, field, doubt);
    if (!kinds[field.kind].whole && endsInTotal(values)) caution("total");
    return values;
  }

  return { read, allowed, refusal, endsInTotal };
})();
