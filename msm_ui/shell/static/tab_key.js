// Keeps the key to this tab's work in the browser, out of URLs, history and server logs.
// A new tab has no key of its own, and offers that of the tab used last.
const NAME = "fair-reach-key";

export default function ({ data, setStateValue }) {
  let held = { tab: "", browser: "" };
  try {
    if (data.key) {
      sessionStorage.setItem(NAME, data.key);
      localStorage.setItem(NAME, data.key);
    }
    held = { tab: sessionStorage.getItem(NAME) ?? "", browser: localStorage.getItem(NAME) ?? "" };
  } catch {
    // Storage is blocked: the dashboard works, but a reload starts afresh.
  }
  if (!data.key) setStateValue("held", { ...held, asked: Date.now() });
}
