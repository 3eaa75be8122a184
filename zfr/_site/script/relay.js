// Firefox gives each file on a disk a storage of its own, so the progress page could not see a
// lesson's answers. There, every page mirrors the record that one hidden page, relay.html, keeps.
(() => {
  const apart = location.protocol === "file:" && navigator.userAgent.includes("Firefox");
  if (!apart || !document.querySelector("form[data-exercise], .zfr-progress")) return;

  const { place } = zfr.record;
  const frame = Object.assign(document.createElement("iframe"), { hidden: true });
  frame.src = `${document.documentElement.dataset.content_root}_static/relay.html#${place}`;
  document.body.append(frame);

  addEventListener("message", ({ source, data: text }) => {
    if (source !== frame.contentWindow) return;
    if (text === null) localStorage.removeItem(place);
    else localStorage.setItem(place, text);
    dispatchEvent(new Event("storage"));
  });
  addEventListener("zfr-record", () => {
    if (!zfr.record.trouble()) frame.contentWindow.postMessage(localStorage.getItem(place), "*");
  });
})();
