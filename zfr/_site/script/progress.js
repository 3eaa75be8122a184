// The progress page, and the line under a page's last exercise that leads to it.
(() => {
  const { record } = zfr;
  const FILE = "zfr-progress.json";
  const MOST_BYTES = 5e6;
  const NOT_LOADED = {
    other: "it is not a file of saved progress",
    damaged: "it is damaged",
    newer: "a later edition of the book saved it",
    copy: "it was saved from a copy of the course with other numbers. Load it in that copy",
  };
  const NOT_KEPT = {
    blocked: "This browser blocks storage, or its storage is full",
    newer:
      "This browser holds answers from a later edition of the book, which are left as they are",
    damaged: "The record in this browser is damaged. Clear all answers to start a new one",
  };

  const day = (date) => new Date(date).toLocaleDateString("en-GB", { dateStyle: "long" });
  const latest = (answers) => answers.toSorted((a, b) => a.date.localeCompare(b.date)).at(-1);
  const stateOf = (answer) => answer?.state ?? "open";

  function link(text, href) {
    return Object.assign(document.createElement("a"), { textContent: text, href });
  }

  function follow(show) {
    for (const name of ["zfr-record", "storage", "pageshow"]) addEventListener(name, show);
    show();
  }

  function startTally(forms) {
    const line = Object.assign(document.createElement("p"), { className: "zfr-tally" });
    [...document.querySelectorAll(".zfr-solution")].at(-1)?.after(line);
    follow(() => {
      const [all, page] = [record.read(), record.setting("page")];
      const answers = forms.map(({ dataset }) => record.find(all, { ...dataset, page }));
      const done = answers.filter((answer) => stateOf(answer) === "done").length;
      const tally = `You have done ${done} of this page's ${forms.length} exercises. `;
      line.replaceChildren(tally, link("See your progress", record.setting("progress")), ".");
    });
  }

  /** Marks one page's exercises, and returns them with their answers. */
  function showPage(place, all) {
    const title = place.querySelector("a");
    const exercises = [...place.querySelectorAll("li")].map((item) => {
      const answer = record.find(all, { ...place.dataset, ...item.dataset });
      const state = stateOf(answer);
      item.dataset.state = state;
      item.querySelector("b").textContent = state;
      return { title, link: item.querySelector("a"), state, date: answer?.date ?? "" };
    });
    const count = (state) => exercises.filter((one) => one.state === state).length;
    const begun = count("open") < exercises.length;
    const tried = count("tried") ? `, ${count("tried")} tried` : "";
    const when = begun ? ` (${day(latest(exercises).date)})` : "";
    const tally = `${count("done")} of ${exercises.length} done${tried}${when}`;
    place.querySelector("p > span").textContent = tally;
    place.classList.toggle("zfr-begun", begun);
    return exercises.map((one) => ({ ...one, begun }));
  }

  /** The first exercise left, from the page that was last worked on. */
  function whereNext(exercises) {
    const last = latest(exercises.filter(({ state }) => state !== "open"));
    const from = last ? exercises.findIndex(({ title }) => title === last.title) : 0;
    const inTurn = [...exercises.slice(from), ...exercises.slice(0, from)];
    const next = inTurn.find(({ state }) => state !== "done");
    if (!next) return ["You have done every exercise."];
    const page = link(next.title.textContent, next.title.href);
    if (!next.begun) return [last ? "Go on to " : "Start with ", page, "."];
    return ["Go on with ", link(next.link.textContent, next.link.href), ", in ", page, "."];
  }

  function save() {
    const text = `${JSON.stringify(record.read(), null, 1)}\n`;
    const address = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    Object.assign(link("", address), { download: FILE }).click();
  }

  /** Adds a file's answers to the record, and returns what to say. */
  async function load(file) {
    try {
      if (file.size > MOST_BYTES) throw new record.Unreadable("other");
      const saved = record.parse(await file.text());
      if (saved.copy !== record.copy) throw new record.Unreadable("copy");
      record.merge(saved);
      return `Loaded ${file.name}, and added its answers to those in this browser.`;
    } catch (error) {
      const reason = NOT_LOADED[error.message] ?? "it could not be read";
      return `${file.name} was not loaded: ${reason}. Your answers are unchanged.`;
    }
  }

  function startPage(page) {
    const one = (selector) => page.querySelector(selector);
    const [name, chooser] = [one("[name=learner]"), one("[type=file]")];
    const notify = (text) => one(".zfr-notice").replaceChildren(text);

    follow(() => {
      const all = record.read();
      const exercises = [...page.querySelectorAll("[data-page]")].flatMap((p) => showPage(p, all));
      one(".zfr-next").replaceChildren(...whereNext(exercises));
      const learner = all.name || record.setting("learner");
      if (document.activeElement !== name) name.value = learner;
      one(".zfr-record-title").textContent =
        `Training record of ${learner || "…"}, ${day(Date.now())}`;
      const trouble = record.trouble() && (NOT_KEPT[record.trouble()] ?? NOT_KEPT.damaged);
      if (trouble) one(".zfr-next").append(` ${trouble}. New answers are not being kept.`);
    });

    name.addEventListener("input", () =>
      record.change((all) => Object.assign(all, { name: name.value })),
    );
    one("[name=print]").addEventListener("click", () => print());
    one("[name=save]").addEventListener("click", save);
    one("[name=load]").addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", async () => {
      if (chooser.files.length) notify(await load(chooser.files[0]));
      chooser.value = "";
    });
    one("[name=clear]").addEventListener("click", () => {
      if (!confirm("Clear all your answers from this browser? Only a saved file can restore them."))
        return;
      record.clear();
      notify("All answers are cleared.");
    });
  }

  const page = document.querySelector(".zfr-progress");
  const forms = [...document.querySelectorAll("form[data-exercise]")];
  if (page) startPage(page);
  if (forms.length && record.setting("progress")) startTally(forms);
})();
