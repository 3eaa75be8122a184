// Reading a pasted table of ages, levels or values: the plainest layouts that zfr's readers read.
zfr.table = (() => {
  const { number, tidy } = zfr.numbers;
  const { allowed, endsInTotal, refusal } = zfr.reading;
  const { Refusal } = zfr.wording;
  const { kinds, limits } = zfr.declared;

  const whole = (pattern) => new RegExp(`^(${pattern})$`);
  const TIME = "seconds|minutes|h|hrs?|hours?|days?|weeks?|months?|years?";
  const UNIT = `${TIME}|cycles?|revolutions|miles|km|shots`;
  const SPAN = `(test |running |run |operating |service )?(age|time|life|duration|${UNIT})`;
  const UNTIL = "to failure|at failure|on test|in service|tested|run|completed";
  /** The headings of a table's first quantity, for each kind of table. */
  const QUANTITIES = {
    ages: whole(`(${SPAN}( (${UNTIL}))?|state end time)( (in )?(${UNIT}|s|min))?`),
    levels: whole("(test )?(level|dose|load|stress|voltage|pressure)( (?!(°|deg)? ?[cfk]$)[^ ]+)?"),
  };
  const THING = "unit|part|sample|specimen|device|dut|uut|item|bearing|fan|pump|motor|vehicle";
  const HEADERS = {
    serial: whole(`serial|s ?n|id|${THING}|(serial|${THING}) ?(id|no|number|#)`),
    count: whole("count|qty|quantity|n|units|number of units|number in state|freq|frequency"),
    status: whole(
      "status|state|result|outcome|event|censor|censoring|(state )?f (or )?s|pass fail|p f",
    ),
    failed: whole("failed|failure"),
    survived: whole("censored|suspended"),
  };
  /** A first cell such as these stands for a unit that has no plain value. It is no heading. */
  const NO_HEADING = whole("n ?a|nan|inf|none|missing|(about|approx|ca|over|under) ?[0-9].*");
  const [YES, NO] = [whole("1|yes|y|true"), whole("0|no|n|false")];
  const UNFAILED = "survived|survivor|p|pass|passed|ok|run ?out|unfailed|not failed|no failure";
  const STILL_RUNNING = "(still )?running|operating|working|in service";
  /** Under each kind of header, the cells that mean a failure, and those that mean a survivor. */
  const CODES = {
    status: [
      whole("f|fail|failed|failure|broken"),
      whole(`s|c|susp|suspended|suspension|censored|${UNFAILED}|${STILL_RUNNING}`),
    ],
    failed: [YES, NO],
    survived: [NO, YES],
  };

  const plain = (cell) => tidy(cell.toLowerCase().replace(/[ ()[\]/_?.]+/g, " "));
  const isStatus = (cell) => CODES.status.some((code) => code.test(plain(cell)));

  function roleOf(cell, quantity) {
    const headers = { age: QUANTITIES[quantity], ...HEADERS };
    return Object.keys(headers).find((role) => headers[role].test(plain(cell)));
  }

  /** A separator between quotation marks belongs to its cell. */
  function cellsOf(line, separator) {
    const cells = [""];
    line.split('"').forEach((part, i) => {
      const [first, ...others] = i % 2 ? [part] : part.split(separator);
      cells.push(cells.pop() + first, ...others);
    });
    return cells.map(tidy);
  }

  /** The rows and columns that hold anything. A row keeps its number, and its text to quote. */
  function rowsOf(text, separator) {
    const rows = text
      .split(/\r\n?|\n/)
      .map((line, i) => ({ line: tidy(line), row: i + 1, cells: cellsOf(line, separator) }))
      .filter(({ cells }) => cells.some(Boolean));
    const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, i) => (cell ? i : []))));
    const columns = [...used].sort((a, b) => a - b);
    return rows.map((one) => ({ ...one, cells: columns.map((i) => one.cells[i] ?? "") }));
  }

  /** The separator, the header if there is one, and the other rows. */
  function parted(text) {
    const separator = ["\t", ";", ","].find((one) => text.includes(one)) ?? " ";
    const rows = rowsOf(separator === " " ? text.replace(/^ +| +(?= )/gm, "") : text, separator);
    if (!rows.length) throw new Refusal("empty");
    const header = rows[0].cells.some((cell) => /^[^a-z]*[0-9]/i.test(cell)) ? null : rows.shift();
    return { separator, header, rows };
  }

  /** The words in the heading of the ages or levels, among which their unit may be. */
  function headingWords(text, quantity) {
    const [firstLine] = text.match(/^.*[a-z].*$/im);
    const cells = parted(firstLine).header?.cells ?? [];
    return plain(cells.find((cell) => roleOf(cell, quantity) === "age") ?? "").split(" ");
  }

  /** Serial numbers are all of one form and never repeat, unlike a row of totals or a retest. */
  function checkSerials(rows, at) {
    const form = (serial) => serial.replace(/[0-9]+|^[A-Z]$/g, "0");
    const [first, seen] = [form(rows[0]?.cells[at] ?? ""), new Set()];
    for (const { cells, row } of rows) {
      const serial = cells[at];
      if (seen.has(serial)) throw refusal("table_repeat", serial, { row });
      const usual = form(serial) === first && first.includes("0");
      if (!usual) throw refusal("table_serial", serial, { row });
      seen.add(serial);
    }
  }

  function checkRows(rows) {
    if (rows.length > limits.list) throw new Refusal("table_long", { most: limits.list });
    const gap = rows.find(({ cells }) => cells.includes(""));
    if (gap) throw refusal("table_gap", gap.line, { row: gap.row });
  }

  /** Where commas part the columns, the one in 2,000 gives its row a cell too many. */
  function checkCommas(header, rows) {
    const width = ({ cells }) => cells.findLastIndex(Boolean) + 1;
    const usual = header ? width(header) : Math.min(3, ...rows.map(width));
    for (const { line, row } of rows.filter((one) => width(one) > usual)) {
      const [, grouped] = line.match(/(?:^|[ ,])([1-9][0-9]{0,2}(,[0-9]{3})+)(?![0-9])/) ?? [];
      if (grouped) throw refusal("table_comma", line, { row, grouped });
    }
  }

  function headed({ cells }, quantity) {
    const roles = cells.map((cell) => roleOf(cell, quantity));
    const places = roles.map((role) => (role in CODES ? "status" : role));
    const odd = places.findIndex((place, i) => !place || places.indexOf(place) < i);
    const unknown = quantity === "ages" ? "table_header" : "levels_header";
    if (odd >= 0) throw refusal(cells[odd] ? unknown : "table_unheaded", cells[odd]);
    if (!places.includes("status")) throw new Refusal("table_status");
    if (!places.includes("age")) throw new Refusal("table_headers");
    if (roles.includes("count") && !roles.includes("status")) throw new Refusal("table_flag_count");
    return roles;
  }

  /** With no header, a count is told from an age only by being 1 at each of several failures. */
  function unheaded(rows, separator) {
    const roles = rows[0].cells.map((cell) => (isStatus(cell) ? "status" : "age"));
    const status = roles.indexOf("status");
    if (status < 0) throw new Refusal("table_status");
    if (roles.length === 1 || roles.length > 3 || roles.lastIndexOf("status") > status) {
      throw new Refusal("table_headers");
    }
    if (roles.length === 2) return roles;
    const failures = rows.filter(({ cells }) => CODES.status[0].test(plain(cells[status])));
    const isCount = (i) =>
      failures.every(({ cells }) => cells[i] === "1") &&
      rows.every(({ cells }) => cells[i] !== "0");
    const counts = [...roles.keys()].filter(isCount);
    const mayBeOneNumber = status !== 1 && !["\t", ";"].includes(separator); // as in 1,200,F
    if (failures.length < 2 || counts.length !== 1 || mayBeOneNumber) {
      throw new Refusal("table_headers");
    }
    roles[counts[0]] = "count";
    return roles;
  }

  /** The cells' values. One decimal mark holds for them all. */
  function numbers(cells, separator, caution) {
    const pointOnly = separator === "," && !cells.some(({ text }) => text.includes(","));
    const marks = pointOnly ? ["point"] : ["point", "comma"];
    const readings = marks.map((mark) => cells.map(({ text }) => number(text, mark)));
    const fits = (value, i) => value !== null && allowed(value, kinds[cells[i].role]);
    const [first, second = first] = readings.filter((values) => values.every(fits));
    if (!first) {
      const wrong = cells.find((_, i) => !readings.some((values) => fits(values[i], i)));
      if (!wrong) throw new Refusal("table_marks");
      throw refusal(`table_${wrong.role}`, wrong.text, { ...kinds[wrong.role], row: wrong.row });
    }
    const at = first.findIndex((value, i) => value !== second[i]);
    if (at >= 0) caution("two_cells", { ...cells[at], first: first[at], second: second[at] });
    return first;
  }

  function hasFailed({ cells, row }, roles) {
    const at = roles.findIndex((role) => role in CODES);
    const [failed, survived] = CODES[roles[at]].map((code) => code.test(plain(cells[at])));
    if (failed || survived) return failed;
    throw refusal(roles[at] === "status" ? "table_code" : "table_flag", cells[at], { row });
  }

  /** Beside another word for a survivor, C may stand for "complete", which is a failure. */
  function checkLetterC(rows, roles) {
    const at = roles.indexOf("status");
    const lettered = rows.filter(({ cells }) => at >= 0 && plain(cells[at]) === "c");
    if (lettered.length && lettered.length < rows.length) {
      throw refusal("table_code", lettered[0].cells[at], { row: lettered[0].row });
    }
  }

  /** The arguments of zfr.LifeData, from "ages" or "levels". A row with no unit is left out. */
  function read(text, quantity, caution) {
    const { separator, header, rows } = parted(text);
    if (separator === ",") checkCommas(header, rows);
    const oneColumn = rows.length && rows.every(({ cells }) => cells.filter(Boolean).length === 1);
    if (oneColumn && !isStatus(rows[0].cells[0])) throw new Refusal("table_status");
    const named = header && headed(header, quantity);
    checkRows(rows);
    const roles = named ?? unheaded(rows, separator);
    if (roles.includes("serial")) checkSerials(rows, roles.indexOf("serial"));
    const failed = rows.map((row) => hasFailed(row, roles));
    if (!failed.includes(true)) checkLetterC(rows, roles);
    const column = (role) =>
      rows.map(({ cells, row }) => ({ text: cells[roles.indexOf(role)] ?? "1", row, role }));
    const values = numbers([...column("age"), ...column("count")], separator, caution);
    const [times, counts] = [values.slice(0, rows.length), values.slice(rows.length)];
    if (endsInTotal(times)) caution("total");
    if (rows.length > 2 && counts.every((count, i) => count === i + 1)) caution("numbered");
    const data = { failures: [], failure_counts: [], suspensions: [], suspension_counts: [] };
    rows.forEach(({ row }, i) => {
      const [age, count] = [times[i], counts[i]];
      const kind = failed[i] ? "failure" : "suspension";
      if (failed[i] && !age) throw new Refusal("table_dead", { row });
      if (!count) return;
      data[`${kind}s`].push(age);
      data[`${kind}_counts`].push(count);
    });
    if (!ages(data).length) throw new Refusal("no_time");
    return data;
  }

  /** One column of measured values under a heading, with or without serial numbers beside it. */
  function values(text, role, caution) {
    // A mark separates columns if it stands both in the heading and below it.
    const [heading, ...below] = tidy(text).split("\n");
    const separates = (one) => heading.includes(one) && below.some((line) => line.includes(one));
    const separator = ["\t", ";", ","].find(separates) ?? "\t";
    const [header, ...rows] = rowsOf(text, separator);
    const roles = header.cells.map((cell) => roleOf(cell, "ages"));
    const measured = [...roles.keys()].filter((i) => roles[i] !== "serial");
    if (measured.length !== 1 || roles.length > 2) throw new Refusal("values_columns");
    const [at] = measured;
    const name = header.cells[at];
    if (!/^\p{L}/u.test(name) || NO_HEADING.test(plain(name)) || isStatus(name)) {
      throw refusal("table_real", name, { row: header.row });
    }
    checkRows(rows);
    if (roles.length > 1) checkSerials(rows, 1 - at);
    const cells = rows.map(({ cells, row }) => ({ text: cells[at], row, role }));
    const found = numbers(cells, separator, caution);
    if (endsInTotal(found)) caution("total");
    return found;
  }

  const paired = (times, counts) => times.map((time, i) => [time, counts[i]]);
  /** Each of these gives rows of [age, units]. */
  const failures = (data) => paired(data.failures, data.failure_counts);
  const suspensions = (data) => paired(data.suspensions, data.suspension_counts);
  const ages = (data) => [...failures(data), ...suspensions(data)].filter(([age]) => age > 0);

  return {
    read,
    values,
    headingWords,
    failures,
    suspensions,
    ages,
    failed: (data) => zfr.search.sum(data.failure_counts),
    survived: (data) => zfr.search.sum(data.suspension_counts),
    longest: (data) => Math.max(...data.failures, ...data.suspensions),
  };
})();
