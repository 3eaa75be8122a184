// Firefox gives each file on a disk a storage of its own, so the progress page could not see a
// lesson's answers. There, every page mirrors the record that one hidden page, relay.html, keeps.
(() => {
  const apart = location.protocol === "file:" && navigator.userAgent.includes("Firefox");
  if (!apart || !document.querySelector("form[data-exercise], .zfr-progress")) return;

  const { record } = zfr;
  const frame = Object.assign(document.createElement("iframe"), { hidden: true });
  frame.src = `${document.documentElement.dataset.content_root}_static/relay.html#${record.place}`;
  document.body.append(frame);

  /** A setting of Firefox can make the two pages share their storage after all. */
  const isNeeded = () => !frame.contentDocument && !record.trouble();
  let [hasAnswered, hasChanged] = [false, false];

  addEventListener("message", ({ source, data: text }) => {
    if (source !== frame.contentWindow || !isNeeded()) return;
    const typedFirst = hasChanged && !hasAnswered;
    hasAnswered = true;
    if (typedFirst) return record.merge(text === null ? record.read() : record.parse(text));
    if (text === null) localStorage.removeItem(record.place);
    else localStorage.setItem(record.place, text);
    dispatchEvent(new Event("storage"));
  });
  addEventListener("zfr-record", () => {
    hasChanged = true;
    if (hasAnswered && isNeeded()) {
      frame.contentWindow.postMessage(localStorage.getItem(record.place), "*");
    }
  });
})();
