// An exercise's answer box. As a custom element it starts whenever it is put into a page, which
// JupyterLab does at a time of its own choosing.
(() => {
  const { record } = zfr;

  /** The record's entry for a form's exercise, and a way to change it. */
  function entryOf(form) {
    const page = form.dataset.page || record.setting("page");
    const blank = { page, exercise: form.dataset.exercise, typed: "", state: "open", date: "" };
    const read = () => record.find(record.read(), blank) ?? blank;

    function write(changes) {
      const before = read();
      const moved = changes.state && changes.state !== before.state;
      const date = moved ? new Date().toISOString() : before.date;
      record.change((all) => record.put(all, { ...before, ...changes, date }));
    }
    return { read, write };
  }

  /** Each of these two returns what to show, and what to do on typing and on submitting. */
  function forNumber(form, entry) {
    const [input, line] = [form.querySelector("input"), form.querySelector(".zfr-feedback")];
    const feedback = () => zfr.judging.feedback(JSON.parse(form.dataset.key), input.value);
    return {
      show({ checked }) {
        const { right = false, said = "" } = checked ? feedback() : {};
        line.textContent = said;
        line.classList.toggle("zfr-right", right);
      },
      typed: () => ({ checked: false }),
      submitted() {
        const { right, counts } = feedback();
        // An exercise stays done if the learner goes on to try other numbers.
        if (!counts || entry.read().state === "done") return { checked: true };
        return { checked: true, state: right ? "done" : "tried" };
      },
    };
  }

  function forSentences(form, entry) {
    const [text, button] = [form.querySelector("textarea"), form.querySelector("button")];
    const isDone = () => entry.read().state === "done";
    const unfinished = () => (text.value.trim() ? "tried" : "open");
    return {
      show: ({ state }) => button.setAttribute("aria-pressed", state === "done"),
      typed: () => ({ state: isDone() ? "done" : unfinished() }),
      submitted: () => ({ state: isDone() ? unfinished() : "done" }),
    };
  }

  function start(form) {
    const [entry, field] = [entryOf(form), form.querySelector("input, textarea")];
    const box = (form.dataset.key ? forNumber : forSentences)(form, entry);
    const warning = form.appendChild(document.createElement("small"));

    function show() {
      const now = entry.read();
      if (field.value !== now.typed) field.value = now.typed;
      box.show(now);
      warning.textContent = now.typed && record.trouble() ? zfr.feedback.words.not_kept : "";
    }

    form.addEventListener("input", () => entry.write({ typed: field.value, ...box.typed() }));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      entry.write({ typed: field.value, ...box.submitted() });
    });
    for (const name of ["zfr-record", "storage", "pageshow"]) addEventListener(name, show);
    // JupyterLab would take keys typed here for its commands, and would cancel Enter.
    form.dataset.lmSuppressShortcuts = "true";
    field.addEventListener("beforeinput", (event) => event.stopImmediatePropagation());
    for (const control of form.elements) control.disabled = false;
    show();
  }

  class AnswerBox extends HTMLElement {
    connectedCallback() {
      if (!this.started) start(this.closest("form"));
      this.started = true;
    }
  }
  customElements.define("zfr-answer-box", AnswerBox);
})();
