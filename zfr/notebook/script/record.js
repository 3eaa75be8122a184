// A learner's answers, in this browser's own storage. book/progress.md describes the format.
zfr.record = (() => {
  const KIND = "zfr-progress";
  const VERSION = 1;
  /** In rising order. */
  const STATES = ["open", "tried", "done"];

  const setting = (name) => document.querySelector(`meta[name=zfr-${name}]`)?.content ?? "";
  /** Learners of one class may share a computer, so each one's folder has its own record. */
  const copy = setting("copy");
  const place = copy ? `${KIND}-${copy}` : KIND;
  const empty = () => ({ kind: KIND, version: VERSION, copy, name: "", answers: [] });

  class Unreadable extends Error {}

  function isAnswer(one) {
    const texts = [one?.page, one?.exercise, one?.typed, one?.date];
    return texts.every((text) => typeof text === "string") && STATES.includes(one.state);
  }

  /** The record in a text. An Unreadable says why there is none: "other", "newer" or "damaged". */
  function parse(text) {
    let found;
    try {
      found = JSON.parse(text);
    } catch {
      throw new Unreadable(text.includes(KIND) ? "damaged" : "other");
    }
    if (found?.kind !== KIND) throw new Unreadable("other");
    if (found.version > VERSION) throw new Unreadable("newer");
    const named = typeof found.name === "string" && typeof found.copy === "string";
    const listed = Array.isArray(found.answers) && found.answers.every(isAnswer);
    if (found.version !== VERSION || !named || !listed) throw new Unreadable("damaged");
    return found;
  }

  /** Stands in while storage is blocked or full, or holds what must not be overwritten. */
  let unsaved = null;
  let trouble = "";

  function read() {
    if (unsaved) return unsaved;
    try {
      const text = localStorage.getItem(place);
      return text ? parse(text) : empty();
    } catch (error) {
      trouble = error instanceof Unreadable ? error.message : "blocked";
      unsaved = empty();
      return unsaved;
    }
  }

  /** Reads afresh before it writes, since another tab may have changed the record. */
  function change(edit) {
    const record = read();
    edit(record);
    try {
      if (!unsaved) localStorage.setItem(place, JSON.stringify(record));
    } catch {
      [unsaved, trouble] = [record, "blocked"];
    }
    dispatchEvent(new Event("zfr-record"));
  }

  function clear() {
    try {
      localStorage.removeItem(place);
      [unsaved, trouble] = [null, ""];
    } catch {
      unsaved = empty();
    }
    dispatchEvent(new Event("zfr-record"));
  }

  const find = ({ answers }, { page, exercise }) =>
    answers.find((one) => one.page === page && one.exercise === exercise);

  function put(record, answer) {
    const earlier = find(record, answer);
    if (earlier) Object.assign(earlier, answer);
    else record.answers.push(answer);
  }

  /** Adds another record. Of two answers to one exercise it keeps the further, then the later. */
  function merge(other) {
    change((record) => {
      record.name ||= other.name;
      for (const theirs of other.answers) {
        const ours = find(record, theirs);
        const lead = STATES.indexOf(theirs.state) - STATES.indexOf(ours?.state);
        if (lead > 0 || (lead === 0 && theirs.date > ours.date)) put(record, theirs);
      }
    });
  }

  return {
    setting,
    copy,
    place,
    Unreadable,
    parse,
    read,
    change,
    clear,
    find,
    put,
    merge,
    /** Why answers are not being kept: "blocked", an Unreadable's reason, or "" if they are. */
    trouble: () => trouble,
  };
})();
